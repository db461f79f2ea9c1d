#!/usr/bin/env python3
"""Times munu beside Spot (`pip install spottl`) on FOLDER/ltl.tsv.

munu takes all formulas as one file in one process, whose start counts. Spot is called in this
process. On FOLDER/large, LTL is also timed beside the mu-calculus.
"""

import json
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

import spot
from measure import (
    Bench,
    Target,
    bench,
    medians,
    print_header,
    print_row,
    run,
    table_rows,
    unpacked,
)

CLASSES: dict[str, str] = {
    "B": "safety and guarantee",
    "S": "safety",
    "G": "guarantee",
    "O": "obligation",
    "R": "recurrence",
    "P": "persistence",
    "T": "reactivity",
}
RESPONSES: list[tuple[str, str, str]] = [
    ("onebit3", "ra(dat1)", "sb(dat1)"),
    ("dining10", "__get(1, 1)", "eat(1)"),
    ("ieee1394", "LDreq(0, 1, h1, d2)", "LDcon(0, ackmiss)"),
]


def is_satisfiable(text: str) -> str:
    """The plainest translation is the fastest for this."""
    return str(not spot.translate(text, "low", "any").is_empty()).lower()


def class_of(text: str) -> str:
    return CLASSES[spot.mp_class(spot.formula(text))]


def beside_spot(
    at: Bench,
    command: list[str | Path],
    texts: list[str],
    peer: Callable[[str], str],
    answer: Callable[[dict[str, object]], object],
) -> float:
    own, other = [], []
    for _ in range(at.runs):
        done, started = run([at.munu, *command, "--json"]), time.perf_counter()
        wanted = [peer(text) for text in texts]
        other.append(time.perf_counter() - started)
        own.append(done.seconds)
        if [answer(json.loads(line)) for line in done.output.splitlines()] != wanted:
            sys.exit(f"munu {command[0]} and Spot disagree")
    munu, peer_time = statistics.median(own), statistics.median(other)
    print_row(
        [
            f"`{command[0]}`",
            f"{munu * 1000:.0f}",
            f"{peer_time * 1000:.0f}",
            f"{peer_time / munu:.1f}",
        ]
    )
    return peer_time / munu


def sizes(at: Bench, formulas: Path, texts: list[str], branching: str, *options: str) -> float:
    done = run([at.munu, "convert", formulas, "--branching", branching])
    own = [int(line.split()[1]) for line in done.output.splitlines() if line.startswith("States:")]
    started = time.perf_counter()
    other = [spot.translate(text, "high", *options).num_states() for text in texts]
    seconds, ratios = (
        time.perf_counter() - started,
        [one / two for one, two in zip(own, other, strict=True)],
    )
    mean = statistics.geometric_mean(ratios)
    print_row(
        [
            branching,
            sum(own),
            sum(other),
            f"{mean:.2f}",
            f"{max(ratios):.2f}",
            f"{done.seconds * 1000:.0f}",
            f"{seconds * 1000:.0f}",
        ]
    )
    return mean


def response(at: Bench, model: Path, request: str, grant: str) -> float:
    check = [at.munu, "check", unpacked(model, at.scratch)]
    twins = [
        [*check, "--ltl", f'G("{request}" -> F "{grant}")'],
        [*check, "-e", f"[true*.{request}] mu X. ([!{grant}]X && <true>true)"],
    ]
    verdicts = {run([*twin, "--strict"]).output.strip() for twin in twins}
    if len(verdicts) != 1:
        sys.exit(f"the twins disagree on {model}")
    ltl, twin = medians(twins, at.runs)
    print_row(
        [
            model.name.split(".")[0],
            *verdicts,
            f"{ltl * 1000:.0f}",
            f"{twin * 1000:.0f}",
            f"{ltl / twin:.2f}",
        ]
    )
    return ltl / twin


def measure(at: Bench, folder: Path) -> list[Target]:
    texts, formulas = [row[1] for row in table_rows(folder / "ltl.tsv")], at.scratch / "all.ltl"
    formulas.write_text("\n".join(texts))
    print_header(f"{len(texts)} formulas", "munu, ms", "Spot, ms", "Spot / munu")
    sat = beside_spot(
        at, ["sat", formulas], texts, is_satisfiable, lambda one: json.dumps(one["verdict"])
    )
    classify = beside_spot(at, ["classify", formulas], texts, class_of, lambda one: one["class"])
    print_header(
        "Automata",
        "munu, states",
        "Spot, states",
        "Ratio, geometric mean",
        "Worst",
        "munu, ms",
        "Spot, ms",
    )
    small = sizes(at, formulas, texts, "nondeterministic", "small")
    parity = sizes(at, formulas, texts, "deterministic", "parity", "deterministic")
    print_header("Response on", "Verdict", "LTL, ms", "Mu-calculus, ms", "Ratio")
    worst = max(
        response(at, min((folder / "large").glob(f"{name}.aut*")), *pair)
        for name, *pair in RESPONSES
    )
    return [
        ("Spot / munu, satisfiability, at least 1", f"{sat:.1f}", sat >= 1),
        ("Spot / munu, classification, at least 1", f"{classify:.1f}", classify >= 1),
        ("States / Spot's, nondeterministic, at most 1.5", f"{small:.2f}", small <= 1.5),
        ("States / Spot's, deterministic, at most 1.5", f"{parity:.2f}", parity <= 1.5),
        ("LTL response / its twin, at most 2 on each", f"{worst:.2f}", worst <= 2),
    ]


if __name__ == "__main__":
    bench(__doc__, measure)
