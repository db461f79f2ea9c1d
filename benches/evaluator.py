#!/usr/bin/env python3
"""Times the evaluation of data beside release b8ff823, and formulas of justness beside mCRL2.

On PATH must be that release as `munu-b8ff823`, and `mcrl22lps`, `lps2pbes` and `pbessolve`. FOLDER
is as for data.py, and also holds justness.tsv, with its files in specs/.
"""

import statistics
import sys
from pathlib import Path

from measure import (
    Bench,
    Command,
    Target,
    bench,
    medians,
    need,
    peak_megabytes,
    print_header,
    print_row,
    run,
    table_rows,
)

from data import listed, quantified

CASES: range = range(1, 31)
SPECIFICATION: str = f"""
sort Case = struct {" | ".join(f"c{case}" for case in CASES)};
map by_pattern: Case # Nat -> Nat;
    by_condition: Nat # Nat -> Nat;
    up_to: Nat -> List(Nat);
    total: List(Nat) -> Nat;
    for_ever: Nat -> Nat;
var k, n: Nat; l: List(Nat);
eqn {" ".join(f"by_pattern(c{case}, n) = n + {case};" for case in CASES)}
    {" ".join(f"k == {case} -> by_condition(k, n) = n + {case};" for case in CASES)}
    up_to(n) = if(n == 0, [], n |> up_to(Int2Nat(n - 1)));
    total(l) = if(l == [], 0, head(l) + total(tail(l)));
    for_ever(n) = for_ever(n + 1);
"""
GUARD: str = "(3 * n + 7) mod 11 + n div 5 < n + 11 && n * n + 1 > n"
ENDLESS: list[tuple[str, str]] = [
    ("a fixpoint's parameter", "nu X(n: Nat = 0). val(n >= 0) && [a]X(n + 1)"),
    ("a function's argument", "val(for_ever(0) == 1)"),
]


def check(program: str | Path, at: Bench, formula: str) -> Command:
    model, specification = at.scratch / "loop.aut", at.scratch / "functions.mcrl2"
    model.write_text("des (0,1,1)\n(0,a,0)\n")
    specification.write_text(SPECIFICATION)
    return [program, "check", model, "-e", formula, "--data", specification]


def for_all_below(count: int, condition: str) -> str:
    return f"val(forall n: Nat. n < {count} => {condition})"


def true_medians(commands: list[Command], count: int) -> list[float]:
    for command in commands:
        run(command, statuses=[0])
    return medians(commands, count)


def beside_release(at: Bench) -> list[Target]:
    jobs = {
        "guard": ("A million evaluations of a guard", for_all_below(10**6, GUARD)),
        "first": ("A million calls, equation 1", for_all_below(10**6, "by_pattern(c1, n) > n")),
        "last": ("The same, equation 30", for_all_below(10**6, "by_pattern(c30, n) > n")),
        "first if": ("By conditions, equation 1", for_all_below(10**6, "by_condition(1, n) > n")),
        "last if": ("The same, equation 30", for_all_below(10**6, "by_condition(30, n) > n")),
        "list": ("Recursion over a list of 5,000", "val(total(up_to(5000)) > 0)"),
    }
    print_header("Job", "munu, ms", "Release, ms", "Release / munu")
    own, speedups = {}, {}
    for key, (title, formula) in jobs.items():
        released = [*check(need("munu-b8ff823"), at, formula), "--max-size", "1000000000"]
        own[key], old = true_medians([check(at.munu, at, formula), released], at.runs)
        speedups[key] = old / own[key]
        print_row([title, f"{own[key] * 1e3:.0f}", f"{old * 1e3:.0f}", f"{speedups[key]:.1f}"])
    last = max(own["last"] / own["first"], own["last if"] / own["first if"])
    return [
        (
            "The guard, release / munu, at least 10",
            f"{speedups['guard']:.1f}",
            speedups["guard"] >= 10,
        ),
        ("Equation 30 / equation 1, at most 1.3", f"{last:.2f}", last <= 1.3),
    ]


def scaling(at: Bench) -> list[Target]:
    lists = [check(at.munu, at, f"val(total(up_to({length})) > 0)") for length in (50_000, 500_000)]
    short, long = true_medians(lists, at.runs)
    counts = [check(at.munu, at, for_all_below(count, "n * n + 1 > n")) for count in (10**6, 10**8)]
    few, many = map(peak_megabytes, counts)
    targets = [
        (
            "A list ten times as long, at most 15 times the time",
            f"{long / short:.1f}",
            long <= 15 * short,
        ),
        ("Peak for 10^8 integers / for 10^6, at most 1.1", f"{many / few:.2f}", many <= 1.1 * few),
    ]
    for title, formula in ENDLESS:
        runs = [run(check(at.munu, at, formula), statuses=[3]) for _ in range(3)]
        seconds = statistics.median(done.seconds for done in runs)
        targets.append(
            (f"Seconds to refuse {title} without end, at most 2", f"{seconds:.2f}", seconds <= 2)
        )
    return targets


def checks(at: Bench, folder: Path) -> list[Target]:
    ratios = []
    for case in listed(at, folder) + quantified(at, folder / "large"):
        arguments: Command = ["check", case.model, case.formula, "--data", case.spec]
        own, old = medians([[at.munu, *arguments], [need("munu-b8ff823"), *arguments]], at.runs)
        ratios.append(own / old)
    mean = statistics.geometric_mean(ratios)
    title = f"{len(ratios)} checks with data, munu / release, geometric mean, at most 1"
    return [(title, f"{mean:.2f}", round(mean, 2) <= 1)]


def justness(at: Bench, folder: Path) -> list[Target]:
    print_header("Formula", "munu, ms", "mCRL2, s", "mCRL2 / munu")
    lps, pbes = at.scratch / "case.lps", at.scratch / "case.pbes"
    speedups = []
    for name, file, verdict in table_rows(folder / "justness.tsv"):
        spec, model = (folder / "specs" / f"{name}.{ending}" for ending in ("mcrl2", "aut"))
        formula = folder / "specs" / file
        run([need("mcrl22lps"), spec, lps])
        translated = run([need("lps2pbes"), "-f", formula, lps, pbes])
        solved = run([need("pbessolve"), "-s2", pbes])
        command: Command = [at.munu, "check", model, formula, "--data", spec]
        if {solved.output.strip(), run(command).output.strip()} != {verdict}:
            sys.exit(f"{file}: munu and mCRL2 do not both answer {verdict}")
        (own,), peer = medians([command], at.runs), translated.seconds + solved.seconds
        speedups.append(peer / own)
        print_row([Path(file).stem, f"{own * 1e3:.0f}", f"{peer:.1f}", f"{speedups[-1]:.0f}"])
    least = min(speedups)
    return [("Justness, mCRL2 / munu, at least 50 on each", f"{least:.0f}", least >= 50)]


def measure(at: Bench, folder: Path) -> list[Target]:
    return beside_release(at) + scaling(at) + checks(at, folder) + justness(at, folder)


if __name__ == "__main__":
    bench(__doc__, measure)
