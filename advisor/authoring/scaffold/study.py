"""The text of a new study: a bundled one where the model has one, else from its declarations."""

from __future__ import annotations

import json
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass

from ...errors import suggest
from ...files import decode
from ...findings import Entry, Finding, Name, RunCommand
from ...host.plant import Plant
from ...host.registry import Host
from ...host.slots import assemble
from ...sdk import Input, OneOf, Quantity
from ...sdk.quantities import Value
from ...study.documents import FORMAT, Document
from ...units.display import Display
from ..conformance import Kit
from ..conformance.examples import Example, Finder
from ..conformance.studies import readable_studies

_USUAL_MODEL = "filter_press"


@dataclass(frozen=True)
class Start:
    """A study's text, the command that takes it, and what its user has yet to do."""

    model: str
    text: str
    command: str
    to_do: list[Finding]


def start_study(host: Host, name: str, model: str | None) -> Start:
    studies = {study.file: study for study in readable_studies(host)}
    if model is None:
        model = name if name in studies or name.replace("-", "_") in host.models else _USUAL_MODEL
    asked, model = model, model if model in host.models else model.replace("-", "_")
    if model not in host.models and asked in studies:
        return _copy(studies[asked])
    if model not in host.models:
        cause = "There is no model and no built-in example named {name!r}."
        raise host.unknown(cause, asked, suggest(asked, [*host.models, *studies]))
    own = [study for study in studies.values() if study.data.get("model") == model]
    if own:
        return _copy(min(own, key=lambda study: study.file.replace("-", "_") != model))
    return _generated(host, name, model)


def _copy(study: Document) -> Start:
    text = decode(study.path.read_bytes()).replace("\r\n", "\n")
    cause = "The values are those of the built-in example {example}."
    to_do = [
        Finding("new.example", cause, "Replace them with your plant's data.", example=study.file)
    ]
    command = "run" if study.data.get("vary") else "evaluate"
    return Start(str(study.data.get("model")), text, command, to_do)


def _generated(host: Host, title: str, name: str) -> Start:
    machine = assemble(host, name, {})
    plant, finder = Plant.around(machine, host), Finder(machine, Kit(host).stock)
    design = finder.least()
    given = design or {}
    missing = (
        [] if design is not None else [" or ".join(f.entry.names) for f in machine.faults((), "")]
    )
    lines = [
        *_comment(machine.model.summary),
        *_comment(f"Give every number a unit. For details, run `advisor describe {name}`."),
        f"format = {FORMAT}",
        f"title = {_quoted(title)}",
        f"model = {_quoted(name)}",
        '# include = ["my-material.toml"]  # what `advisor fit` wrote; [given] overrides it',
        *_use(host, plant),
        "",
        "[given]  # What is fixed.",
    ]
    for key, value in given.items():
        quantity = machine.inputs[key].quantity
        lines += [
            *_about(plant, key),
            f"{key} = {_toml(quantity, value)}  # REPLACE: a placeholder",
        ]
    lines += [f"# FILL IN: {place}" for place in missing]
    for key, declared in plant.inputs.items():
        if key not in given:
            lines += ["", *_about(plant, key), _unset(declared)]
    lines += _search(plant, machine.defaults(given) | given)
    if given:
        lines += [
            "",
            "[origin]  # The report lists this. Remove each line as you replace its value.",
        ]
        lines += [f'{key} = {{ kind = "assumed", source = "a placeholder" }}' for key in given]
    cure = "Replace the placeholders of {names}."
    to_do = [Finding("new.placeholders", cure, names=[*map(Name, given)])] if given else []
    if design is None:
        cause = "No values were found that {model} computes: {why}"
        to_do = [
            *machine.faults((), ""),
            Finding("new.no_values", cause, model=name, why=finder.reason),
        ]
    cure, sections = "To search, fill in {sections:and}.", [Entry("vary"), Entry("objectives")]
    to_do.append(
        Finding("new.no_search", cure, "Then {run}.", sections=sections, run=RunCommand("run"))
    )
    return Start(name, "\n".join(lines) + "\n", "evaluate", to_do)


def _use(host: Host, plant: Plant) -> Iterator[str]:
    slots = {name: slot for part in plant.machine.walk() for name, slot in part.slots.items()}
    if slots:
        yield from ("", "[use]  # What fills each slot.")
    for name, slot in slots.items():
        fillers = ", ".join(model.name for model in host.models.values() if model.fills == name)
        yield f"# {name} = {_quoted(slot.default)}  # one of {fillers}"


def _about(plant: Plant, name: str) -> list[str]:
    quantity, rules = plant.inputs[name].quantity, plant.machine.rules
    rivals = [n for r in rules if isinstance(r, OneOf) and name in r.names for n in r.names]
    text = quantity.meaning
    if others := [other for other in dict.fromkeys(rivals) if other != name]:
        text += f" Not together with {', '.join(others)}."
    return _comment(text + (f" One of {', '.join(quantity.choices)}." if quantity.choices else ""))


def _unset(declared: Input) -> str:
    if declared.default is not None:
        value = _toml(declared.quantity, declared.default)
        return f"# {declared.name} = {value}  # the default, {declared.origin}"
    blank = _quoted(f"… {Display().unit(declared.quantity)}".strip())
    value = f"[{blank}, {blank}]" if declared.quantity.kind in ("table", "profile") else blank
    return f"# {declared.name} = {value}  # {'optional' if declared.optional else 'required'}"


def _search(plant: Plant, values: Example) -> Iterator[str]:
    """The sections of a search, with entries that show their form."""
    yield from ("", "[vary]  # What the advisor may choose. Move such an input here from [given].")
    for name, value in values.items():
        quantity = plant.inputs[name].quantity
        if quantity.kind == "real" and isinstance(value, float) and value > 0:
            ends = [
                end if quantity.possible.holds(end) else value for end in (value / 2, value * 2)
            ]
            low, high = (_toml(quantity, end) for end in ends)
            yield f"# {name} = {{ min = {low}, max = {high} }}"
            break
    yield from ("", "[objectives]  # What you want. Any output will do, given a direction.")
    yield from (f"# {name} = {{ weight = 1 }}" for name in plant.objectives)
    first = list(plant.outputs.values())[:1]
    yield from (
        f'# {q.name} = {{ direction = "minimize" }}'
        for q in first
        if q.name not in plant.objectives
    )
    yield from ("", "[limits]  # What every design must meet. Any output can be limited.")
    yield from (
        f"# {q.name} = {{ max = {_quoted(f'… {Display().unit(q)}'.strip())} }}" for q in first
    )
    yield from (
        "",
        "[baseline]  # Today's value of each varied input. Gains are stated against it.",
    )


def _toml(quantity: Quantity, value: Value) -> str:
    if isinstance(value, tuple):
        return f"[{', '.join(_toml(quantity, item) for item in value)}]"
    text = Display().text(quantity, value, 6)
    return _quoted(text) if isinstance(value, str) or " " in text else text


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _comment(text: str) -> list[str]:
    return textwrap.wrap(text, 98, initial_indent="# ", subsequent_indent="# ")
