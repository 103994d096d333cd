"""What to check before acting on a design."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ...findings import Finding, RunCommand
from ...rating.risk import Risk
from ...sdk import Quantity
from ...study import Study
from ...study.evidence import ERROR
from ..assessment import Assessment, Outcome, Sensitivity
from ..operating_window import magnitude
from ..risks import main_risks, main_source, source_of_risk
from ..sensitivity import is_assumed
from ..wording import limit_text
from .sections import Section, misses_only_probability

NEXT_STEPS = "What to check first"
#: An objective whose range is wider than this share of its value deserves a measurement.
_WIDE = 0.2
#: Assumed: any operating condition of a plant drifts by this share.
_DRIFT = 0.05


def next_steps(assessment: Assessment, design: Outcome) -> Section:
    study = assessment.study
    is_broken = design.breaches and not misses_only_probability(design)
    sampled = _sources(study, design, design.risk) if design.risk and not is_broken else {}
    measurements = list(_measurements(study, sampled)) or list(_assumption(study, design))
    steps = [*lab_plans(study), *_tests(design), *measurements]
    if not steps and assessment.designs and assessment.search:
        cause = "Confirm the results in a plant or pilot test."
        cure = "To correct the model with what you measure, {fix}."
        steps = [Finding("advice.confirm", cause, cure, fix=RunCommand("calibrate"))]
    return Section(NEXT_STEPS, steps)


def lab_plans(study: Study) -> list[Finding]:
    """How to test each material of which only typical values are known."""
    return [finding for finding in study.misfits if finding.code == "material.typical"]


def _tests(design: Outcome) -> Iterator[Finding]:
    """One test for each material that the design takes beyond its data."""
    beyond = [each.fields for each in design.untested]
    for material in dict.fromkeys(fields["material"] for fields in beyond):
        own = [fields for fields in beyond if fields["material"] == material]
        yield Finding(
            "advice.test",
            "Run one test with {values:and}.",
            "The tests of {material} had {ranges:and}.",
            values=[f"the {fields['label']} at {fields['value']}" for fields in own],
            material=material,
            ranges=[f"the {fields['label']} at {fields['tested']}" for fields in own],
        )


def _sources(study: Study, design: Outcome, risk: Risk) -> dict[str, list[str]]:
    """The main source of the main risk and of the least certain objective, with what it affects."""
    found = [
        (source_of_risk(study, risk, limit), limit.quantity.label)
        for limit in list(main_risks(study, risk))[:1]
    ]
    model = study.plant.machine.model
    widths = {
        name: (ends[1] - ends[0]) / (max(map(abs, ends)) or 1)
        for name in [goal.name for goal in study.goals] or model.headline
        if (ends := risk.ranges.get(name)) and name in design
    }
    if widths and widths[name := max(widths, key=lambda name: widths[name])] > _WIDE:
        label = study.quantity(name).label
        label = next((other for _, other in found if other.startswith(label)), label)
        found.append((main_source(study, risk, risk.figures[name]), label))
    return {
        source: list(dict.fromkeys(label for other, label in found if other == source))
        for source, _ in found
        if source
    }


def _confirm(study: Study, name: str) -> str:
    quantity = _measured_in_a_slot(study, name) or study.quantity(name)
    how = f" by {quantity.measured_by}" if quantity.measured_by else ""
    return f"Confirm the {quantity.label}{how}."


def _measured_in_a_slot(study: Study, name: str) -> Quantity | None:
    """An output of a step that the machine does not pass on, if a test can measure it."""
    found = (part.outputs.get(name) for part in study.plant.machine.walk())
    return next((quantity for quantity in found if quantity and quantity.measured_by), None)


def _measurements(study: Study, sources: dict[str, list[str]]) -> Iterator[Finding]:
    """One step for each uncertain input, and one plant test for all of the models' own errors."""
    in_plant: list[str] = []
    for source, affected in sources.items():
        name = source.removeprefix(ERROR)
        quantity = study.plant.quantities.get(name) or _measured_in_a_slot(study, name)
        if name != source and not (quantity and quantity.measured_by):
            in_plant += [quantity.label] if quantity else affected
            continue
        cause = "It is the largest source of uncertainty in {affected:and}."
        if quantity and affected == [quantity.label]:
            cause = "The model is uncertain about this value."
        order, affected = _confirm(study, name), [f"the {label}" for label in affected]
        yield Finding("advice.measure", "{order}", cause, name=name, order=order, affected=affected)
    if in_plant:
        yield Finding(
            "advice.plant_test",
            "Measure the {labels:and} in a plant or pilot test.",
            "Here the model itself is uncertain, so better input data would not be enough.",
            labels=list(dict.fromkeys(in_plant)),
        )


def _assumption(study: Study, design: Outcome) -> Iterator[Finding]:
    """The uncertain or assumed input that could most change whether the limits are met."""
    settings = study.settings(design.settings)
    broken = {breach.fields.get("key") for breach in design.breaches}
    open_ = [
        effect
        for effect in design.sensitivities
        if ({key for key, _ in effect.cures} >= broken if broken else effect.breaks)
        if effect.name in study.spreads or is_assumed(settings[effect.name])
    ]
    open_.sort(key=lambda effect: not study.quantity(effect.name).measured_by)
    for effect in open_[:1]:
        quantity = study.quantity(effect.name)
        yield Finding(
            "advice.measure",
            "{order} The calculation assumes {assumed}.",
            "{crossing}",
            name=effect.name,
            order=_confirm(study, effect.name),
            assumed=study.display.text(quantity, settings[effect.name].value, 3),
            crossing=crossing(study, design, effect, cured=bool(broken)),
        )


def near_edge(study: Study, design: Outcome) -> Sensitivity | None:
    """The operating condition with no spread that would break a limit if it drifted a little.

    A duty is left out. It sizes the machine, so another duty would mean another machine.
    """

    def drift(effect: Sensitivity) -> float:
        own = design.number(effect.name)
        return min(abs(x - own) for _, x in effect.breaks) / magnitude(study, effect.name, own)

    if design.breaches or not design.risk:
        return None
    others = {*study.spreads, *study.plant.machine.model.duty_inputs}
    fixed = (x for x in design.sensitivities if x.breaks and x.name not in others)
    near = (x for x in fixed if study.quantity(x.name).role == "condition" and drift(x) < _DRIFT)
    return min(near, key=drift, default=None)


def about_assumption(study: Study, design: Outcome, effect: Sensitivity) -> dict[str, Any]:
    """The fields of a sentence on an input's assumed value, and on where it crosses a limit."""
    quantity = study.quantity(effect.name)
    return {
        "label": quantity.label,
        "assumed": study.display.text(quantity, design.inputs[effect.name], 3),
        "crossing": crossing(study, design, effect, cured=False),
    }


def crossing(study: Study, design: Outcome, effect: Sensitivity, *, cured: bool) -> Finding:
    """From which value of an input on a limit breaks or, if `cured`, the broken limits are met."""
    own = design.number(effect.name)
    pick = max if cured else min
    key, value = pick(effect.cures if cured else effect.breaks, key=lambda x: abs(x[1] - own))
    side = "above" if value > own else "below"
    return Finding(
        "advice.crossing",
        "If the true value is {side} about {value}, the design already meets its limits. That is "
        "no reason to change this value in the plant."
        if cured
        else "{side} about {value}, the design would {outcome}.",
        side=side if cured else side.capitalize(),
        value=study.display.text(study.quantity(effect.name), value, 3),
        outcome="meet its limits" if cured else f"break {limit_text(study, key)}",
    )
