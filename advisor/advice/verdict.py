"""What a whole run or evaluation comes to."""

from __future__ import annotations

from .assessment import Assessment
from .sentences import against_first
from .wording import SAFE, limit_text, listing, percent

#: A baseline whose score is this close to the first design's is as good.
_AS_GOOD = 0.005


def baseline_is_as_good(assessment: Assessment) -> bool:
    baseline = assessment.baseline
    if not assessment.designs or baseline is None or baseline.breaches:
        return False
    own, best = assessment.score(baseline), assessment.score(assessment.designs[0])
    return own is not None and best is not None and own >= best - _AS_GOOD


def verdict(assessment: Assessment) -> list[str]:
    """The conclusion first, then what qualifies it."""
    if assessment.search is None:
        return _on_one_design(assessment)
    first, *rest = _on_ranking(assessment) if assessment.designs else _on_conflict(assessment)
    return ["The search was stopped early. " * assessment.search.interrupted + first, *rest]


def _on_ranking(assessment: Assessment) -> list[str]:
    baseline, first = assessment.baseline, assessment.designs[0]
    if baseline_is_as_good(assessment):
        said = ["Keep the baseline: under your weights it is already as good as any design found."]
    else:
        weights = " under your weights" if len(assessment.study.goals) > 1 else ""
        said = [f"Design 1 is the best that was found{weights}."]
    risk = first.risk if assessment.study.limits else None
    if risk:
        said.append(f"Design 1 meets all limits with a chance of {percent(risk)}.")
        ranked = enumerate((design.risk for design in assessment.designs), 1)
        safer = [(rank, other) for rank, other in ranked if other and other.chance >= SAFE]
        if risk.chance < SAFE and safer:
            said.append(f"That is marginal: design {safer[0][0]} has {percent(safer[0][1])}.")
        elif risk.chance < SAFE and not assessment.study.chance:
            said.append(
                'It sits on its limits: to keep a reserve, add [risk] with chance = "90 %".'
            )
    if first.extrapolations:
        said.append("Design 1 rests on estimates or extrapolation.")
    if tested := assessment.within_tests:
        how = "extrapolates least" if tested.extrapolations else "does not"
        trade = " ".join(against_first(assessment, tested)) or "It is as good."
        said.append(f'"Tested" is the best design that {how}. {trade}')
    if baseline and assessment.study.examples.get("baseline"):
        said.append(
            "The baseline still has an example's values, so the gains are not your plant's."
        )
    if baseline and baseline.breaches:
        said.append(f"The baseline does not meet the limits. {' '.join(baseline.breaches)}")
    return said


def _on_one_design(assessment: Assessment) -> list[str]:
    design, study = assessment.designs[0], assessment.study
    if design.breaches:
        return ["This design does not meet its limits."]
    if not study.limits:
        return ["The study sets no limits."]
    sure = (
        [f"With what is uncertain, the chance of that is {percent(design.risk)}."]
        if design.risk
        else []
    )
    return ["This design meets every limit.", *sure]


def _on_conflict(assessment: Assessment) -> list[str]:
    study, conflict = assessment.study, assessment.conflict
    chance = f" with a chance of {100 * study.chance:g} %" if study.chance else ""
    said = [f"No design was found that meets the limits{chance}."]
    if conflict is None:
        return said
    names = [limit_text(study, key) for key in conflict.limits]
    if len(names) == 1:
        said.append(f"No design in the ranges of [vary] meets {names[0]}.")
    elif names:
        said.append(f"These limits conflict: {listing(names)}.")
    limits = {limit.key: limit for limit in study.limits}
    for index, bounds in enumerate(conflict.relaxations):
        eased = listing(
            f"{limit_text(study, key)} to {study.display.setting(limits[key].quantity, bound)}"
            for key, bound in bounds.items()
        )
        said.append(
            f"Or relax {eased}." if index else f"The smallest relaxation that works: {eased}."
        )
    if not conflict.relaxations:
        said.append("No change under [limits] is enough. Widen [vary], or change what is given.")
    return said


def search_note(assessment: Assessment) -> list[str]:
    """How the search went."""
    search = assessment.search
    if search is None:
        return []
    front = len(assessment.front.costs) if assessment.front else 0
    said = [
        f"{search.trials} trials from {search.evaluations} evaluations, seed {search.seed}. "
        f"Designs on the front: {front}."
    ]
    if search.by_optuna:
        said.append(
            f"The Optuna sampler {search.sampler} chose the designs. The default search may find "
            "better ones."
        )
    if search.new_trials == 0:
        said.append("The saved search was ranked again. Ask for more --trials to extend it.")
    elif search.new_trials < search.trials:
        said.append(f"{search.trials - search.new_trials} of the trials are from a saved search.")
    return said
