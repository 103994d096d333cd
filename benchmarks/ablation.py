"""What each part of the screening is worth: python benchmarks/ablation.py [PART...]

Prints a Markdown table of what the front loses when a part is taken out, at equal evaluations.
With --uncertain it does so for the search under uncertainty.
"""

import argparse
import os
import tempfile
from pathlib import Path
from typing import Any
from unittest.mock import patch

# Before NumPy loads, as in the command.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

import contenders
import moocore
import numpy as np
import optuna
from fronts import FLAGSHIPS, TUNED_ON, load, share_of
from uncertainty import verified

from filtration_advisor.rating.ranking import Scale
from filtration_advisor.rating.risk import with_default_chance
from filtration_advisor.sdk import Array
from filtration_advisor.search.evolution import population, preselection, scenarios, variation
from filtration_advisor.search.samplers.screening import chance, schedule
from filtration_advisor.search.samplers.screening.nominal import Screening
from filtration_advisor.search.session import Session
from filtration_advisor.search.storage.history import History
from filtration_advisor.search.workers.pool import Pool
from filtration_advisor.study import Study

#: About half of a default search, where the fronts still differ.
TRIALS = 1250


def _without(name: str, kind: str) -> tuple[Any, dict[str, Any]]:
    return variation, {name: tuple(each for each in getattr(variation, name) if each != kind)}


#: By the name of a part: where it is set, and the values that take it out.
PARTS: dict[str, tuple[Any, dict[str, Any]]] = {
    **{move: _without("MOVES", move) for move in variation.MOVES},
    **{move: _without("JUMPS", move) for move in variation.JUMPS},
    "mutation": (variation, {"_MUTATED": 0, "_MUTATED_IN_ELITE": 0}),
    "mating among neighbours": (variation, {"_NEIGHBOURHOOD": 10**5}),
    "elites": (population, {"_ELITE_SHARE": 0}),
    "many explorers": (population, {"_MANY_EXPLORERS": population._FEW_EXPLORERS}),
    "few explorers": (population, {"_FEW_EXPLORERS": population._MANY_EXPLORERS}),
    "youth": (population, {"_YOUTH": 0}),
    "preselection": (population, {"_CANDIDATES": 1}),
    "forgetting in preselection": (preselection, {"_RETAINED": 1}),
    "growing generations": (schedule, {"_GROWTH": 0}),
    "polish": (Screening, {"_polish": lambda _: None}),
}
UNCERTAIN_PARTS: dict[str, tuple[Any, dict[str, Any]]] = {
    "violations as coordinates": (scenarios, {"_SPREAD": 0}),
    "half of the anchors": (scenarios, {"_MOST_ANCHORS": 50}),
    "three quarters of the first anchors": (chance, {"_FIRST_ANCHORS": 5}),
    "the fit's misses": (scenarios, {"_LEAST_ERROR": 1e6}),
    "sampling on after many misses": (scenarios, {"_FEW_WRONG": 1}),
}
#: The samples of the last two are hard to predict.
UNCERTAIN = (*FLAGSHIPS, "nutsche", "pigment-wash")


def front_of(study: Study, seed: int) -> Array:
    """The screening alone, with no trials. Under uncertainty the search learns from its trials."""
    if study.chance:
        return verified(study, contenders.advisor(study, seed).kept)
    history = History(study, optuna.create_study())
    screening = Screening(Session(Pool(study)), history, np.random.default_rng(seed))
    found, _ = screening.evolved(schedule.Schedule.of(study, 0, TRIALS), history.points.levels)
    return found.front.costs


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--problems", nargs="+")
    parser.add_argument("--uncertain", action="store_true")
    parser.add_argument("--seeds", type=int, default=3)
    options = parser.parse_args()
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    parts = UNCERTAIN_PARTS if options.uncertain else PARTS
    names = options.problems or (UNCERTAIN if options.uncertain else (*FLAGSHIPS, *TUNED_ON))
    with tempfile.TemporaryDirectory() as folder:
        studies = {name: load(name, Path(folder)) for name in names}
    if options.uncertain:
        studies = {name: with_default_chance(study) for name, study in studies.items()}

    def fronts() -> list[list[Array]]:
        return [[front_of(s, seed) for seed in range(options.seeds)] for s in studies.values()]

    whole = fronts()
    best = [moocore.filter_dominated(np.vstack(each)) for each in whole]

    def row(title: str, found: list[list[Array]]) -> None:
        cells = []
        for study, known, each in zip(studies.values(), best, found, strict=True):
            scale = Scale.of(study.goals, known)
            first = np.mean([scale.scores(front).max(initial=0) for front in each])
            volume = np.mean([*map(share_of(known), each)])
            cells.append(f"{volume:.1f}, {100 * first / scale.scores(known).max():.1f}")
        print(f"| {title} | {' | '.join(cells)} |", flush=True)

    print("Per cent of the best hypervolume and of the best first score, as means over seeds.\n")
    print(f"| Taken out | {' | '.join(studies)} |\n{'|---' * (len(studies) + 1)}|")
    row("nothing", whole)
    for part in options.parts or parts:
        owner, values = parts[part]
        with patch.multiple(owner, **values):
            row(part, fronts())


if __name__ == "__main__":
    main()
