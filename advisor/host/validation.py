"""Mistakes in declarations that would crash a run or misread a number. They bar a plugin."""

from __future__ import annotations

import re
import traceback
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from numbers import Real
from typing import get_args, get_type_hints

from ..errors import InputError
from ..sdk import Input, Margin, Model, ModelError, Needs, Objective, OneOf, Quantity, Range, Slot

_MEMBERS: dict[str, tuple[type, ...]] = {
    "inputs": (Input,),
    "outputs": (Quantity,),
    "rules": (OneOf, Needs),
    "slots": (Slot,),
    "margins": (Margin,),
    "errors": (ModelError,),
    "headline": (str,),
    "assumptions": (str,),
    "references": (str,),
}
_KINDS = get_args(get_type_hints(Quantity)["kind"])


class UnusableError(Exception):
    """A plugin that loads but cannot be used."""


def explain(error: BaseException, home: str) -> str:
    """An exception, with the last line that it passed in a file with `home` in its path."""
    text = f"{type(error).__name__}: {error}"
    frames = [f for f in traceback.extract_tb(error.__traceback__) if home in f.filename]
    if isinstance(error, SyntaxError) and home in (error.filename or ""):
        return f"{place(error.filename or '', error.lineno)}: SyntaxError: {error.msg}"
    return f"{place(frames[-1].filename, frames[-1].lineno)}: {text}" if frames else text


def place(file: str, line: int | None) -> str:
    name = file.replace("\\", "/").rpartition("/")[2]
    return f"line {line} of {name}"


def quantities(model: Model) -> list[Quantity]:
    """All that a model reads, returns or exchanges with its slots."""
    exchanged = [quantity for slot in model.slots for quantity in (*slot.supplies, *slot.returns)]
    return [*(declared.quantity for declared in model.inputs), *model.outputs, *exchanged]


def problems(declared: Model | Objective) -> list[str]:
    """What is malformed in a declaration, a sentence each."""
    model = declared.model if isinstance(declared, Objective) else declared
    if not isinstance(model, Model):
        return [f"An Objective holds {type(model).__name__}, not a Model."]
    found = list(_wrong_types(model)) or list(_wrong_names(model))
    if isinstance(declared, Objective) and declared.direction not in ("maximize", "minimize"):
        found.append('Its direction must be "maximize" or "minimize".')
    return [f"{model.name}: {problem}" for problem in found]


def _wrong_types(model: Model) -> Iterator[str]:
    if not isinstance(model.summary, str) or not callable(model.function):
        yield "A Model takes a name, a summary and a function, in this order."
    for field, kinds in _MEMBERS.items():
        if not _all_of(getattr(model, field), kinds):
            wanted = " or ".join(kind.__name__ for kind in kinds)
            yield f"{field} must be a tuple of {wanted}. A tuple of one needs a comma, as in (x,)."
            return
    if not _all_of(quantities(model), (Quantity,)):
        yield "Inputs and slots take a Quantity, not a name. For the glossary's, write term(name)."


def _all_of(items: object, kinds: tuple[type, ...]) -> bool:
    return isinstance(items, tuple | list) and all(isinstance(item, kinds) for item in items)


def _wrong_names(model: Model) -> Iterator[str]:
    if not isinstance(model.name, str) or not model.name:
        yield "Its name must be text."
    if not model.outputs:
        yield "It has no outputs."
    outputs = [quantity.name for quantity in model.outputs]
    for role, names in (("input", [i.name for i in model.inputs]), ("output", outputs)):
        twice = [name for name, count in Counter(names).items() if count > 1]
        yield from (f"It declares the {role} {name} twice." for name in twice)
    for role, names in (
        ("margin", [m.output for m in model.margins]),
        ("void figure", [name for margin in model.margins for name in margin.voids]),
        ("headline", list(model.headline)),
        ("limited figure", [name for pair in model.also_limited for name in pair]),
    ):
        yield from (f"Its {role} {name} is no output." for name in names if name not in outputs)
    if not all(_all_of(pair, (str,)) and len(pair) == 2 for pair in model.titles):
        yield "Each of its titles must be a pair of an input's name and a title."
    for phrase in model.instructions:
        if not re.fullmatch(r"([^{}]*\{\w+\})+[^{}]*", str(phrase)):
            yield f"Its instruction {phrase!r} must name inputs in braces, and use no other braces."
    yield from (
        f"The margin {m.output} needs a scale above 0." for m in model.margins if m.scale <= 0
    )
    for error in model.errors:
        named = _all_of(error.names, (str,)) and _values(model) & {*error.names}
        if not named or not error.size >= 0:
            yield f"The error of {error.names} needs a tuple of its outputs or inputs, and a size."
    for quantity in quantities(model):
        if quantity.kind not in _KINDS or (quantity.kind == "choice") != bool(quantity.choices):
            yield f"{quantity.name} needs a kind from {_KINDS}, and choices only if it is a choice."
        if not isinstance(quantity.possible, Range):
            yield f"What is possible for {quantity.name} must be a Range."
    for declared in model.inputs:
        kind = declared.quantity.kind
        wanted = {"choice": str, "table": tuple, "profile": tuple}.get(kind, Real)
        if declared.default is not None and not isinstance(declared.default, wanted):
            shape = "a number in SI" if wanted is Real else f"a {wanted.__name__}"
            yield f"The default of {declared.name} must be {shape}, not {declared.default!r}."
        if not isinstance(declared.tested, Range | None):
            yield f"What was tested of {declared.name} must be a Range."


def hidden(new: Objective, earlier: Sequence[Objective], machines: Sequence[Model]) -> list[str]:
    """Why an objective would never be used, or would replace a value of a machine."""
    rated = [machine for machine in machines if _rates(new, machine)]
    rivals = [objective for objective in earlier if objective.name == new.name]
    clash = f"its objective {new.name} has the same name as"
    if rated and all(any(_rates(rival, machine) for rival in rivals) for machine in rated):
        return [f"{clash} one that already rates {rated[0].name}. Rename it."]
    if any(declared.name == new.name for declared in new.model.inputs):
        return []
    return [f"{clash} a value of {m.name}. Rename it." for m in rated if new.name in _values(m)][:1]


def _values(model: Model) -> set[str]:
    return {i.name for i in model.inputs} | {quantity.name for quantity in model.outputs}


def _rates(objective: Objective, machine: Model) -> bool:
    needs = {i.name for i in objective.model.inputs if i.default is None and not i.optional}
    return needs <= _values(machine)


def unit_problems(declared: Model | Objective, glossary: Mapping[str, Quantity]) -> list[str]:
    """Units that are unknown or not SI, or in which a machine's value would be misread."""
    model = declared.model if isinstance(declared, Objective) else declared
    own = [q for q in dict.fromkeys(quantities(model)) if q != glossary.get(q.name)]
    handed = model.inputs if model.fills or model is not declared else ()
    found = [problem for quantity in own if (problem := _unit_problem(quantity))]
    found = found or unit_clashes([i.quantity for i in handed], glossary, "the glossary")
    return [f"{model.name}: {problem}" for problem in found]


def unit_clashes(mine: Sequence[Quantity], theirs: Mapping[str, Quantity], whose: str) -> list[str]:
    from ..units.conversion import same_unit

    return [
        f"{q.name} is in {q.unit} here and in {theirs[q.name].unit} in {whose}. "
        "Use that unit, or another name."
        for q in mine
        if q.name in theirs
        and q.unit != theirs[q.name].unit
        and not same_unit(q.unit, theirs[q.name].unit)
    ]


def _unit_problem(quantity: Quantity) -> str:
    from ..units.conversion import declared_conversion, same_unit
    from ..units.si import si_unit

    try:
        if not same_unit(quantity.unit, si := si_unit(quantity.unit)):
            cure = f'Declare "{si}" with display="{quantity.unit}", and compute in {si}.'
            return f"{quantity.name} is in {quantity.unit}, which is not SI. {cure}"
        declared_conversion(quantity.display or quantity.unit, quantity)
    except InputError as error:
        return f"{quantity.name}: {error}"
    return ""
