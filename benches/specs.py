#!/usr/bin/env python3
"""Times the generation of state spaces beside mCRL2, from the specification to an .aut file.

On PATH must be `mcrl22lps` and `lps2lts`, which run once. FOLDER holds the specifications of
mCRL2's examples, in large/ and specs/.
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
    run_with_peak,
)

SPECIFICATIONS: list[str] = [
    "large/onebit3",
    "large/dining10",
    "large/ieee1394",
    "large/chatbox",
    "specs/minepump",
    "specs/registers-szymanski-flag",
    "specs/flexray-3-ideal-trace",
    "specs/wafer-stepper",
    "specs/bke",
    "specs/snake",
    "specs/sokoban",
    "specs/tictactoe",
]
BYTES_A_TRANSITION: int = 16


def transitions_in(aut: Path) -> int:
    with aut.open() as file:
        return int(file.readline().split(",")[1])


def beside_mcrl2(at: Bench, folder: Path) -> list[Target]:
    print_header("Specification", "munu, ms", "mCRL2, s", "mCRL2 / munu", "Peak, MB", "Allowed, MB")
    lps, own_aut, peer_aut = (at.scratch / name for name in ("peer.lps", "own.aut", "peer.aut"))
    speedups = []
    shares = []
    for name in SPECIFICATIONS:
        spec = folder / f"{name}.mcrl2"
        linearise: Command = [need("mcrl22lps"), spec, lps]
        explore: Command = [need("lps2lts"), "--cached", "--threads=2", lps, peer_aut]
        steps = [run_with_peak(command, statuses=[0]) for command in (linearise, explore)]
        peer = sum(done.seconds for done, _ in steps)

        convert: Command = [at.munu, "convert", spec, "--to", "aut", "-o", own_aut]
        (own,) = medians([convert], at.runs)
        if run([at.munu, "equiv", own_aut, peer_aut]).output.split()[0] != "true":
            sys.exit(f"{name}: the state spaces of munu and mCRL2 are not bisimilar")
        peak = peak_megabytes(convert)
        allowed = max(megabytes for _, megabytes in steps)
        allowed += BYTES_A_TRANSITION * transitions_in(own_aut) / 1e6

        speedups.append(peer / own)
        shares.append(peak / allowed)
        times = [f"{own * 1e3:.0f}", f"{peer:.1f}", f"{peer / own:.1f}"]
        print_row([spec.stem, *times, f"{peak:.0f}", f"{allowed:.0f}"])
    mean = statistics.geometric_mean(speedups)
    return [
        ("mCRL2 / munu, geometric mean, at least 30", f"{mean:.1f}", mean >= 30),
        ("mCRL2 / munu, at least 8 on each", f"{min(speedups):.1f}", min(speedups) >= 8),
        ("Peak / allowed, at most 1 on each", f"{max(shares):.2f}", max(shares) <= 1),
    ]


def philosophers(count: int, scratch: Path) -> Path:
    """Each takes the fork on the left, then that on the right, and puts them back in that order."""
    table = " || ".join(f"Fork({seat}) || Guest({seat})" for seat in range(1, count + 1))
    spec = scratch / f"dining{count}.mcrl2"
    spec.write_text(f"""
        map right: Pos -> Pos;
        var seat: Pos;
        eqn right(seat) = seat mod {count} + 1;
        act lift, lifted, take, drop, dropped, leave: Pos # Pos; eat: Pos;
        proc Fork(f: Pos) = sum g: Pos. lifted(g, f) . dropped(g, f) . Fork();
             Guest(g: Pos) =
               lift(g, g) . lift(g, right(g)) . eat(g) . drop(g, g) . drop(g, right(g)) . Guest();
        init allow({{take, leave, eat}},
               comm({{lift | lifted -> take, drop | dropped -> leave}}, {table}));
    """)
    return spec


def scaling(at: Bench) -> list[Target]:
    def convert(count: int, threads: int) -> Command:
        spec = philosophers(count, at.scratch)
        options: Command = ["--threads", str(threads), "-o", spec.with_suffix(".aut")]
        return [at.munu, "convert", spec, "--to", "aut", *options]

    small, large, alone = medians([convert(10, 2), convert(13, 2), convert(13, 1)], 1)
    few, many = (transitions_in(at.scratch / f"dining{count}.aut") for count in (10, 13))
    print_header("Philosophers", "Threads", "Transitions", "munu, s", "ns a transition")
    for count, threads, size, time in (
        (10, 2, few, small),
        (13, 2, many, large),
        (13, 1, many, alone),
    ):
        print_row([count, threads, size, f"{time:.2f}", f"{time / size * 1e9:.0f}"])
    speedup = alone / large
    growth = (large / many) / (small / few)
    return [
        ("One thread / two, for 13 philosophers, at least 1.5", f"{speedup:.2f}", speedup >= 1.5),
        ("Time a transition, 13 philosophers / 10, at most 2", f"{growth:.2f}", growth <= 2),
    ]


def start(at: Bench, folder: Path) -> list[Target]:
    check: Command = [at.munu, "check", folder / "specs" / "abp.mcrl2", "-e", "[true*]<true>true"]
    own, version = medians([check, [at.munu, "--version"]], 10 * at.runs)
    ratio = own / version
    return [("abp to its verdict / `munu --version`, at most 3", f"{ratio:.2f}", ratio <= 3)]


def measure(at: Bench, folder: Path) -> list[Target]:
    return beside_mcrl2(at, folder) + scaling(at) + start(at, folder)


if __name__ == "__main__":
    bench(__doc__, measure)
