"""Times whole processes in turn, so that a ratio holds while the machine's speed drifts."""

import argparse
import bz2
import gzip
import lzma
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

Command = Sequence[str | Path]
Target = tuple[str, str, bool]
ROOT: Path = Path(__file__).resolve().parent.parent
OPENERS: dict[str, Callable[[Path], IO[bytes]]] = {
    ".gz": gzip.open,
    ".bz2": bz2.open,
    ".xz": lzma.open,
}


@dataclass
class Run:
    seconds: float
    output: str
    errors: str


@dataclass
class Bench:
    munu: Path
    scratch: Path
    runs: int

    def make(self, name: str, *arguments: str | Path) -> Path:
        """A scratch file with what munu writes."""
        run([self.munu, *arguments, "-o", self.scratch / name])
        return self.scratch / name


def bench(about: str, measure: Callable[[Bench, Path], list[Target]]) -> None:
    """Reads the command line, calls `measure` on its FOLDER, and prints the targets."""
    parser = argparse.ArgumentParser(description=about)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--munu", type=Path, help="the program to time; by default a release build")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        at = Bench(arguments.munu or build_munu(), Path(scratch), arguments.runs)
        print_targets(measure(at, arguments.folder))


def run(command: Command, limit: float | None = None, statuses: Sequence[int] = (0, 1)) -> Run:
    """One run. A status other than `statuses` ends the benchmark."""
    started = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, timeout=limit)
    seconds = time.perf_counter() - started
    if done.returncode not in statuses:
        sys.exit(f"{' '.join(map(str, command))}: status {done.returncode}\n{done.stderr}")
    return Run(seconds, done.stdout, done.stderr)


def rounds(commands: Sequence[Command], count: int) -> list[list[Run]]:
    """The runs of each command, after one round that is not counted."""
    done = [[run(command) for command in commands] for _ in range(count + 1)]
    return [list(runs) for runs in zip(*done[1:], strict=True)]


def medians(commands: Sequence[Command], count: int) -> list[float]:
    return [statistics.median(done.seconds for done in runs) for runs in rounds(commands, count)]


def run_with_peak(command: Command, statuses: Sequence[int] = (0, 1)) -> tuple[Run, float]:
    """One run and its megabytes, by GNU time: a child of Python would inherit Python's own peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        done = run([need("time"), "-f", "%M", "-o", report.name, *command], statuses=statuses)
        return done, int(report.read().split()[-1]) * 1024 / 1e6


def peak_megabytes(command: Command) -> float:
    _, megabytes = run_with_peak(command)
    return megabytes


def need(program: str) -> str:
    return shutil.which(program) or sys.exit(f"{program} is not on PATH")


def build_munu() -> Path:
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    return ROOT / "target" / "release" / "munu"


def unpacked(path: Path, scratch: Path) -> Path:
    if path.suffix not in OPENERS:
        return path
    plain = scratch / path.stem
    if not plain.exists():
        with OPENERS[path.suffix](path) as packed, plain.open("wb") as file:
            shutil.copyfileobj(packed, file)
    return plain


def table_rows(path: Path) -> list[list[str]]:
    return [line.split("\t") for line in path.read_text().splitlines() if line and line[0] != "#"]


def print_header(*titles: str) -> None:
    print()
    print_row(titles)
    print("|---" * len(titles) + "|")


def print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_targets(targets: Iterable[Target]) -> None:
    print_header("Target", "Measured", "")
    for name, figure, is_met in targets:
        print_row([name, figure, "met" if is_met else "MISSED"])
