#!/usr/bin/env python3
"""Times `munu check` beside md5sum and mCRL2, and on models of growing size.

FOLDER holds check.tsv, with the columns model, name, formula and verdict, and for each model
MODEL.aut (perhaps compressed) and MODEL.mcrl2. mCRL2 is used if its tools are on PATH.
"""

import shutil
import statistics
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

from measure import (
    Target,
    bench,
    medians,
    need,
    peak_megabytes,
    print_header,
    print_row,
    run,
    table_rows,
    unpacked,
)

Edges = Iterator[tuple[int, str, int]]


def chain(size: int) -> Edges:
    yield from ((state, "a", state + 1) for state in range(size - 1))


def ladder(size: int) -> Edges:
    """A b-loop on every state of a chain."""
    for state in range(size):
        yield state, "b", state
        if state + 1 < size:
            yield state, "a", state + 1


def half_ladder(size: int) -> Edges:
    """An a-loop on every other state of a chain; the states without one can also do f."""
    for state in range(size):
        yield state, "f" if state % 2 else "a", state
        if state + 1 < size:
            yield state, "a", state + 1


SCALING: list[tuple[Callable[[int], Edges], int, str, str]] = [
    (chain, 1, "[true*]<true>true", "false"),
    (chain, 2, "mu X. [a]false || (<a>X && [a]X)", "true"),
    (ladder, 1, "nu X. mu Y. (<a>X || <b>Y)", "false"),
    (ladder, 1, "nu X. mu Y. nu Z. ([a]X && [a]Y && [b]Z)", "true"),
    (ladder, 2, "nu X. mu Y. (<a>X || [b]Y)", "false"),
    (half_ladder, 2, "nu X. mu Y. ((<f>true && <a>true && [a]X) || ([f]false && <a>Y))", "false"),
]


def expect(verdict: str, output: str, who: str) -> None:
    if output.split()[:1] != [verdict]:
        sys.exit(f"{who} answered {output!r}, but the verdict is {verdict}")


def mcrl2_seconds(spec: Path, model: Path, formula: Path, verdict: str) -> float | None:
    if not (shutil.which("lts2pbes") and shutil.which("pbessolve")):
        return None
    pbes = formula.with_suffix(".pbes")
    translation = run(["lts2pbes", "-m", spec, "-f", formula, model, pbes])
    solution = run(["pbessolve", "-s2", "-zdepth-first", pbes])
    expect(verdict, solution.output, "mCRL2")
    return translation.seconds + solution.seconds


def real_models(munu: Path, folder: Path, scratch: Path, runs: int) -> list[Target]:
    print_header(
        "Model",
        "Property",
        "munu, ms",
        "munu / md5sum",
        "mCRL2, s",
        "mCRL2 / munu",
        "Peak, MB",
        "Allowed, MB",
    )
    slowdowns, speedups, shares = [], [], []
    for name, title, text, verdict in table_rows(folder / "check.tsv"):
        model = unpacked(min(folder.glob(f"{name}.aut*")), scratch)
        formula = scratch / "property.mcf"
        formula.write_text(text)
        command = [munu, "check", model, formula]
        expect(verdict, run(command).output, "munu")
        own, md5 = medians([command, [need("md5sum"), model]], runs)
        peer = mcrl2_seconds(folder / f"{name}.mcrl2", model, formula, verdict)
        with model.open() as file:
            allowed = 16 + 32e-6 * int(file.readline().split(",")[1])
        peak = peak_megabytes(command)
        slowdowns.append(own / md5)
        shares.append(peak / allowed)
        speedups += [peer / own] if peer else []
        against = [f"{peer:.1f}", f"{peer / own:.0f}"] if peer else ["-", "-"]
        print_row(
            [
                name,
                title,
                f"{own * 1e3:.0f}",
                f"{own / md5:.2f}",
                *against,
                f"{peak:.0f}",
                f"{allowed:.0f}",
            ]
        )
    mean = statistics.geometric_mean(slowdowns)
    targets = [
        ("munu / md5sum, geometric mean, at most 3", f"{mean:.2f}", mean <= 3),
        ("Peak / allowed, at most 1 on each", f"{max(shares):.2f}", max(shares) <= 1),
    ]
    if speedups:
        targets.append(
            ("mCRL2 / munu, at least 100 on each", f"{min(speedups):.0f}", min(speedups) >= 100)
        )
    return targets


def growing_models(munu: Path, scratch: Path, runs: int) -> list[Target]:
    print_header("Model", "Players", "Property", "0.2 million states, ms", "2 million, ms", "Ratio")
    ratios = []
    for family, players, text, verdict in SCALING:
        commands = []
        for size in (200_000, 2_000_000):
            model = scratch / f"{family.__name__}-{size}.aut"
            if not model.exists():
                lines = [
                    f'({source},"{label}",{target})\n' for source, label, target in family(size)
                ]
                model.write_text(f"des (0,{len(lines)},{size})\n" + "".join(lines))
            commands.append([munu, "check", model, "-e", text])
            expect(verdict, run(commands[-1]).output, "munu")
        small, large = medians(commands, runs)
        ratios.append(large / small)
        shown = "`" + text.replace("|", "\\|") + "`"
        print_row(
            [
                family.__name__.replace("_", " "),
                players,
                shown,
                f"{small * 1e3:.0f}",
                f"{large * 1e3:.0f}",
                f"{large / small:.1f}",
            ]
        )
    return [
        ("Ten times the model, at most 20 times the time", f"{max(ratios):.1f}", max(ratios) <= 20)
    ]


if __name__ == "__main__":
    bench(
        __doc__,
        lambda at, folder: (
            real_models(at.munu, folder, at.scratch, at.runs)
            + growing_models(at.munu, at.scratch, at.runs)
        ),
    )
