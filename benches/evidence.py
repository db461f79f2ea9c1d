#!/usr/bin/env python3
"""Times `munu check --evidence` beside the verdict, on the false checks of FOLDER/check.tsv."""

from pathlib import Path

from measure import (
    Bench,
    Target,
    bench,
    medians,
    peak_megabytes,
    print_header,
    print_row,
    table_rows,
    unpacked,
)


def false_checks(at: Bench, folder: Path) -> list[Target]:
    print_header("Model", "Property", "Transitions of evidence", "Time / bare", "Memory / bare")
    times, memories, evidence = [], [], at.scratch / "evidence.aut"
    for name, title, text, verdict in table_rows(folder / "check.tsv"):
        if verdict == "false":
            bare = [
                at.munu,
                "check",
                unpacked(min(folder.glob(f"{name}.aut*")), at.scratch),
                "-e",
                text,
            ]
            full = [*bare, "--evidence", evidence]
            without, with_evidence = medians([bare, full], at.runs)
            times.append(with_evidence / without)
            memories.append(peak_megabytes(full) / peak_megabytes(bare))
            size = len(evidence.read_text().splitlines()) - 1
            print_row([name, title, size, f"{times[-1]:.2f}", f"{memories[-1]:.2f}"])
    return [
        (f"{what} / bare, at most 2 on each", f"{max(ratios):.2f}", max(ratios) <= 2)
        for what, ratios in (("Time", times), ("Memory", memories))
    ]


if __name__ == "__main__":
    bench(__doc__, false_checks)
