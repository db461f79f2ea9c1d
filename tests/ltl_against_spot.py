#!/usr/bin/env python3
"""Compares how munu and Spot read LTL, on random formulas in all of Spot's spellings.

    ltl_against_spot.py MUNU [COUNT]

Blanks and parentheses are left out at random, so many texts are not what they were made as, and
some are no formulas. Whatever Spot reads, munu must read with the same meaning.
"""

import random
import subprocess
import sys

import spot

ATOMS: list[str] = [
    *"a b c a.b _ ORa OR or xora xOR Ua U1 Wait F1 X0 aUb val truea".split(),
    *["0", "1", "true", "FALSE", "False", '"a"', '"F a"', '"x\\"y"'],
    *["a=0", "b=1", '"c"=0', "a\u0305", "b\u0304"],
]
PREFIXES: list[str] = [
    *"! ~ ¬ X F G () <> [] ○ ◯ Ⓧ ◇ ⋄ ♢ □ ◻ ⬜ X[!] X[0] X[2] X[2!]".split(),
    *"F[1..2] F[0:2] F[2,1] F[1..] F[2:$] F[0..1!] G[1..2] G[0..0] G[1..inf] G[1:!]".split(),
    *["X [2]", "F[ 1 to 3 ]", "G [0 .. 2 !]"],
]
INFIXES: list[str] = (
    "& && * /\\ ∧ ∩ | || + \\/ ∨ ∪ xor ^ ⊕ -> --> => → ⇒ ⟶ ⟹ <-> <--> <=> ↔ ⇔ U W R V M U W R M"
).split()


def random_text(source: random.Random, depth: int) -> str:
    if depth == 0 or source.random() < 0.15:
        return source.choice(ATOMS)
    if source.random() < 0.5:
        parts = [source.choice(PREFIXES), random_text(source, depth - 1)]
    else:
        left = random_text(source, depth - 1)
        right = random_text(source, depth - 1)
        parts = [left, source.choice(INFIXES), right]
    text = "".join(part + source.choice(["", " "]) for part in parts).strip()
    return f"({text})" if source.random() < 0.3 else text


def main() -> int:
    munu = sys.argv[1]
    count = int(sys.argv[2]) if len(sys.argv) > 2 else 500
    source = random.Random(1)
    failures = 0
    while count > 0:
        text = random_text(source, 3)
        parsed = spot.parse_infix_psl(text)
        if parsed.errors:
            continue
        count -= 1
        command = [munu, "convert", f"--ltl={text}", "--to", "ltl"]
        ran = subprocess.run(command, capture_output=True, text=True, check=False)
        if ran.returncode != 0 or not spot.are_equivalent(parsed.f, spot.formula(ran.stdout)):
            failures += 1
            print(f"{text}\n  Spot: {parsed.f}\n  munu: {ran.stdout}{ran.stderr}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
