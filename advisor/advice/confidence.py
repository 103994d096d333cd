"""How sure a design's figures are, and which measurement would help, in sentences."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from ..rating.risk import uncertain
from ..sdk import Quantity
from ..study import Study
from ..study.evidence import ERROR
from .assessment import Outcome, Sensitivity
from .sensitivity import is_doubtful
from .wording import SAFE, limit_text, listing, percent, span

#: A smaller relative move is called none.
_SAME = 5e-3
_NAMED = 3
_DOCUMENT = re.compile(r"\b(data sheet|drawing|quotation|bill|account|name ?plate)s?\b|'s curve")


def chance(study: Study, design: Outcome) -> Iterator[str]:
    risk = design.risk
    if risk is None:
        if design.analysed or not uncertain(study):
            yield "These figures carry no range, since no input that matters has a [spread]."
        return
    if study.limits:
        cases = " in every case" if study.cases else ""
        weakest = (
            f" The one that breaks most often is {limit_text(study, risk.weakest)}."
            if risk.weakest
            else ""
        )
        capped = " No more is claimed for a design that rests on estimates." * risk.capped
        yield f"Its chance of meeting all limits{cases} is {percent(risk)}.{capped}{weakest}"
        if risk.chance < SAFE and not study.chance and not design.breaches:
            yield 'To find designs that keep a margin, add [risk] with chance = "90 %".'
    yield from ranges(study, design)
    causes = [
        name.replace(ERROR, "the model's error in ").replace("_", " ") for name in risk.counted
    ]
    if len(causes) > _NAMED + 1:
        causes[_NAMED:] = [f"{len(causes) - _NAMED} lesser causes"]
    yield f"The {risk.samples} samples count {listing(causes)}."
    if not study.errors:
        yield "No error of the model itself is declared, so none is counted."


def ranges(study: Study, design: Outcome) -> Iterator[str]:
    names = [goal.name for goal in study.goals] or list(design.risk.ranges if design.risk else ())
    spans = [f"{study.quantity(n).label} is {s}" for n in names if (s := span(study, design, n))]
    if spans and design.risk:
        if design.risk.void > 0.01:
            lost = (
                f"{100 * design.risk.void:.0f} % of the samples give no figures. In 9 of 10 others"
            )
            yield f"{lost}, {listing(spans)}."
        else:
            yield f"In 9 of 10 samples, {listing(spans)}."


def assumptions(study: Study, design: Outcome) -> Iterator[str]:
    settings = study.settings(design.settings)
    doubted = [s for s in design.sensitivities if is_doubtful(settings[s.name])]
    for effect in doubted[:_NAMED]:
        quantity, setting = study.quantity(effect.name), settings[effect.name]
        value = study.display.text(quantity, setting.value, 3)
        origin = f"that of the bundled {setting.bundled}" if setting.bundled else setting.origin
        yield f"The {quantity.label} is {origin}: {value}. {_effect(study, design, effect)}"


def _effect(study: Study, design: Outcome, effect: Sensitivity) -> str:
    def move(name: str) -> float:
        low, high = effect.figures[name]
        return abs(high - low) / (abs(design.number(name)) or 1)

    display, quantity = study.display, study.quantity(effect.name)
    effects = [f"breaks {limit_text(study, key)} at {ends}" for key, ends in effect.breaks[:1]]
    effects += [f"meets {limit_text(study, key)} at {ends}" for key, ends in effect.cures[:1]]
    effects += [
        f"undoes the gain in {study.quantity(name).label} at {ends}"
        for name, ends in effect.undoes[:1]
    ]
    moved = [name for name in effect.figures if math.isfinite(move(name)) and move(name) > _SAME]
    for name in sorted(moved, key=move)[-1:]:
        figures = display.between(study.quantity(name), *effect.figures[name])
        effects.insert(0, f"moves {study.quantity(name).label} from {figures}")
    ends = f"{display.bare(quantity, effect.low, 3)} to {display.text(quantity, effect.high, 3)}"
    return f"From {ends} it {listing(effects or ['changes little'])}."


def measurement(study: Study, design: Outcome) -> Iterator[str]:
    """The doubtful input that most threatens the decision, if possible one that a test settles.

    A design that breaks a limit needs one that could cure that.
    """
    for effect in _threats(study, design, on_paper=False)[:1]:
        quantity = study.quantity(effect.name)
        method = f", by {quantity.measured_by}" if quantity.measured_by else ""
        yield f"Measure the {quantity.label}{method}. {_effect(study, design, effect)}"


def look_up(study: Study, design: Outcome) -> Iterator[str]:
    """The same among the inputs that stand in a document, and need no test."""
    for effect in _threats(study, design, on_paper=True)[:1]:
        quantity = study.quantity(effect.name)
        where = f", in {quantity.measured_by}" if quantity.measured_by else ""
        yield f"Look up the {quantity.label}{where}. {_effect(study, design, effect)}"


def _threats(study: Study, design: Outcome, *, on_paper: bool) -> list[Sensitivity]:
    settings = study.settings(design.settings)
    open_ = [
        s
        for s in design.sensitivities
        if s.threat and (s.name in study.spreads or is_doubtful(settings[s.name]))
        if _is_on_paper(study.quantity(s.name)) == on_paper
    ]
    return sorted(open_, key=lambda s: (not study.quantity(s.name).measured_by, -s.threat, -s.size))


def _is_on_paper(quantity: Quantity) -> bool:
    if quantity.measured_by:
        return bool(_DOCUMENT.search(quantity.measured_by))
    return quantity.topic == "hardware"
