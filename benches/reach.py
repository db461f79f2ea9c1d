#!/usr/bin/env python3
"""Finds which large specifications munu explores whole in a minute, and whether mCRL2 does.

Each tool gets one thread and a minute of processor time. mCRL2 is tried only where munu ends.
On PATH must be `mcrl22lps` and `lps2lts`. FOLDER holds specs/ and the table specs.tsv, whose rows
with a depth name the large ones.
"""

import math
import resource
import subprocess
from pathlib import Path

from measure import Bench, Command, Target, bench, need, print_header, print_row, table_rows

SECONDS: int = 60


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def start(command: Command, seconds: float) -> subprocess.Popen[str]:
    """The system ends the command after so much processor time."""
    limit = max(1, math.ceil(seconds))
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    )
    resource.prlimit(process.pid, resource.RLIMIT_CPU, (limit, limit))
    return process


def own_header(at: Bench, spec: Path) -> str:
    """The first line of the .aut file, which munu writes once it has explored all, or nothing."""
    with start([at.munu, "convert", spec, "--to", "aut", "--threads", "1"], SECONDS) as process:
        assert process.stdout is not None
        header = process.stdout.readline()
        process.kill()
    return header


def peer_time(at: Bench, spec: Path) -> str:
    lps = at.scratch / "peer.lps"
    before = processor_seconds()
    for command in ([need("mcrl22lps"), spec, lps], [need("lps2lts"), "--cached", lps]):
        with start(command, SECONDS - (processor_seconds() - before)) as process:
            process.communicate()
        if process.returncode != 0:
            return "fails" if process.returncode > 0 else f"over {SECONDS}"
    return f"{processor_seconds() - before:.1f}"


def measure(at: Bench, folder: Path) -> list[Target]:
    print_header("Specification", "States", "Transitions", "munu, s", "mCRL2, s")
    unfinished = []
    for name, depth, *_ in table_rows(folder / "specs.tsv"):
        if depth == "all":
            continue
        spec = folder / "specs" / f"{name}.mcrl2"
        before = processor_seconds()
        header = own_header(at, spec)
        own = processor_seconds() - before
        if not header:
            unfinished.append(name)
            continue
        _, transitions, states = header.strip().removesuffix(")").split(",")
        print_row([name, states, transitions, f"{own:.1f}", peer_time(at, spec)])
    print(f"\nNot explored whole: {', '.join(unfinished)}")
    return []


if __name__ == "__main__":
    bench(__doc__, measure)
