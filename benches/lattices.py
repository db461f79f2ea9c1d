#!/usr/bin/env python3
"""Times `munu implies --over lattices` on random terms of alternation depth 3.

Each term is compared with a respelling of itself. FOLDER is not read.
"""

import json
import random
import statistics
import sys
from pathlib import Path

from measure import Bench, Target, bench, medians, print_header, print_row, run

Term = str | tuple[str, "Term", "Term"]
LEAVES: list[str] = ["X", "Y", "Z", "a", "b", "c", "d", "e", "f"]
PAIRS: int = 5


def body(nodes: int, sign: str, chance: random.Random) -> Term:
    """Joins and meets alternate, so that simplifying leaves most of it."""
    if nodes < 3:
        return chance.choice(LEAVES)
    left, other = chance.randrange(nodes // 4, 3 * nodes // 4) | 1, "&&" if sign == "||" else "||"
    return sign, body(left, other, chance), body(nodes - 1 - left, other, chance)


def spelled(term: Term, chance: random.Random | None) -> str:
    """With `chance`, operands change places, and some leaves are put in an absorption law."""
    if isinstance(term, str):
        return (
            f"({term} && ({term} || {chance.choice(LEAVES)}))"
            if chance and chance.random() < 0.04
            else term
        )
    sides = [spelled(side, chance) for side in term[1:]]
    return (
        "("
        + f" {term[0]} ".join(reversed(sides) if chance and chance.random() < 0.5 else sides)
        + ")"
    )


def pair(at: Bench, nodes: int, seed: int) -> list[Path]:
    """Terms that are constants are passed over."""
    chance, files = random.Random(seed), [at.scratch / f"{side}.mcf" for side in ("lower", "upper")]
    while True:
        term = body(nodes - 3, "||", chance)
        for file, respelling in zip(files, (None, chance), strict=True):
            file.write_text(f"nu X. mu Y. nu Z. {spelled(term, respelling)}")
        if run(
            [at.munu, "implies", "-e", "true", files[0], "--over", "lattices"]
        ).output.startswith("false") and run(
            [at.munu, "implies", files[0], "-e", "false", "--over", "lattices"]
        ).output.startswith("false"):
            return files


def measure(at: Bench, _: Path) -> list[Target]:
    print_header("Nodes", "Positions", "ms", "`solve` on as many vertices, ms", "Ratio")
    times, ratio = [], 0.0
    for nodes in 100, 1000:
        rows = []
        for seed in range(PAIRS):
            command = [at.munu, "implies", *pair(at, nodes, seed), "--over", "lattices", "--json"]
            report = json.loads(run(command).output)
            if not report["verdict"]:
                sys.exit("a respelling is not equivalent")
            game = at.make("game.pg", "generate", "random-game", str(report["positions"]))
            rows.append(
                [report["positions"], *medians([command, [at.munu, "solve", game]], at.runs)]
            )
        positions, own, peer = map(statistics.mean, zip(*rows, strict=True))
        times.append(own)
        ratio = own / peer
        print_row(
            [nodes, f"{positions:.0f}", f"{own * 1000:.1f}", f"{peer * 1000:.1f}", f"{ratio:.1f}"]
        )
    growth = times[1] / times[0]
    return [
        ("Ten times the nodes, at most 200 times the time", f"{growth:.0f}", growth <= 200),
        ("The larger pairs / `solve`, at most 10", f"{ratio:.1f}", ratio <= 10),
    ]


if __name__ == "__main__":
    bench(__doc__, measure)
