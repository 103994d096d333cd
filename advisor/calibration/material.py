"""A posterior as a material file, and a copy of the study that uses it."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any

import numpy as np

from ..errors import printable
from ..files import decode
from ..sdk import Array, Quantity
from ..study import Study
from ..study.documents import FORMAT
from ..study.values import starting_values
from ..units.display import Display, figure
from .failure import worsened
from .logs.search import add_search
from .logs.sentences import Account
from .posterior import POOR, Posterior


def material_data(posterior: Posterior, display: Display) -> dict[str, Any]:
    problem, rows = posterior.problem, int((~posterior.outliers).sum())
    source = printable(
        f"{rows} rows of {', '.join(Path(f).name for f in problem.records.dataset.files)}"
    )

    def text(quantity: Quantity, value: float, digits: int = 6) -> str | float:
        shown = display.text(quantity, value, digits)
        return shown if display.unit(quantity) else float(shown)

    given, spreads, normals = {}, dict[str, object](), dict[str, Array]()
    for index, unknown in enumerate(problem.unknowns):
        name, quantity, drawn = unknown.name, unknown.quantity, posterior.draws[:, index]
        if quantity is None:
            normals[name] = drawn
            continue
        best, values = unknown.value(posterior.best[[index]]).item(), unknown.value(drawn)
        by_ratio = unknown.axis.kind == "log"
        apart = np.log(values / best) if by_ratio else values - best
        size = float(np.sqrt(np.mean(apart**2))) or 1e-9
        sd = f"{figure(size / display.scale(quantity), 4)} {display.unit(quantity)}".strip()
        spreads[name] = f"{figure(100 * size, 4)} %" if by_ratio else {"sd": sd}
        normals[name] = apart / size
        if posterior.chosen[index]:
            given[name] = text(quantity, best)
    correlation = np.corrcoef([normals[name] + 1e-12 * np.arange(len(drawn)) for name in spreads])
    quantities = problem.study.plant.quantities
    fitted = list(given)
    settings = problem.study.settings(problem.base)
    inactive = problem.study.plant.inactive({name: s.value for name, s in settings.items()})
    for name, setting in settings.items():
        declared = problem.study.plant.inputs[name]
        follows = declared.derive and declared.default is None and name not in problem.study.given
        if follows and name not in {*given, *inactive} and isinstance(setting.value, float):
            given[name] = text(declared.quantity, setting.value)  # the fit holds for this value
    miss = max(posterior.misses(posterior.unseen).values())
    misfit = {
        "size": "0 %",
        "source": f"Its error is {100 * miss:.0f} % when each row is predicted from the others.",
    }
    if worse := [quantities[name].label for name in worsened(posterior)]:
        misfit["source"] = f"It predicts the {' and the '.join(worse)} worse than before."
    return {
        "format": FORMAT,
        "title": f"Calibration of {problem.study.plant.machine.model.name} on {source}",
        "calibrated_on": problem.study.plant.machine.model.name,
        **({"misfit": misfit} if miss > POOR or worse else {}),
        "given": given,
        "origin": {name: {"kind": "fitted", "source": source} for name in fitted},
        "started_from": starting_values(problem.study.given),
        "tested": {
            name: {
                "min": text(quantities[name], span.low, 10),
                "max": text(quantities[name], span.high, 10),
            }
            for name, span in posterior.tested.items()
        },
        "error": {
            name: {"size": f"{figure(100 * size, 3)} %", "source": f"{source}, left out in turn"}
            for name, size in posterior.errors.items()
        },
        "spread": spreads,
        "correlation": {
            "names": list(spreads),
            "matrix": np.atleast_2d(correlation).round(4).tolist(),
        },
        "draws": {
            "names": list(normals),
            "rows": np.column_stack(list(normals.values())).round(3).tolist(),
        },
    }


def material_text(data: dict[str, Any]) -> str:
    import tomlkit

    document = tomlkit.document()
    for key, section in data.items():
        if not isinstance(section, dict):
            document[key] = section
            continue
        table = tomlkit.table()
        for name, value in section.items():
            if isinstance(value, dict):
                table[name] = tomlkit.inline_table()
                table[name].update(value)
            elif name in ("matrix", "rows"):
                table[name] = tomlkit.array().multiline(True)
                table[name].extend(value)
            else:
                table[name] = value
        document[key] = table
    return tomlkit.dumps(document)


def study_text(study: Study, material: Path, account: Account | None) -> str:
    """The study with its comments, for the folder of the material, and calibrated by it."""
    import tomlkit

    text = decode(study.path.read_bytes()).replace("\u00a0", " ")
    document = tomlkit.parse(text.rpartition("\n# advisor fit ")[0] or text)

    def from_here(name: str) -> str:
        file = study.path.parent / name.replace("\\", "/")
        is_own = file.is_file() and study.path.parent not in study.host.folders
        return Path(os.path.relpath(file, material.parent)).as_posix() if is_own else name

    names = document.get("include", [])
    names = [str(name) for name in ([names] if isinstance(names, str) else names)]
    if (moved := list(map(from_here, names))) != names:
        document["include"] = moved
    document["calibration"] = material.name
    document.pop("after_calibration", None)
    for name, raw in study.source.fixed.items():
        for section in ("vary", "baseline", "given"):
            for gone in study.displaced([name]) & document.get(section, {}).keys():
                del document[section][gone]
        document.setdefault("given", {})[name] = raw
    if account:
        add_search(document, study, account)
    return tomlkit.dumps(document)
