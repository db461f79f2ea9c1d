#!/usr/bin/env python3
"""Times quotients and comparisons with hidden actions beside mCRL2, and on growing hard families.

FOLDER holds the models chatbox, dining10, ieee1394 and onebit3, as MODEL.aut and perhaps
compressed. On PATH must be `ltsconvert` and `ltscompare`, which run once for each algorithm.
"""

import statistics
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from measure import (
    Bench,
    Command,
    Run,
    Target,
    bench,
    medians,
    need,
    print_header,
    print_row,
    run_with_peak,
    unpacked,
)
from models import state_count

HIDDEN: dict[str, str] = {
    "chatbox": "tau",
    "dining10": "__get,__put",
    "ieee1394": "LDind,LDres",
    "onebit3": "i_lost",
}
# mCRL2's algorithms for each relation.
EQUIVALENCES: dict[str, list[str]] = {
    "branching": ["branching-bisim", "branching-bisim-gj-lazy-BLC"],
    "divergence-branching": ["dpbranching-bisim", "dpbranching-bisim-gj-lazy-BLC"],
    "weak": ["weak-bisim"],
}
REFINEMENTS: dict[str, list[str]] = {"weak-trace": ["weak-trace-ac"], "failures": ["weak-failures"]}
PEER_SECONDS: int = 20
TIMED_OUT: int = 124

Edge = tuple[int, str, int]


def peer(commands: Sequence[Command]) -> tuple[Run | None, float]:
    """The fastest of the commands that end in time, and the least memory of any."""
    limited = [[need("timeout"), str(PEER_SECONDS), *command] for command in commands]
    runs = [run_with_peak(command, statuses=[0, TIMED_OUT]) for command in limited]
    ended = [done for done, _ in runs if done.seconds < PEER_SECONDS]
    return min(ended, key=lambda done: done.seconds, default=None), min(peak for _, peak in runs)


def jobs(at: Bench, model: Path) -> Iterator[tuple[str, Command, list[Command]]]:
    """The comparisons are of a model with its quotient, so they see all of it."""
    hide, tau = ["--hide", HIDDEN[model.stem]], f"--tau={HIDDEN[model.stem]}"
    own, theirs = at.scratch / "munu.aut", at.scratch / "mcrl2.aut"
    for relation, algorithms in EQUIVALENCES.items():
        yield (
            f"`--minimize`, {relation}",
            [at.munu, "convert", model, *hide, "--minimize", "--modulo", relation, "-o", own],
            [[need("ltsconvert"), tau, f"-e{name}", model, theirs] for name in algorithms],
        )
    relation = "divergence-branching"
    small = at.make("small.aut", "convert", model, *hide, "--minimize", "--modulo", relation)
    yield (
        "`equiv`, branching",
        [at.munu, "equiv", model, small, *hide, "--modulo", "branching"],
        [
            [need("ltscompare"), tau, f"-e{name}", model, small]
            for name in EQUIVALENCES["branching"]
        ],
    )
    for relation, algorithms in REFINEMENTS.items():
        yield (
            f"`refines`, {relation}",
            [at.munu, "refines", model, small, *hide, "--modulo", relation],
            [[need("ltscompare"), tau, f"-p{name}", model, small] for name in algorithms],
        )


def beside_mcrl2(at: Bench, folder: Path) -> list[Target]:
    titles = ["munu, ms", "mCRL2, s", "mCRL2 / munu", "Peak, MB", "mCRL2's, MB"]
    print_header("Model", "Job", *titles)
    speedups, shares = [], []
    for model in (unpacked(path, at.scratch) for path in sorted(folder.glob("*.aut*"))):
        for job, command, peers in jobs(at, model):
            done, peak = run_with_peak(command, statuses=[0, 3])
            best, peer_peak = peer(peers)
            peer_text = f"{best.seconds:.2f}" if best else f"over {PEER_SECONDS}"
            if done.errors:
                print_row(
                    [model.stem, job, "a limit", peer_text, "", f"{peak:.0f}", f"{peer_peak:.0f}"]
                )
                continue
            if best and "convert" in command:
                counts = {state_count(at.scratch / name) for name in ("munu.aut", "mcrl2.aut")}
                if len(counts) > 1:
                    sys.exit(f"{model.stem}, {job}: the numbers of states differ, {counts}")
            elif best and "true" not in best.output:
                sys.exit(f"{model.stem}, {job}: mCRL2 says {best.output}")
            (own,) = medians([command], at.runs)
            speedups.append((best.seconds if best else PEER_SECONDS) / own)
            shares.append(peak / peer_peak)
            times = [f"{own * 1e3:.0f}", peer_text, f"{speedups[-1]:.1f}"]
            print_row([model.stem, job, *times, f"{peak:.0f}", f"{peer_peak:.0f}"])
    mean = statistics.geometric_mean(speedups)
    return [
        ("mCRL2 / munu, geometric mean, at least 5", f"{mean:.1f}", mean >= 5),
        ("mCRL2 / munu, at least 1 on each", f"{min(speedups):.1f}", min(speedups) >= 1),
        ("Peak / mCRL2's, at most 1 on each", f"{max(shares):.2f}", max(shares) <= 1),
    ]


def internal_chain(size: int) -> list[Edge]:
    return [(state, "tau", state + 1) for state in range(size - 1)] + [(size - 1, "a", 0)]


def alternating_chain(size: int) -> list[Edge]:
    """Signatures need a round for each visible step."""
    return [(state, "a" if state % 2 else "tau", state + 1) for state in range(size)]


def comb(size: int) -> list[Edge]:
    """A chain of internal steps, each state with an exit to another class. Signatures get long."""
    half = size // 2
    spine = [(state, "tau", state + 1) for state in range(half - 1)]
    exits = [(state, "a", half + state) for state in range(half)]
    return spine + exits + [(state, "b", state + 1) for state in range(half, size)]


def labelled_tree(size: int) -> list[Edge]:
    """A binary tree of internal steps, each leaf with a label of its own."""
    inner = [((state - 1) // 2, "tau", state) for state in range(1, size)]
    return inner + [(leaf, f"a({leaf})", size) for leaf in range(size // 2, size)]


def growth(at: Bench) -> list[Target]:
    print_header("Family, under branching", "100,000 states, ms", "A million, ms", "Ratio")
    families: list[Callable[[int], list[Edge]]]
    families = [internal_chain, alternating_chain, comb, labelled_tree]
    ratios = []
    for family in families:
        commands: list[Command] = []
        for size in (100_000, 1_000_000):
            edges = family(size)
            model = at.scratch / f"{size}.aut"
            lines = (f'({source},"{label}",{target})\n' for source, label, target in edges)
            model.write_text(f"des (0,{len(edges)},{size + 1})\n" + "".join(lines))
            minimize = ["--minimize", "--modulo", "branching", "-o", at.scratch / "small.aut"]
            commands.append([at.munu, "convert", model, *minimize])
        small, large = medians(commands, at.runs)
        ratios.append(large / small)
        name = family.__name__.replace("_", " ")
        print_row([name, f"{small * 1e3:.0f}", f"{large * 1e3:.0f}", f"{ratios[-1]:.1f}"])
    return [
        ("Ten times the size, at most 20 times the time", f"{max(ratios):.1f}", max(ratios) <= 20)
    ]


if __name__ == "__main__":
    bench(__doc__, lambda at, folder: growth(at) + beside_mcrl2(at, folder))
