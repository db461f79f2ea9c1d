#!/usr/bin/env python3
"""Times `munu info` beside a deadlock check, and `--minimize` beside mCRL2.

FOLDER holds models, as MODEL.aut and perhaps compressed. `ltsconvert` must be on PATH.
"""

import sys
from pathlib import Path

from measure import Bench, Target, bench, medians, need, print_header, print_row, unpacked


def state_count(model: Path) -> int:
    with model.open() as file:
        return int(file.readline().strip(" )\n").split(",")[2])


def models(at: Bench, folder: Path) -> list[Target]:
    print_header(
        "Model",
        "`info`, ms",
        "`info` / deadlock check",
        "Quotient, states",
        "`--minimize`, ms",
        "mCRL2 / munu",
    )
    own, peer = at.scratch / "munu.aut", at.scratch / "mcrl2.aut"
    slowdowns, speedups = [], []
    for model in (unpacked(path, at.scratch) for path in sorted(folder.glob("*.aut*"))):
        check, info, minimize, mcrl2 = medians(
            [
                [at.munu, "check", model, "-e", "[true*]<true>true"],
                [at.munu, "info", model],
                [at.munu, "convert", "--minimize", model, "-o", own],
                [need("ltsconvert"), "-ebisim", model, peer],
            ],
            at.runs,
        )
        if state_count(own) != state_count(peer):
            sys.exit(f"{model.name}: munu has {state_count(own)} states, mCRL2 {state_count(peer)}")
        slowdowns.append(info / check)
        speedups.append(mcrl2 / minimize)
        print_row(
            [
                model.stem,
                f"{info * 1e3:.0f}",
                f"{info / check:.1f}",
                state_count(own),
                f"{minimize * 1e3:.0f}",
                f"{mcrl2 / minimize:.1f}",
            ]
        )
    return [
        (
            "`info` / deadlock check, at most 10 on each",
            f"{max(slowdowns):.1f}",
            max(slowdowns) <= 10,
        ),
        ("mCRL2 / munu, at least 3 on each", f"{min(speedups):.1f}", min(speedups) >= 3),
    ]


if __name__ == "__main__":
    bench(__doc__, models)
