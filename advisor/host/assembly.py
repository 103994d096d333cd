"""A model with its slots filled: the one thing that the host evaluates."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from ..findings import EditStudy, Entry, Finding, Name
from ..sdk import Input, Model, Needs, OneOf, Quantity, Slot
from ..sdk.quantities import Value


@dataclass(frozen=True)
class Assembly:
    """A model, and the assemblies that fill its slots."""

    model: Model
    parts: Mapping[str, Assembly]

    def walk(self) -> Iterator[Assembly]:
        yield self
        for part in self.parts.values():
            yield from part.walk()

    @cached_property
    def slots(self) -> dict[str, Slot]:
        return {slot.name: slot for slot in self.model.slots}

    @cached_property
    def own_inputs(self) -> dict[str, Input]:
        return {declared.name: declared for declared in self.model.inputs}

    @cached_property
    def inputs(self) -> dict[str, Input]:
        """What a study may set. Where two models declare a name, the outer one wins."""
        found = dict(self.own_inputs)
        for name, part in self.parts.items():
            supplied = {quantity.name for quantity in self.slots[name].supplies}
            found |= {k: v for k, v in part.inputs.items() if k not in supplied and k not in found}
        for name, title in self.model.titles:
            if declared := found.get(name):
                found[name] = replace(declared, quantity=replace(declared.quantity, title=title))
        return found

    @cached_property
    def outputs(self) -> dict[str, Quantity]:
        return {quantity.name: quantity for quantity in self.model.outputs}

    @cached_property
    def rules(self) -> list[OneOf | Needs]:
        """The rules among the inputs that a study may set."""
        found = dict.fromkeys(rule for part in self.walk() for rule in part.model.rules)
        return [rule for rule in found if all(name in self.inputs for name in _members(rule))]

    def rivals(self, name: str) -> set[str]:
        """The inputs that would contradict this one."""
        return set(self._rivals.get(name, ()))

    @cached_property
    def _rivals(self) -> dict[str, set[str]]:
        found: dict[str, set[str]] = {}
        for group in (rule.names for rule in self.rules if isinstance(rule, OneOf)):
            for name in group:
                found.setdefault(name, set()).update(set(group) - {name})
        return found

    def defaults(self, given: Collection[str]) -> dict[str, Value]:
        """The defaults that apply beside the inputs that are given."""
        dropped = set(given).union(*(them for n, them in self._rivals.items() if n in given))
        return {
            name: declared.default
            for name, declared in self.inputs.items()
            if declared.default is not None and name not in dropped
        }

    def faults(self, given: Collection[str], file: str) -> list[Finding]:
        """What is missing from, or contradictory in, a set of given inputs."""
        have = {*given, *self.defaults(given)}
        needed: list[tuple[str, ...]] = [
            (name,)
            for name, declared in self.inputs.items()
            if declared.default is None and not declared.optional
        ]
        needed += [rule.names for rule in self.rules if isinstance(rule, OneOf) and rule.required]
        faults = [self._missing(names) for names in needed if have.isdisjoint(names)]
        sizes, duties = self.model.size_inputs, self.model.duty_inputs
        if sizes and have.isdisjoint((*sizes, *duties)):
            cure = "To have the machine sized instead, give a duty: {duties:or}."
            faults.append(self._missing(sizes).adding(cure, duties=[*map(Name, duties)]))
        for rule in self.rules:
            if isinstance(rule, Needs):
                if rule.name in given:
                    faults += [_needed(rule.name, name) for name in rule.others if name not in have]
            elif len(both := tuple(name for name in rule.names if name in given)) > 1:
                cause = "These inputs set the same thing and contradict each other."
                faults.append(
                    Finding("input.contradicts", cause, "Keep only one.", at=Entry("", both))
                )
        return [fault.located(file) for fault in faults]

    def _missing(self, names: tuple[str, ...]) -> Finding:
        return Finding(
            "input.missing",
            "{model} needs one of these inputs."
            if names[1:]
            else "{model} needs this input: {meaning}",
            "{fix}, or include a material that has it.",
            at=Entry("", names),
            model=Name(self.model.name),
            meaning=self.inputs[names[0]].quantity.meaning,
            fix=EditStudy("given", names[0]),
        )


def _needed(given: str, lacking: str) -> Finding:
    return Finding(
        "input.missing",
        "{given} needs {name} too.",
        "{fix}, or remove {given}.",
        at=Entry.of("", lacking),
        given=Name(given),
        name=Name(lacking),
        fix=EditStudy("given", lacking),
    )


def _members(rule: OneOf | Needs) -> tuple[str, ...]:
    return rule.names if isinstance(rule, OneOf) else (rule.name, *rule.others)
