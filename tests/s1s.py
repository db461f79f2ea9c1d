#!/usr/bin/env python3
"""Compares the meaning of the two sentences that `munu convert --to s1s` writes with Spot's.

    s1s.py MUNU

Below its set quantifiers a sentence is LTL over the sets. `ex2` is then a projection, and
`all2` its dual.
"""

import re
import subprocess
import sys

import spot

FORMULAS: list[str] = [
    "1",
    "0",
    "a",
    "X!a",
    "Ga",
    "Fa",
    "a U b",
    "a R b",
    "GFa",
    "FGa",
    "Ga & Fb",
    "G(a -> Xb)",
]
# One state that can only loop and must not: the paper's WEAKACC would make this valid.
AUTOMATA: list[tuple[str, str]] = [
    (
        'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 2 Inf(0) Occurrence: 1 '
        "--BODY-- State: 0 {1} [t] 0 --END--",
        "0",
    ),
    (
        'HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0) --BODY-- State: 0 [!0] 0 [0] 1 '
        "State: 1 [t] 1 {0} --END--",
        "Fa",
    ),
]
SIGNS: dict[str, str] = {
    "=>": "->",
    "<=>": "<->",
    "true": "1",
    "false": "0",
    "all1 x:": "G",
    "ex1 x:": "F",
}


def as_ltl(body: str) -> str:
    """A first-order quantifier of munu's reaches over one atom or one bracket, as G and F do."""

    def member(found: re.Match[str]) -> str:
        position, relation, name = found.groups()
        return f'({"X" * (position == "x+1")}{"!" * (relation == "notin")}"{name}")'

    body = re.sub(r"(x\+1|x|0) (in|notin) (\w+)", member, body)
    return re.sub("|".join(sorted(SIGNS, key=len, reverse=True)), lambda sign: SIGNS[sign[0]], body)


def meaning(sentence: str) -> spot.twa_graph:
    quantified = re.match(r"\s*(ex2|all2) ([\w, ]+):(.*)", sentence, re.S)
    if not quantified:
        return spot.translate(as_ltl(sentence))
    kind, names, inner = quantified.groups()
    flip = spot.complement if kind == "all2" else lambda automaton: automaton
    projection = spot.remove_ap()
    for name in names.split(", "):
        projection.add_ap(name)
    return flip(projection.strip(flip(meaning(inner))).postprocess("small")).postprocess("small")


def check(munu: str, operand: list[str], text: str, wanted: str) -> None:
    command = [munu, "convert", *operand, "--to", "s1s"]
    written = subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
    for number, atom in re.findall(r"# X(\d+) is where (\w+) holds", written):
        wanted = wanted.replace(atom, f'"X{number}"')
    first, second, _ = re.sub("#.*", "", written).split(";")
    for sentence in first, second:
        if not spot.are_equivalent(meaning(sentence), spot.translate(wanted)):
            sys.exit(f"this does not mean {wanted}:\n{sentence}")


if __name__ == "__main__":
    for formula in FORMULAS:
        check(sys.argv[1], ["--ltl", formula], "", formula)
    for automaton, language in AUTOMATA:
        check(sys.argv[1], ["-"], automaton, language)
    print(f"s1s: {2 * (len(FORMULAS) + len(AUTOMATA))} sentences mean what they should")
