#!/usr/bin/env python3
"""Times `munu solve` beside the best of Oink's solvers for each game, with the solution written.

FOLDER holds games named synthesis-* and hard-*, perhaps compressed. `oink` must be on PATH.
"""

import re
import statistics
import subprocess
from pathlib import Path

from measure import (
    Bench,
    Command,
    Run,
    Target,
    bench,
    need,
    peak_megabytes,
    print_header,
    print_row,
    rounds,
    run,
    unpacked,
)

OINK_SOLVERS: list[str] = ["--tl", "--rtl", "--zlk", "--npp", "--fpj", "--psi"]
LARGE_FILE: int = 1_000_000


class Rivals(Bench):
    def own(self, game: Path) -> Command:
        return [self.munu, "solve", "--stats", game, "-o", self.scratch / "munu.sol"]

    def oink(self, solver: str, game: Path) -> Command:
        return [need("oink"), solver, game, self.scratch / "oink.sol"]

    def generate(self, *arguments: object) -> Path:
        words = [str(argument) for argument in arguments]
        return self.make(f"{'-'.join(words)}.pg", "generate", *words)

    def best_solver(self, game: Path) -> str:
        """By the time of solving alone. Each solver gets twice the best whole time so far."""
        limit, seconds = 3 + game.stat().st_size / 5e6, {}
        for solver in OINK_SOLVERS:
            try:
                done = run(self.oink(solver, game), limit)
            except subprocess.TimeoutExpired:
                continue
            limit, seconds[solver] = min(limit, 2 * done.seconds + 0.1), oink_solving(done)
        return min(seconds, key=seconds.__getitem__)

    def side_by_side(self, game: Path) -> tuple[str, list[Run], list[Run]]:
        solver = self.best_solver(game)
        own, peer = rounds([self.own(game), self.oink(solver, game)], self.runs)
        if winners(self.scratch / "munu.sol") != winners(self.scratch / "oink.sol"):
            raise SystemExit(f"{game.name}: munu and Oink disagree")
        return solver, own, peer


def winners(solution: Path) -> list[str]:
    return re.findall(r"^\d+ [01]", solution.read_text(), re.MULTILINE)


def oink_solving(done: Run) -> float:
    return float(re.findall(r"total solving time: ([\d.]+)", done.output)[0])


def phases(done: Run) -> list[float]:
    """The seconds of reading, preparing and solving."""
    return [float(seconds) for seconds in re.findall(r"seconds +([\d.]+)", done.errors)]


def whole(runs: list[Run]) -> float:
    return statistics.median(done.seconds for done in runs)


def title(game: Path) -> str:
    return game.stem.removeprefix("synthesis-").removeprefix("hard-")


def large_games(rivals: Rivals, games: list[Path]) -> list[Target]:
    print_header(
        "Game",
        "Oink's best",
        "munu, ms",
        "Oink / munu",
        "Preparing, ms",
        "Solving, ms",
        "Oink / munu",
        "Peak, MB",
        "Oink's, MB",
    )
    figures = []
    for game in games:
        solver, own, peer = rivals.side_by_side(game)
        solving = statistics.median(phases(done)[2] for done in own)
        peak, peer_peak = (peak_megabytes(c) for c in (rivals.own(game), rivals.oink(solver, game)))
        ratios = (whole(peer) / whole(own), statistics.median(map(oink_solving, peer)) / solving)
        preparing = statistics.median(phases(done)[1] for done in own)
        figures.append((*ratios, peer_peak / peak))
        print_row(
            [
                title(game),
                f"`{solver}`",
                f"{whole(own) * 1e3:.1f}",
                f"{ratios[0]:.1f}",
                f"{preparing * 1e3:.1f}",
                f"{solving * 1e3:.1f}",
                f"{ratios[1]:.1f}",
                f"{peak:.0f}",
                f"{peer_peak:.0f}",
            ]
        )
    names = [("whole process", 4), ("solving alone", 1), ("peak memory", 1)]
    return [
        (f"Oink / munu, {name}, at least {bound} on each", f"{worst:.1f}", worst >= bound)
        for (name, bound), worst in zip(names, map(min, zip(*figures, strict=True)), strict=True)
    ]


def hard_games(rivals: Rivals, games: list[Path]) -> list[Target]:
    print_header("Game", "Oink's best", "munu, ms", "Oink, ms")
    misses = 0
    for game in games:
        solver, own, peer = rivals.side_by_side(game)
        misses += whole(own) > max(0.05, 10 * whole(peer))
        print_row(
            [title(game), f"`{solver}`", f"{whole(own) * 1e3:.1f}", f"{whole(peer) * 1e3:.1f}"]
        )
    return [("Hard games over both 50 ms and 10 times Oink's time: none", str(misses), misses == 0)]


def many_priorities(rivals: Rivals) -> list[Target]:
    print_header("Priorities drawn from", "Reading and preparing, ms", "Ratio")
    bounds = [8, 10**6, 2**63]
    commands = [rivals.own(rivals.generate("random-game", 10**6, bound)) for bound in bounds]
    seconds = [
        statistics.median(sum(phases(done)[:2]) for done in runs)
        for runs in rounds(commands, rivals.runs)
    ]
    for bound, time in zip(bounds, seconds, strict=True):
        print_row([bound, f"{time * 1e3:.0f}", f"{time / seconds[0]:.1f}"])
    worst = max(seconds) / seconds[0]
    return [("A million priorities, at most 5 times the time of 8", f"{worst:.1f}", worst <= 5)]


def measure(at: Bench, folder: Path) -> list[Target]:
    rivals = Rivals(at.munu, at.scratch, at.runs)
    synthesis, hard = (
        [unpacked(path, at.scratch) for path in sorted(folder.glob(pattern))]
        for pattern in ("synthesis-*", "hard-*")
    )
    large = [game for game in synthesis if game.stat().st_size >= LARGE_FILE]
    large += [
        rivals.generate("random-game", size, priorities)
        for size in (500_000, 5_000_000)
        for priorities in (8, 1000)
    ]
    return large_games(rivals, large) + hard_games(rivals, hard) + many_priorities(rivals)


if __name__ == "__main__":
    bench(__doc__, measure)
