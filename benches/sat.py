#!/usr/bin/env python3
"""Times `munu sat` beside MLSolver on FOLDER/sat.tsv.

munu also runs alone, on FOLDER/large/sat.tsv and on its own families.
"""

import subprocess
import sys
from pathlib import Path

from measure import Bench, Command, Target, bench, need, print_header, print_row, run, table_rows

OPTIONS: list[list[str]] = [["-opt", "comp"], ["-opt", "litpro"], []]
SPELLING: list[tuple[str, str]] = [
    ("<true>", "<a>"),
    ("[true]", "[a]"),
    ("true", "tt"),
    ("false", "ff"),
    ("&&", "&"),
    ("||", "|"),
    ("=>", "==>"),
]
MODES: dict[str, list[str]] = {"default": [], "`--no-shortcuts`": ["--no-shortcuts"]}
TIMEOUT: float = 10.0
QUICK: float = 0.4


def munu_time(at: Bench, formula: Path, wanted: str, mode: list[str], limit: float) -> float | None:
    """`None` if it takes longer than the limit, or needs more than the default size."""
    command: Command = [at.munu, "sat", formula, *mode, "--timeout", str(limit)]
    done = run(command, statuses=(0, 1, 3))
    verdict = {"true": "sat", "false": "unsat"}.get(done.output.split()[0])
    if verdict not in (wanted, None):
        sys.exit(f"munu is wrong on {formula.read_text()}")
    return done.seconds if verdict and done.seconds <= limit else None


def mlsolver_time(text: str, wanted: str) -> float:
    """The best of its options that gives the right verdict, or else the whole timeout.

    A later one gets no more time than the best so far.
    """
    for own, theirs in SPELLING:
        text = text.replace(own, theirs)
    best = TIMEOUT
    for options in OPTIONS:
        try:
            done = run(
                [need("mlsolver"), "-sat", "lmmc", "-pgs", "recursive", *options, text],
                best,
                statuses=(0, 2),
            )
        except (subprocess.TimeoutExpired, OSError):
            continue
        if ("is satisfiable" if wanted == "sat" else "is unsatisfiable") in done.errors:
            best = min(best, done.seconds)
    return best


def largest(at: Bench, family: str, wanted: str, mode: list[str]) -> int:
    """By doubling, and then halving to within a sixteenth."""

    def is_decided(size: int) -> bool:
        formula = at.make("member.mcf", "generate", family, str(size))
        return munu_time(at, formula, wanted, mode, TIMEOUT) is not None

    low = 1
    while is_decided(2 * low):
        low *= 2
    high = 2 * low
    while high - low > max(1, low // 16):
        middle = (low + high) // 2
        low, high = (middle, high) if is_decided(middle) else (low, middle)
    return low


def measure(at: Bench, folder: Path) -> list[Target]:
    formula, totals = at.scratch / "formula.mcf", dict.fromkeys(MODES, 0.0)
    peer_times: list[float] = []
    rows = table_rows(folder / "sat.tsv")
    for _, text, wanted, _ in rows:
        formula.write_text(text)
        peer_times.append(mlsolver_time(text, wanted))
        for name, mode in MODES.items():
            totals[name] += munu_time(at, formula, wanted, mode, TIMEOUT) or TIMEOUT
    peer = sum(peer_times)
    unanswered = peer_times.count(TIMEOUT)
    print(f"MLSolver gives no right answer within {TIMEOUT:.0f} s on {unanswered} formulas.")
    hard, quick = (
        [row for row in table_rows(folder / "large" / "sat.tsv") if row[3] == "timeout"],
        dict.fromkeys(MODES, 0),
    )
    for _, text, wanted, _ in hard:
        formula.write_text(text)
        for name, mode in MODES.items():
            quick[name] += munu_time(at, formula, wanted, mode, QUICK) is not None
    families = [("counter", "sat"), ("nester", "unsat"), ("parity-buchi", "unsat")]
    print_header(
        "munu",
        f"{len(rows)} formulas, s",
        "MLSolver, s",
        "MLSolver / munu",
        f"Of {len(hard)} hard ones, in {QUICK} s",
        *(f"`{family}`" for family, _ in families),
    )
    for name, mode in MODES.items():
        print_row(
            [
                name,
                f"{totals[name]:.2f}",
                f"{peer:.1f}",
                f"{peer / totals[name]:.0f}",
                quick[name],
                *(largest(at, family, wanted, mode) for family, wanted in families),
            ]
        )
    ratio, share = peer / totals["default"], quick["default"] / len(hard)
    return [
        ("MLSolver / munu, in total, at least 20", f"{ratio:.0f}", ratio >= 20),
        (f"Hard formulas decided in {QUICK} s, at least 80%", f"{share:.0%}", share >= 0.8),
    ]


if __name__ == "__main__":
    bench(__doc__, measure)
