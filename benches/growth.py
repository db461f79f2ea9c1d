#!/usr/bin/env python3
"""Times each reader, and `munu check`, on an input and on one that is ten times as large.

FOLDER is that of check.py. The inputs take about 4 GB in the temporary folder.
"""

import gzip
import random
import shutil
from collections.abc import Callable
from pathlib import Path

from measure import (
    Bench,
    Command,
    Target,
    bench,
    medians,
    peak_megabytes,
    print_header,
    print_row,
    table_rows,
    unpacked,
)

MODEL: str = "onebit3"
Jobs = dict[str, Command]


def ring(model: Path, copies: int, path: Path) -> Path:
    """Copies of a model, with a step `next` from each initial state to the next copy's."""
    header, *lines = model.read_text().splitlines()
    initial, transitions, states = map(
        int, header[header.index("(") + 1 : header.index(")")].split(",")
    )
    edges = [
        (
            int(line[1 : line.index(",")]),
            line[line.index(",") : line.rindex(",")],
            int(line[line.rindex(",") + 1 : -1]),
        )
        for line in lines
    ]
    with path.open("w") as file:
        file.write(f"des ({initial},{copies * (transitions + 1)},{copies * states})\n")
        for first in range(0, copies * states, states):
            file.write(
                f'({first + initial},"next",{(first + states) % (copies * states) + initial})\n'
            )
            file.writelines(
                f"({first + source}{label},{first + target})\n" for source, label, target in edges
            )
    return path


def shuffled(model: Path) -> Path:
    header, *lines = model.read_bytes().splitlines(keepends=True)
    random.Random(0).shuffle(lines)
    path = model.with_suffix(".shuffled.aut")
    path.write_bytes(b"".join([header, *lines]))
    return path


def packed(model: Path) -> Path:
    path = model.with_suffix(".aut.gz")
    with model.open("rb") as plain, gzip.open(path, "wb", compresslevel=1) as file:
        shutil.copyfileobj(plain, file)
    return path


def model_jobs(at: Bench, folder: Path, scale: int) -> Jobs:
    model = ring(
        unpacked(min(folder.glob(f"{MODEL}.aut*")), at.scratch), scale, at.scratch / f"{scale}.aut"
    )
    files = {
        "`.aut`": model,
        "`.aut`, shuffled": shuffled(model),
        "`.aut.gz`": packed(model),
        "`.fsm`": at.make(f"{scale}.fsm", "convert", model),
    }
    jobs: Jobs = {
        f"Read {name}": [at.munu, "check", file, "-e", "true"] for name, file in files.items()
    }
    for name, title, text, _ in table_rows(folder / "check.tsv"):
        if name == MODEL:
            jobs[f"Check {title}"] = [at.munu, "check", model, "-e", text]
    return jobs


def game_jobs(at: Bench, _: Path, scale: int) -> Jobs:
    game = at.make(f"{scale}.pg", "generate", "random-game", str(570_000 * scale))
    small = at.make(f"{scale}.small.pg", "generate", "random-game", str(200_000 * scale))
    return {
        "Solve `.pg`": [at.munu, "solve", game],
        "Verify `.sol`": [at.munu, "verify", game, at.make(f"{scale}.sol", "solve", game)],
        "Solve a BES": [at.munu, "solve", at.make(f"{scale}.txt", "convert", small, "--to", "bes")],
    }


def property_jobs(at: Bench, _: Path, scale: int) -> Jobs:
    def written(extension: str, text: str) -> Command:
        path = at.scratch / f"{scale}.{extension}"
        path.write_text(text)
        return [at.munu, "check", model, path]

    model, size = at.make("tiny.aut", "generate", "random-model", "4"), 100_000 * scale
    steps = [f"<{'abc'[index % 3]}>" for index in range(size)]
    equations = "".join(
        f"nu X{index} = {step}X{(index + 1) % size};\n" for index, step in enumerate(steps)
    )
    states = "".join(
        f"State: {index} {{0}}\n[0] {(index + 1) % (size // 20)}\n[!0] 0\n"
        for index in range(size // 20)
    )
    return {
        "Read `.mcf`": written("mcf", "".join(steps) + "true"),
        "Read `.mcl`": written(
            "mcl", "".join(steps).replace("<", '<"').replace(">", '">') + "true"
        ),
        "Read `.mcl` with data": written(
            "data.mcl", "[{ a ?n:nat } . { b !n + 1 }] " * (size // 20) + "true"
        ),
        "Read `.mes`": written("mes", equations + "init X0;"),
        "Read `.ltl`": written("ltl", "X " * (size // 20) + "a"),
        "Read `.hoa`": written(
            "hoa",
            f'HOA: v1\nStart: 0\nAP: 1 "a"\nAcceptance: 1 Inf(0)\n--BODY--\n{states}--END--\n',
        ),
    }


def measure(at: Bench, folder: Path) -> list[Target]:
    print_header("Job", "Larger input, MB", "ms", "Time, ratio", "Peak, MB", "Memory, ratio")
    groups: list[Callable[[Bench, Path, int], Jobs]] = [model_jobs, game_jobs, property_jobs]
    ratios = []
    for group in groups:
        small, large = group(at, folder, 1), group(at, folder, 10)
        for name in small:
            commands = [small[name], large[name]]
            times, peaks = (
                medians(commands, at.runs),
                [peak_megabytes(command) for command in commands],
            )
            size = sum(part.stat().st_size for part in large[name][1:] if isinstance(part, Path))
            ratios.append((times[1] / times[0], peaks[1] / peaks[0]))
            print_row(
                [
                    name,
                    f"{size / 1e6:.1f}",
                    f"{times[1] * 1e3:.0f}",
                    f"{ratios[-1][0]:.1f}",
                    f"{peaks[1]:.0f}",
                    f"{ratios[-1][1]:.1f}",
                ]
            )
    time, memory = map(max, zip(*ratios, strict=True))
    return [
        ("Ten times the input, at most 20 times the time", f"{time:.1f}", time <= 20),
        ("Ten times the input, at most 12 times the memory", f"{memory:.1f}", memory <= 12),
    ]


if __name__ == "__main__":
    bench(__doc__, measure)
