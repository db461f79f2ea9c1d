#!/usr/bin/env python3
"""Times `munu check --data` beside mCRL2, whose `lts2pbes` and `pbessolve` must be on PATH.

FOLDER holds data.tsv, with the columns model, formula file and verdict; models/MODEL/ with
model.aut, spec.mcrl2 and those files; and large/ with onebit3 and dining10. Of data.tsv, the ten
cases that take mCRL2 longest are shown.
"""

import statistics
import sys
from dataclasses import dataclass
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
    unpacked,
)

QUANTIFIED: list[tuple[str, str, str, str]] = [
    (
        "onebit3",
        "no-duplicate",
        "false",
        "forall d:D. [true*.ra(d).(!ra(d) && !sb(d))*.sb(d).(!ra(d))*.sb(d)]false",
    ),
    ("onebit3", "infinitely-often", "true", "forall d:D. nu X. mu Y. (<ra(d)>X || <!ra(d)>Y)"),
    (
        "dining10",
        "starvation",
        "false",
        "[true*] (forall p:Pos. val(p <= K) => (mu Y. ([!eat(p)]Y && <true>true)))",
    ),
    (
        "dining10",
        "no-stuffing",
        "true",
        "forall p:Pos. val(p <= K) => nu X. mu Y. ([eat(p)]Y && [!eat(p)]X)",
    ),
]


@dataclass
class Case:
    name: str
    model: Path
    spec: Path
    formula: Path
    verdict: str
    peer_seconds: float = 0

    def peer(self, at: Bench) -> list[Command]:
        pbes = at.scratch / "case.pbes"
        return [
            [need("lts2pbes"), "-m", self.spec, "-f", self.formula, self.model, pbes],
            [need("pbessolve"), "-s2", "-zdepth-first", pbes],
        ]

    def time_peer(self, at: Bench) -> None:
        runs = [run(command) for command in self.peer(at)]
        self.expect(runs[-1].output, "mCRL2")
        self.peer_seconds = sum(done.seconds for done in runs)

    def expect(self, output: str, who: str) -> None:
        if output.split()[:1] != [self.verdict]:
            sys.exit(f"{self.name}: {who} answered {output!r}, but the verdict is {self.verdict}")


def listed(at: Bench, folder: Path) -> list[Case]:
    cases = []
    for name, file, verdict in table_rows(folder / "data.tsv"):
        home, scratch = folder / "models" / name, at.scratch / name
        scratch.mkdir(exist_ok=True)
        model = unpacked(min(home.glob("model.aut*")), scratch)
        cases.append(
            Case(f"{name} {Path(file).stem}", model, home / "spec.mcrl2", home / file, verdict)
        )
    return cases


def quantified(at: Bench, folder: Path) -> list[Case]:
    cases = []
    for name, title, verdict, text in QUANTIFIED:
        formula = at.scratch / f"{name}-{title}.mcf"
        formula.write_text(text)
        model = unpacked(min(folder.glob(f"{name}.aut*")), at.scratch)
        cases.append(Case(f"{name} {title}", model, folder / f"{name}.mcrl2", formula, verdict))
    return cases


def measure(at: Bench, folder: Path) -> list[Target]:
    small, large = listed(at, folder), quantified(at, folder / "large")
    for case in small + large:
        case.time_peer(at)
    print_header("Case", "munu, ms", "mCRL2, s", "mCRL2 / munu", "Peak, MB", "mCRL2's, MB")
    speedups, shares = [], []
    for case in sorted(small, key=lambda case: -case.peer_seconds)[:10] + large:
        command = [at.munu, "check", case.model, case.formula, "--data", case.spec]
        case.expect(run(command).output, "munu")
        (own,), peak = medians([command], at.runs), peak_megabytes(command)
        # The first of mCRL2's two steps is enough of a bound, and far the quicker.
        peer_peak = peak_megabytes(case.peer(at)[0])
        speedups.append(case.peer_seconds / own)
        shares.append(peak / peer_peak)
        print_row(
            [
                case.name,
                f"{own * 1e3:.0f}",
                f"{case.peer_seconds:.1f}",
                f"{speedups[-1]:.0f}",
                f"{peak:.0f}",
                f"{peer_peak:.0f}",
            ]
        )
    mean = statistics.geometric_mean(speedups)
    return [
        ("mCRL2 / munu, geometric mean, at least 50", f"{mean:.0f}", mean >= 50),
        ("mCRL2 / munu, at least 1 on each", f"{min(speedups):.0f}", min(speedups) >= 1),
        ("Peak / mCRL2's, at most 1 on each", f"{max(shares):.2f}", max(shares) <= 1),
    ]


if __name__ == "__main__":
    bench(__doc__, measure)
