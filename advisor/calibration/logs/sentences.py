"""A log's history in sentences: what happened, what to do, and how the log was read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...findings import Finding, paragraph, texts
from ...sdk import Quantity
from ...sdk.logs import Change
from ...units.display import Display
from .events import Event
from .history import FEWEST_PERIODS, History
from .recommendation import Recommendation
from .timeline import Timeline, timeline

#: Assumed: up to this share of a log may lack readings without a warning.
_UNSEEN = 0.2
#: Assumed: the advice names a side effect that takes up this share of what is allowed.
_NOTICEABLE = 0.1
_OPENINGS = {
    "step": "On {since}, the plant changed suddenly.",
    "drift": "From about {since} on, the plant changed gradually.",
    "sawtooth": "The plant gets gradually worse from one wash or replacement to the next.",
}


@dataclass(frozen=True)
class Account:
    """The sentences about one log."""

    history: History
    display: Display
    recommendation: Recommendation | None = None
    #: The labels of the results that the calibrated model follows poorly.
    poorly_fitted: tuple[str, ...] = ()

    @property
    def timeline(self) -> Timeline:
        return timeline(self.history)

    def quantity(self, name: str) -> Quantity:
        return self.history.seen.quantity(name)

    def _text(self, name: str, value: float | str | tuple[float, ...]) -> str:
        # In a sentence, "186 1/h" looks like one number.
        return self.display.text(self.quantity(name), value, 3).replace(" 1/h", " per hour")

    @property
    def caveat(self) -> Finding:
        return Finding(
            "log.tested_on_simulations",
            "The method of this diagnosis has been tested on simulated logs only, and not yet on "
            "real plants.",
            "Confirm a cause at the plant before you spend money on it."
            if self.history.events
            else "",
            "The model follows the {poor:and} poorly, so do not rely on what it predicts there."
            if self.poorly_fitted
            else "",
            poor=list(self.poorly_fitted),
        )

    @property
    def summary(self) -> list[Finding]:
        """What stands before the events: what the log cannot show, and changes of settings."""
        said = self.shortcomings
        if not (said or self.history.events):
            cause = "No fault was found in this log."
            limit = "A fault that was already there when the log began cannot be seen in it."
            said.append(Finding("log.no_event", cause, limit))
        return [*said, *map(self._changed_setting, self.history.changed_settings)]

    def _changed_setting(self, event: Event) -> Finding:
        return Finding(
            "log.changed_setting",
            "On {since}, there was {what}. {evidence}",
            "This is taken as intended. If nobody changed a setting, look for a fault.",
            since=self.history.clock.text(event.since),
            what=event.causes[0].label,
            evidence=paragraph(self.evidence(event)),
        )

    @property
    def diagnosis(self) -> list[Finding]:
        """All that happened, as one list."""
        own = ([self.headline(event), *self.evidence(event)] for event in self.history.events)
        return [*self.summary, *(finding for each in own for finding in each), self.caveat]

    @property
    def shortcomings(self) -> list[Finding]:
        history, operation = self.history, self.history.seen.operation
        said = [*operation.lacking]
        if history.unseen_share > _UNSEEN and not said:
            said.append(
                Finding(
                    "log.unseen",
                    "No fault could be sought in {share:.0f} % of the log, because readings are "
                    "missing or frozen there.",
                    "A useful log has {columns}.",
                    share=100 * history.unseen_share,
                    columns=history.seen.monitor.export,
                )
            )
        if not history.is_long_enough:
            cause = (
                "The log is too short to show when something changed. It gives {count} "
                "operating points, and {fewest} are needed."
            )
            said.append(
                Finding(
                    "log.too_short",
                    cause,
                    "Export a week or more, with {columns}.",
                    count=len(history.seen.means),
                    fewest=FEWEST_PERIODS,
                    columns=history.seen.monitor.export,
                )
            )
        return said

    def headline(self, event: Event) -> Finding:
        clock = self.history.clock
        fields: dict[str, Any] = {"since": clock.text(event.since)}
        if event.stuck:
            text, fields["name"] = (
                "On {since}, the sensor for the {name} froze.",
                self._stuck(event),
            )
        else:
            text = _OPENINGS[event.change.shape if event.change else "step"]
            fields["causes"] = [cause.label for cause in event.causes]
            if event.cause:
                text += " The most likely cause is {causes}."
            elif event.causes:
                text += " The log cannot show whether the cause is {causes:or}."
            else:
                text += " None of the usual causes explains the change."
        if event.until is not None:
            text, fields["until"] = f"{text} This ended on {{until}}.", clock.text(event.until)
        return Finding(f"event.{event.name}", text, **fields)

    def _stuck(self, event: Event) -> str:
        return self.quantity(event.stuck[0]).label if event.stuck else ""

    def evidence(self, event: Event) -> list[Finding]:
        if event.change:
            sources = (cause.evidence for cause in event.causes if cause.evidence)
            own = (found for source in sources for found in source(event.change))
            return list(dict.fromkeys([*self._shifts(event.change), *own]))
        assert event.stuck
        name, value, rows = event.stuck
        cause = (
            "The {name} is exactly {value} in {rows} successive readings, although it otherwise "
            "varies. Those readings are not used."
        )
        value_text = self.display.text(self.quantity(name), value)
        return [
            Finding("evidence.frozen", cause, name=self._stuck(event), value=value_text, rows=rows)
        ]

    def _shifts(self, change: Change) -> Iterator[Finding]:
        cause = "At the same load and settings, the {name} {verb} from {expected} to {measured}."
        if change.shape == "sawtooth":
            cause = "In that time, the {name} {verb} from {expected} to {measured}."
        for name, shift in change.shifts.items():
            if shift.notable:
                # A signal that falls to nothing is raised to a floor for the search.
                mean = float(np.nanmean(change.after[name]))
                verbs = ("falls", "rises") if change.shape == "sawtooth" else ("fell", "rose")
                yield Finding(
                    "evidence.shift",
                    cause,
                    name=self.quantity(name).label,
                    verb=verbs[shift.size > 0],
                    expected=self._text(name, shift.expected),
                    measured=self._text(
                        name, mean if mean < shift.measured / 2 else shift.measured
                    ),
                )
        small = (n for n, s in change.shifts.items() if abs(s.size) < s.least / 2 < np.inf)
        if steady := [f"the {self.quantity(name).label}" for name in small]:
            yield Finding("evidence.steady", "There is little change in {names:and}.", names=steady)

    def cost(self, event: Event) -> list[Finding]:
        cost = self.history.seen.monitor.cost
        return [*cost(event.change)] if cost and event.change else []

    @property
    def steps(self) -> list[str]:
        """What to do: repairs, checks, what a new state asks, what has ended, and settings."""
        lasting = self.history.lasting
        lasting.sort(key=lambda event: (not event.is_fault, event.cause is not None))
        lasting.sort(key=lambda event: not (event.is_fault and event.cause))
        steps = [step for event in lasting for step in self._actions(event)]
        steps += [self._follow_up(e) for e in self.history.events if e.until is not None]
        return [*filter(None, [*steps, paragraph(self._settings()), paragraph(self._doubts())])]

    def _follow_up(self, event: Event) -> str:
        """For an event that has ended."""
        cause = "Find out what happened on {since}, so that it does not happen again."
        if event.cause:
            cause += " It was most likely {it}. If it returns: {how}"
        advice = Finding(
            "advice.ended",
            cause,
            since=self.history.clock.text(event.since),
            it=event.cause.label if event.cause else "",
            how=event.cause.check if event.cause else "",
        )
        return paragraph([advice, *self.cost(event)])

    def _actions(self, event: Event) -> Iterator[str]:
        if event.cause:
            yield paragraph(
                [*filter(None, (event.cause.remedy, event.cause.check)), *self.cost(event)]
            )
            return
        cause = "Find the cause of the change that began on {since}"
        cause += "." if event.is_state else ", before you change any setting."
        since = self.history.clock.text(event.since)
        yield paragraph([Finding("advice.find_cause", cause, since=since), *self.cost(event)])
        for each in event.causes:
            yield str(
                Finding("advice.check", "To test for {it}: {how}", it=each.label, how=each.check)
            )
        if not event.causes:
            yield str(
                Finding("advice.ask", "Check the sensors, and ask what was done at that time.")
            )

    @property
    def _needs_repair(self) -> bool:
        return any(event.is_fault for event in self.history.lasting)

    @property
    def _new_states(self) -> list[str]:
        """The lasting causes that the calibration takes as given. It models a sawtooth."""
        labels = (
            event.causes[0].label
            for event in self.history.lasting
            if event.is_state and event.change and event.change.shape != "sawtooth"
        )
        return list(dict.fromkeys(labels))

    def _settings(self) -> Iterator[Finding]:
        if (found := self.recommendation) is None:
            if self.history.allows_advice and self.history.seen.operation.choices:
                yield Finding(
                    "advice.no_settings",
                    "No settings are proposed, because the calibrated model does not follow this "
                    "log well enough.",
                    "Check the machine's size in the study, and the unit of each column.",
                )
            return
        when = "After the repair, " if self._needs_repair else ""
        goals = [f"the {goal.quantity.label}" for goal in found.goals]
        if found.breaches:
            cause = "The present settings do not meet your limits. {what}"
            yield Finding("advice.breach", cause, what=paragraph(found.breaches))
        if found.trial is None:
            ranges = [
                f"the {v.quantity.label} from {self._text(v.name, v.levels[0])} to "
                f"{self._text(v.name, v.levels[-1])}"
                for v in found.variables
            ]
            code, cause = "advice.keep", f"{when}keep" if when else "Keep"
            cause += " the present settings. No others give a clear gain in {goals:or}."
            if found.breaches:
                code = "advice.no_way"
                cause = (
                    "No moderate change of the settings was found that meets them reliably. To "
                    "try larger changes, widen the ranges and limits of the calibrated study."
                )
            tried = "The search tried {ranges:and}."
            yield Finding(code, cause, tried, goals=goals, ranges=ranges)
            yield from self._caveats()
            return
        changes = [
            f"the {self.quantity(name).label} from {self._text(name, found.now[name])} "
            f"to {self._text(name, value)}"
            for name, value in found.trial.settings.items()
            if value != found.now[name]
        ]
        yield Finding(
            "advice.settings",
            (f"{when}change" if when else "Change")
            + " {changes:and}, to "
            + ("meet the limits." if found.breaches else "improve {goals:or}."),
            "The plant has not run like that, so change in small steps and compare with the table.",
            changes=changes,
            goals=goals,
        )
        yield from self._side_effects(found)
        yield from self._caveats()

    def _caveats(self) -> Iterator[Finding]:
        if any(not event.cause for event in self.history.lasting):
            yield Finding(
                "advice.either_cause",
                "This advice is for the plant as it runs now, with the cause still unknown.",
                "Once you have removed the cause, calibrate again on a new log.",
            )
        elif states := self._new_states:
            yield Finding(
                "advice.new_state",
                "This advice is for the plant as it runs now, with {states:and}.",
                "If that changes again, calibrate on a new log before you follow it.",
                states=states,
            )
        yield from self.history.seen.operation.caveats

    def _doubts(self) -> Iterator[Finding]:
        if self.recommendation and self.recommendation.doubts:
            yield Finding(
                "advice.doubts",
                "Check the sizes of the machine's parts in your study, because the model expects "
                "trouble that is not a finding from your log: {what}",
                "The advice above does not make that worse. But a search with the calibrated "
                "study treats it as a broken limit, and may find no design.",
                what=paragraph(self.recommendation.doubts),
            )

    def _side_effects(self, found: Recommendation) -> Iterator[Finding]:
        for name, most in found.held.items():
            change = found.effects[name].new - found.effects[name].now
            if change / most > _NOTICEABLE:
                yield Finding(
                    "advice.side_effect",
                    "Expect the {name} to {verb} by about {change} (it was allowed to {verb} by "
                    "{most}).",
                    name=self.quantity(name).label,
                    verb="rise" if most > 0 else "fall",
                    change=self._difference(name, change),
                    most=self._difference(name, most),
                )

    def _difference(self, name: str, size: float) -> str:
        quantity = self.quantity(name)
        number, unit = (
            f"{abs(size) / self.display.scale(quantity):.2g}",
            self.display.unit(quantity),
        )
        if unit == "%":
            unit = "percentage point" if number == "1" else "percentage points"
        return f"{float(number):g} {unit}".strip()

    @property
    def settings_table(self) -> list[list[str]]:
        found, display = self.recommendation, self.display
        if found is None or found.trial is None:
            return []
        rows = [
            [
                "",
                "Without the fault" if self._needs_repair else "Now",
                "Recommended",
                "Change (90 % range)",
            ]
        ]
        for name, value in found.trial.settings.items():
            quantity = self.quantity(name)
            now = display.bare(quantity, found.now[name], 3)
            rows.append([display.label(quantity), now, display.bare(quantity, value, 3), ""])
        for name, effect in found.effects.items():
            if np.allclose([effect.low, effect.high], 0, atol=1e-4 * abs(effect.now)):
                continue
            quantity, scale = self.quantity(name), display.scale(self.quantity(name))
            mean, low, high = (
                f"{float(f'{difference / scale:.2g}'):+g}"
                for difference in (effect.new - effect.now, effect.low, effect.high)
            )
            ends = (display.bare(quantity, value, 3) for value in (effect.now, effect.new))
            rows.append([display.label(quantity), *ends, f"{mean} ({low} to {high})"])
        chance = f"{100 * min(found.trial.chance, 0.95):.0f} %"
        rows.append(["probability of meeting all limits", "", chance, ""])
        return [[name[:1].upper() + name[1:], *cells] for name, *cells in rows]

    @property
    def reading(self) -> list[Finding]:
        """How the log was understood, and what was calibrated on."""
        history, seen = self.history, self.history.seen
        said = [*seen.operation.notes]
        if idle := history.rows_read - len(seen.rows):
            cause = (
                "{idle} of {all} readings are left out, because the plant stood still or "
                "started up."
            )
            said.append(Finding("log.stops", cause, idle=idle, all=history.rows_read))
        if seen.is_averaged:
            cause = (
                "The readings are averaged in groups of {size}, which gives {count} operating "
                "points."
            )
            said.append(Finding("log.averaged", cause, size=seen.starts[1], count=len(seen.means)))
        return [*said, self._calibrated_on()]

    def _calibrated_on(self) -> Finding:
        history = self.history
        first, last = map(history.clock.text, history.seen.means.times[history.used][[0, -1]])
        cause = "The model is calibrated on the readings from {first} to {last}."
        if any(event.is_fault and event.periods.any() for event in history.events):
            cause += " Readings with a fault are left out."
        if history.course.ages is not None:
            cause += " The model shows the plant as it was at the end of that time."
        return Finding("log.calibrated_on", cause, first=first, last=last)

    def as_json(self, event: Event) -> dict[str, Any]:
        moment, shifts = self.history.clock.moment, event.change.shifts if event.change else {}
        return {
            "cause": event.name,
            "since": moment(event.since).isoformat(),
            "until": None if event.until is None else moment(event.until).isoformat(),
            "shape": event.change.shape if event.change else "frozen",
            "text": str(self.headline(event)),
            "evidence": paragraph(self.evidence(event)),
            "changes": {
                name: {"expected": shift.expected, "measured": shift.measured}
                for name, shift in shifts.items()
                if shift.notable
            },
            "candidates": [{"cause": cause.name, "check": cause.check} for cause in event.causes],
            "cost": texts(self.cost(event)),
        }
