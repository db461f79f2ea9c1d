#!/usr/bin/env python3
"""Times checks on the fly, from the specification to the verdict, beside mCRL2.

On PATH must be `mcrl22lps`, `lps2pbes` and `pbessolve`, which run once. FOLDER holds large/, with
the specifications and the table check.tsv.
"""

import json
import statistics
import subprocess
import sys
from pathlib import Path

from measure import (
    Bench,
    Command,
    Target,
    bench,
    medians,
    need,
    print_header,
    print_row,
    run,
    table_rows,
)
from specs import philosophers

# One order can take far longer than the other.
SOLVER_SECONDS: float = 120


def peer_seconds(at: Bench, spec: Path, formula: Path, verdict: str) -> float:
    """With the better of the two search orders. Each is stopped once it is behind."""
    lps, pbes = at.scratch / "peer.lps", at.scratch / "peer.pbes"
    seconds = run([need("mcrl22lps"), spec, lps], statuses=[0]).seconds
    seconds += run([need("lps2pbes"), "-f", formula, lps, pbes], statuses=[0]).seconds
    best = SOLVER_SECONDS
    for order in ("breadth-first", "depth-first"):
        try:
            done = run([need("pbessolve"), "-s2", "-z", order, pbes], limit=best, statuses=[0])
        except subprocess.TimeoutExpired:
            continue
        if done.output.strip() != verdict:
            sys.exit(f"{formula.stem}: mCRL2 says {done.output.strip()}")
        best = done.seconds
    return seconds + best


def beside_mcrl2(at: Bench, folder: Path) -> list[Target]:
    titles = ["States explored", "munu, ms", "On the fly / whole", "mCRL2, s", "mCRL2 / munu"]
    print_header("Check", *titles)
    speedups = []
    overheads = []
    for model, name, text, verdict in table_rows(folder / "large" / "check.tsv"):
        spec = folder / "large" / f"{model}.mcrl2"
        formula = at.scratch / f"{name}.mcf"
        formula.write_text(text)
        check: Command = [at.munu, "check", spec, formula]
        report = json.loads(run([*check, "--stats", "--json"]).output)
        if json.dumps(report["verdict"]) != verdict:
            sys.exit(f"{model} {name}: munu says {report['verdict']}")

        own, whole = medians([check, [*check, "--whole"]], at.runs)
        peer = peer_seconds(at, spec, formula, verdict)
        speedups.append(peer / own)
        if report["model"]["whole"]:
            overheads.append(own / whole)
        states = "all" if report["model"]["whole"] else report["model"]["states"]
        times = [f"{own * 1e3:.0f}", f"{own / whole:.2f}", f"{peer:.2f}", f"{peer / own:.0f}"]
        print_row([f"{model} {name}", states, *times])
    mean = statistics.geometric_mean(speedups)
    most = max(overheads)
    return [
        ("mCRL2 / munu, geometric mean, at least 50", f"{mean:.1f}", mean >= 50),
        ("On the fly / whole, where all is needed, at most 1.3", f"{most:.2f}", most <= 1.3),
    ]


def first_bug(at: Bench) -> list[Target]:
    huge: Command = [at.munu, "check", philosophers(30, at.scratch), "-e", "[true*.eat(1)]false"]
    small: Command = [at.munu, "check", philosophers(10, at.scratch), "-e", "true", "--whole"]
    bug, whole = medians([[*huge, "--explain"], small], at.runs)
    print_header("Philosophers", "Job", "munu, ms")
    print_row([30, "the counterexample to `[true*.eat(1)]false`", f"{bug * 1e3:.0f}"])
    print_row([10, "exploring all states", f"{whole * 1e3:.0f}"])
    return [("The bug among 30 / exploring 10, below 1", f"{bug / whole:.2f}", bug < whole)]


def measure(at: Bench, folder: Path) -> list[Target]:
    return beside_mcrl2(at, folder) + first_bug(at)


if __name__ == "__main__":
    bench(__doc__, measure)
