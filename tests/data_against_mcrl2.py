#!/usr/bin/env python3
"""Compares munu's data with mCRL2's, whose `mcrl22lps` and `lps2lts` must be on PATH.

    python3 tests/data_against_mcrl2.py MUNU [FIRST_SEED] [SPECIFICATIONS]

Each random specification has overloaded functions with overlapping equations, and a step for each
of a few closed expressions. mCRL2 writes their values into the labels, and munu must find that each
expression matches its label. Specifications that mCRL2 refuses are only counted.
"""

import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

PRELUDE = """sort D = struct d1 | d2 | d3;
     M = struct msg(number: Nat)?is_number | msg(flag: Bool)?is_flag | pair(D, Int) | stop;
"""
NARROWER = {"Nat": "Pos", "Int": "Nat", "Real": "Int", "Set(Nat)": "FSet(Nat)"}

# For each sort, its constants and its operations. `$Sort$` stands for an expression.
CONSTANTS = {
    "Bool": ["true", "false"],
    "Pos": ["1", "2", "3", "7", "4611686018427387904"],
    "Nat": ["0", "0", "1", "2"],
    "Int": ["-1", "-2", "-7", "0"],
    "Real": ["(1/2)", "(-5/2)", "(7/3)"],
    "D": ["d1", "d2", "d3"],
    "M": ["stop", "msg(0)", "msg(true)", "pair(d1, -1)"],
    "List(Nat)": ["[]", "[0]", "[0, 1, 2]"],
    "FSet(Nat)": ["{}", "{0}", "{0, 2}"],
    "Set(Nat)": ["{0, 1}", "{x: Nat | x < 2}", "{x: Nat | x mod 2 == 0}"],
    "FBag(Nat)": ["{0: 1}", "{0: 2, 1: 1}"],
    "Nat -> Nat": ["(lambda x: Nat. x)", "(lambda x: Nat. x mod 2)"],
}
OPERATIONS = {
    "Bool": """
        !$Bool$; $Bool$ && $Bool$; $Bool$ || $Bool$; $Bool$ => $Bool$; $Bool$ < $Bool$
        $Int$ < $Int$; $Real$ >= $Real$; $Nat$ == $Nat$; $M$ == $M$; $M$ < $M$; $D$ <= $D$
        $List(Nat)$ < $List(Nat)$; $List(Nat)$ != $List(Nat)$; $FSet(Nat)$ <= $FSet(Nat)$
        $Nat$ in $List(Nat)$; $Nat$ in $FSet(Nat)$; $Nat$ in $Set(Nat)$; $Nat$ in $FBag(Nat)$
        is_number($M$); is_flag($M$); flag($M$); $FBag(Nat)$ == $FBag(Nat)$
        exists q: Nat. q < 4 && q + $Nat$ == $Nat$; forall e: D. e <= $D$ || $Bool$""",
    "Pos": """
        succ($Nat$); $Pos$ + $Nat$; $Pos$ * $Pos$; max($Pos$, $Int$); Nat2Pos($Nat$)
        exp($Pos$, $Nat$ mod 4)""",
    "Nat": """
        $Nat$ + $Nat$; $Nat$ * $Nat$; $Int$ mod $Pos$; $Nat$ div $Pos$; abs($Int$); pred($Pos$)
        max($Nat$, $Int$); min($Nat$, $Nat$); sqrt($Nat$); Int2Nat($Int$); number($M$)
        #$List(Nat)$; #$FSet(Nat)$; #$FBag(Nat)$; head($List(Nat)$); rhead($List(Nat)$)
        $List(Nat)$ . $Nat$; count($Nat$, $FBag(Nat)$); pick($FSet(Nat)$)
        ($Nat -> Nat$)($Nat$); w + w whr w = $Nat$ end""",
    "Int": """
        -$Int$; $Int$ - $Int$; $Int$ * $Int$; $Int$ div $Pos$; pred($Nat$); min($Int$, $Nat$)
        floor($Real$); ceil($Real$); round($Real$); exp($Int$, $Nat$ mod 4)""",
    "Real": "$Real$ + $Real$; $Real$ * $Real$; $Int$ / $Pos$; abs($Real$); max($Real$, $Real$)",
    "D": "",
    "M": "msg($Nat$); msg($Bool$); pair($D$, $Int$)",
    "List(Nat)": """
        [$Nat$, $Nat$]; $Nat$ |> $List(Nat)$; $List(Nat)$ <| $Nat$; $List(Nat)$ ++ $List(Nat)$
        tail($List(Nat)$); rtail($List(Nat)$)""",
    "FSet(Nat)": """
        {$Nat$, $Nat$}; $FSet(Nat)$ + $FSet(Nat)$; $FSet(Nat)$ * $FSet(Nat)$
        $FSet(Nat)$ - $FSet(Nat)$""",
    "Set(Nat)": """
        {x: Nat | x > $Nat$}; !$Set(Nat)$; $Set(Nat)$ + $Set(Nat)$; $Set(Nat)$ * $Set(Nat)$
        $Set(Nat)$ - $Set(Nat)$; Bag2Set($FBag(Nat)$)""",
    "FBag(Nat)": """
        {$Nat$: $Nat$, $Nat$: $Pos$}; $FBag(Nat)$ + $FBag(Nat)$; $FBag(Nat)$ * $FBag(Nat)$
        $FBag(Nat)$ - $FBag(Nat)$""",
    "Nat -> Nat": "$Nat -> Nat$[$Nat$ -> $Nat$]; lambda y: Nat. y + $Nat$",
}
# `?Sort?` stands for a variable.
PATTERNS = {
    "Bool": ["true", "false"],
    "Pos": ["1", "2"],
    "Nat": ["0", "1", "2"],
    "Int": ["0", "1"],
    "D": ["d1", "d2", "d3"],
    "M": ["stop", "msg(?Nat?)", "msg(?Bool?)", "msg(0)", "pair(?D?, ?Int?)", "pair(d1, ?Int?)"],
    "List(Nat)": ["[]", "?Nat? |> ?List(Nat)?", "[?Nat?]", "0 |> ?List(Nat)?"],
    "FSet(Nat)": ["{}"],
}
# Equations for constructors and built-ins.
EXTRAS = [
    "d3 = d1",
    "v2_0 > 1 -> msg(v2_0) = stop",
    "msg(v2_0) == msg(v2_1) = v2_0 mod 2 == v2_1 mod 2",
    "stop < msg(v0_0) = v0_0",
    "v3_0 < 0 -> Int2Nat(v3_0) = 0",
    "number(stop) = 7",
]
SORTS = list(CONSTANTS)
# Functions and infinite sets are compared through their results, since their texts are mCRL2's own.
SHOWN = [sort for sort in SORTS if sort not in ("Set(Nat)", "Nat -> Nat")]
STEPS = 4
DIFFERENT = "expressions that differ"
# What shows in a label that its value has not reduced.
UNREDUCED = "f( g( h( head( tail( flag( number( pick( 2Nat( 2Pos( .".split()


def bracketed(sort):
    return f"({sort})" if "->" in sort else sort


def variable(sort, number):
    return f"v{SORTS.index(sort)}_{number}"


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.functions = []
        self.scope = []

    def expression(self, sort, depth):
        choose, chance = self.random.choice, self.random.random
        if sort in NARROWER and chance() < 0.15:
            return self.expression(NARROWER[sort], depth)
        variables = [name for name, own in self.scope if own == sort]
        if variables and chance() < 0.5:
            return choose(variables)
        if depth == 0:
            return choose(CONSTANTS[sort])
        results = (sort, NARROWER.get(sort))
        calls = [(name, sorts) for name, sorts, result in self.functions if result in results]
        if calls and chance() < 0.5:
            name, sorts = choose(calls)
            return f"{name}({', '.join(self.expression(own, depth - 1) for own in sorts)})"
        forms = [form.strip() for form in OPERATIONS[sort].replace("\n", ";").split(";")]
        parts = choose([*filter(None, forms), f"if($Bool$, ${sort}$, ${sort}$)"]).split("$")
        for place in range(1, len(parts), 2):
            parts[place] = self.expression(parts[place], self.random.randrange(depth))
        return f"({''.join(parts)})"

    def pattern(self, sort):
        is_variable = sort not in PATTERNS or self.random.random() < 0.55
        parts = (f"?{sort}?" if is_variable else self.random.choice(PATTERNS[sort])).split("?")
        for place in range(1, len(parts), 2):
            name = variable(parts[place], self.random.randrange(3))
            self.scope.append((name, parts[place]))
            parts[place] = name
        return "".join(parts)

    def equation(self, name, sorts, result, is_general):
        self.scope = []
        if is_general:
            self.scope = [(variable(sort, place), sort) for place, sort in enumerate(sorts)]
            patterns = [own for own, _ in self.scope]
        else:
            patterns = [self.pattern(sort) for sort in sorts]
        has_condition = not is_general and self.random.random() < 0.4
        condition = f"{self.expression('Bool', 1)} -> " if has_condition else ""
        left = f"{name}({', '.join(patterns)})"
        if result == "Nat -> Nat" and self.random.random() < 0.5:
            left, result = f"{left}({self.pattern('Nat')})", "Nat"
        return f"    {condition}{left} = {self.expression(result, 2)};\n"

    def function(self, name, overloads):
        """Its declarations and equations. They call only earlier names, so they end."""
        declarations, equations, declared = "", "", []
        family = self.random.choice([SORTS, SORTS, ["Pos", "Nat", "Int", "Real"], SORTS[8:10]])
        arity, result = self.random.randint(1, 3), self.random.choice(SORTS)
        for _ in range(overloads):
            sorts = [self.random.choice(family) for _ in range(arity)]
            if any(sorts == other for _, other, _ in declared):
                continue
            if self.random.random() < 0.5:
                result = self.random.choice(family)
            declared.append((name, sorts, result))
            domain = " # ".join(map(bracketed, sorts))
            declarations += f"    {name}: {domain} -> {bracketed(result)};\n"
            kinds = [False] * self.random.randint(0, 4) + [True] * (self.random.random() < 0.9)
            self.random.shuffle(kinds)
            equations += "".join(self.equation(name, sorts, result, kind) for kind in kinds)
        self.functions += declared
        return declarations, equations

    def specification(self):
        """The text, and the action of each step."""
        functions = [self.function(name, self.random.randint(1, 3)) for name in "fgh"]
        self.scope = []
        results = [result for _, _, result in self.functions if result in SHOWN]
        sorts = [self.random.choice(results * 4 + SHOWN) for _ in range(STEPS)]
        actions = [f"out{place}({self.expression(sort, 3)})" for place, sort in enumerate(sorts)]
        variables = "".join(
            f"    {', '.join(variable(sort, number) for number in range(3))}: {sort};\n"
            for sort in SORTS
        )
        text = PRELUDE + "map\n" + "".join(declarations for declarations, _ in functions)
        text += f"var\n{variables}eqn\n" + "".join(equations for _, equations in functions)
        text += "".join(f"    {extra};\n" for extra in EXTRAS if self.random.random() < 0.1)
        text += "act " + " ".join(f"out{place}: {sort};" for place, sort in enumerate(sorts))
        return f"{text}\ninit {' + '.join(action + '.delta' for action in actions)};\n", actions


def run(*command):
    try:
        return subprocess.run(command, capture_output=True, text=True, timeout=20)
    except subprocess.TimeoutExpired:
        return subprocess.CompletedProcess(command, 124, "", "no answer within 20 s")


def compare(munu, seed, folder):
    """The outcome for each expression of one specification."""
    text, actions = Generator(seed).specification()
    spec, lps, aut = (folder / f"spec.{extension}" for extension in ("mcrl2", "lps", "aut"))
    spec.write_text(text)
    if run("mcrl22lps", spec, lps).returncode or run("lps2lts", lps, aut).returncode:
        return ["specifications that mCRL2 refuses"]
    labels = [line.split('"')[1] for line in aut.read_text().splitlines()[1:]]
    outcomes = ["specifications compared"]
    for action in actions:
        label = next(label for label in labels if label[:4] == action[:4])
        model = folder / "step.aut"
        model.write_text(f'des (0,1,2)\n(0,"{label}",1)\n')
        done = run(munu, "check", model, "-e", f"<{action}>true", "--data", spec)
        outcomes.append(outcome(label, done))
        if outcomes[-1] == DIFFERENT:
            print(f"seed {seed}: {action}\n  mCRL2: {label}\n  munu: {done.stdout}{done.stderr}")
    return outcomes


def outcome(label, done):
    if done.returncode == 0:
        return "expressions that agree"
    if "@" in label:
        return "expressions that mCRL2 leaves with its internal functions"
    if done.returncode == 2 and any(word in label for word in UNREDUCED):
        return "expressions that reduce in neither"
    if done.returncode == 2 and "does not reduce" in done.stderr:
        return "expressions with an undefined part that only mCRL2 simplifies away"
    return DIFFERENT


def main():
    first = int(sys.argv[2]) if len(sys.argv) > 2 else 0
    count = int(sys.argv[3]) if len(sys.argv) > 3 else 1000
    outcomes = Counter()
    with tempfile.TemporaryDirectory() as folder:
        for seed in range(first, first + count):
            outcomes.update(compare(sys.argv[1], seed, Path(folder)))
    for name, number in sorted(outcomes.items()):
        print(f"{number} {name}")
    sys.exit(1 if outcomes[DIFFERENT] else 0)


if __name__ == "__main__":
    main()
