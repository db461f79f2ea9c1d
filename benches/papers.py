#!/usr/bin/env python3
"""Times `classify --over all` on FOLDER/sat.tsv, and `collapse` with and without its proofs."""

import json
import statistics
from pathlib import Path

from measure import (
    Bench,
    Command,
    Target,
    bench,
    medians,
    print_header,
    print_row,
    run,
    table_rows,
)

TWO_PLAYERS: str = "nu X. mu Y. nu Z. (<a>X || (<b>Y && [b]Y) || <c>Z)"
TIMEOUT_SECONDS: int = 10


def classes(at: Bench, folder: Path) -> list[Target]:
    formula = at.scratch / "formula.mcf"
    times = []
    exact = 0
    for _, text, *_ in table_rows(folder / "sat.tsv"):
        formula.write_text(text)
        command: Command = [at.munu, "classify", "--over", "all", formula, "--json"]
        done = run([*command, "--timeout", str(TIMEOUT_SECONDS)], statuses=(0, 3))
        times.append(done.seconds)
        if json.loads(done.output).get("is_least"):
            exact += 1

    share = sum(seconds <= 1 for seconds in times) / len(times)
    print_header(
        "Formulas", "Median, ms", "Within a second", "Slowest, s", "Class known to be least"
    )
    print_row(
        [
            len(times),
            f"{statistics.median(times) * 1e3:.0f}",
            f"{share:.0%}",
            f"{max(times):.1f}",
            exact,
        ]
    )
    return [("Classified within a second, at least 90%", f"{share:.0%}", share >= 0.9)]


def collapses(at: Bench) -> list[Target]:
    print_header("Class", "Equations", "ms", "With `--no-simplify`, ms", "Ratio")
    slow_ratios = []
    for width in (3, 10, 32, 100, 320):
        command: Command = [at.munu, "collapse", "-e", TWO_PLAYERS, "--over", f"fvs:{width}"]
        command = [*command, "--json", "-o", at.scratch / "result.mes"]
        equations = json.loads(run(command).output)["equations"]
        simplified, plain = medians([command, [*command, "--no-simplify"]], at.runs)
        ratio = simplified / plain
        if simplified > 1:
            slow_ratios.append(ratio)
        milliseconds = [f"{seconds * 1e3:.0f}" for seconds in (simplified, plain)]
        print_row([f"`fvs:{width}`", equations, *milliseconds, f"{ratio:.1f}"])
    if not slow_ratios:
        return []
    worst = max(slow_ratios)
    return [("Over a second, simplifying at most doubles the time", f"{worst:.1f}", worst <= 2)]


if __name__ == "__main__":
    bench(__doc__, lambda at, folder: classes(at, folder) + collapses(at))
