#!/usr/bin/env python3
"""Times the reader of .lts beside `ltsinfo`, and those of .lts and DOT on ten times the input.

FOLDER holds specifications, as MODEL.mcrl2. On PATH must be `mcrl22lps`, `lps2lts`, `ltsconvert`
and `ltsinfo`.
"""

import json
import re
import sys
from pathlib import Path

from measure import Bench, Target, bench, medians, need, print_header, print_row, run

COUNTERS: str = """
act up: Nat; right: Nat; reset;
proc P(x, y: Nat) = up(y) . P(y = (y + 1) mod 500) + right(x) . P(x = (x + 1) mod {width})
                  + reset . P(y = 0);
init P(0, 0);
"""


def generated(specification: Path, scratch: Path) -> Path:
    lps = scratch / f"{specification.stem}.lps"
    lts = lps.with_suffix(".lts")
    run([need("mcrl22lps"), specification, lps], statuses=[0])
    run([need("lps2lts"), "--cached", lps, lts], statuses=[0])
    return lts


def transition_count(at: Bench, lts: Path) -> int:
    """Stops unless munu and `ltsinfo` agree on it."""
    own = json.loads(run([at.munu, "info", lts, "--json"]).output)["transitions"]
    peer = run([need("ltsinfo"), lts])
    found = re.search(r"transitions: (\d+)", peer.output + peer.errors)
    if not found or int(found[1]) != own:
        sys.exit(f"{lts.name}: munu has {own} transitions, and ltsinfo says\n{peer.errors}")
    return own


def beside_ltsinfo(at: Bench, folder: Path) -> list[Target]:
    print_header("Model", "Transitions", "MB", "Read, ms", "`ltsinfo` / read", "`ltsinfo` / `info`")
    speedups = []
    for specification in sorted(folder.glob("*.mcrl2")):
        lts = generated(specification, at.scratch)
        read, info, peer = medians(
            [[at.munu, "check", lts, "-e", "true"], [at.munu, "info", lts], [need("ltsinfo"), lts]],
            at.runs,
        )
        speedups.append(peer / read)
        print_row(
            [
                lts.stem,
                transition_count(at, lts),
                f"{lts.stat().st_size / 1e6:.1f}",
                f"{read * 1e3:.0f}",
                f"{peer / read:.1f}",
                f"{peer / info:.1f}",
            ]
        )
    return [("`ltsinfo` / read, at least 3 on each", f"{min(speedups):.1f}", min(speedups) >= 3)]


def counters(at: Bench, scale: int) -> dict[str, Path]:
    """One model with 150,000 transitions for each unit of `scale`, in each form."""
    specification = at.scratch / f"counters{scale}.mcrl2"
    specification.write_text(COUNTERS.format(width=100 * scale))
    lts = generated(specification, at.scratch)
    by_mcrl2 = lts.with_suffix(".dot")
    run([need("ltsconvert"), lts, by_mcrl2], statuses=[0])
    return {
        "`.lts`": lts,
        "DOT by `ltsconvert`": by_mcrl2,
        "DOT by munu": at.make(f"{scale}.dot", "convert", lts),
    }


def growth(at: Bench) -> list[Target]:
    print_header("Input", "Larger input, MB", "ms", "Time, ratio")
    small = counters(at, 1)
    large = counters(at, 10)
    ratios = []
    for name, file in large.items():
        commands = [[at.munu, "check", own, "-e", "true"] for own in (small[name], file)]
        short, long = medians(commands, at.runs)
        ratios.append(long / short)
        size = file.stat().st_size
        print_row([name, f"{size / 1e6:.1f}", f"{long * 1e3:.0f}", f"{long / short:.1f}"])
    worst = max(ratios)
    return [("Ten times the input, at most 20 times the time", f"{worst:.1f}", worst <= 20)]


if __name__ == "__main__":
    bench(__doc__, lambda at, folder: beside_ltsinfo(at, folder) + growth(at))
