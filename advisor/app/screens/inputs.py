"""The study's form."""

from __future__ import annotations

from contextlib import suppress

from ...advice.wording import listing
from ...errors import InputError, refusal
from ...study.documents import Document, bundled, read
from ..editing import folder, variations
from ..editing.adoption import make_way, override_calibration
from ..editing.editor import Editor
from ..editing.entries import around, as_entry, as_text, entry_of, is_sound
from ..editing.forms import Box, Form
from ..editing.study_file import StudyFile
from ..errors import messages
from ..workspace import Posted, View, Workspace

_SECTIONS = ("given", "vary", "baseline", "objectives", "limits", "use", "risk", "spread", "cases")


def show(workspace: Workspace, file: StudyFile) -> View:
    view = {"text": file.text}
    try:
        form = Form(file)
    except InputError as error:
        return view | {"reasons": messages(error)}
    return view | {
        "form": form,
        "cases": variations.cases(form),
        "spreads": variations.spreads(form),
        "inherited_spreads": variations.inherited_spreads(form),
        "margins": [limit for limit in form.study.limits if limit.broken],
        "title": Box("", "title", text=as_text(file.data.get("title"))),
        "chance": Box("risk", "chance", "", as_text(file.section("risk").get("chance")), "%"),
        "chance_errors": form.errors("risk", ""),
        "includes": file.includes,
        "calibration": file.data.get("calibration"),
        "materials": {n: str(d.data.get("title", n)) for n, d in _materials(form).items()},
        "library": bundled(workspace.host, "materials"),
        "unplaced": form.unplaced(),
    }


def _materials(form: Form) -> dict[str, Document]:
    """Each material that has mostly values for this model, by its name."""
    found = {path.name: document for path, document in folder.toml_files().items()}
    for name, path in bundled(form.file.host, "materials").items():
        with suppress(InputError):
            found[name] = read(path, name)
    return {
        name: document
        for name, document in found.items()
        if document and not {"model", "draws"} & document.data.keys()
        if isinstance(given := document.data.get("given"), dict)
        if 2 * len(given.keys() & form.plant.inputs.keys()) > len(given)
    }


def _changed_meanwhile(now: str) -> InputError:
    cause = "Another tab or program has changed this{now}, so your entry was not saved."
    return refusal(
        "entry.changed_meanwhile",
        cause,
        "Enter your value again to overwrite that change.",
        now=now,
    )


def _enter(workspace: Workspace, file: StudyFile, posted: Posted) -> str:
    """Write one box into the study, even a faulty one: the form then shows the fault there."""
    section, name, part, text = (
        posted.get(key, "") for key in ("section", "name", "part", "value")
    )
    if section not in _SECTIONS and (section, name) != ("", "title"):
        raise refusal(
            "entry.unknown", "The form has no such section.", "Reload the page.", at=section
        )
    form = Form(file)
    quantity = form.plant.quantities.get(part if section == "cases" else name)
    listed = part == "list" or bool(quantity and quantity.kind in ("table", "profile"))
    is_word = not section or (quantity and quantity.choices and not listed)
    entry = text or None if is_word else as_entry(text, posted.get("unit", ""), listed=listed)
    with file.noting() as notes:
        if "unit" in posted:
            notes.setdefault("box_units", {})[Box(section, name, part).id] = posted["unit"]
        if section == "given":  # so that no field moves while it is being filled in
            notes.setdefault("asked", list(file.section("given")))
    with file.editing() as editor:
        old = editor.get(section, name)
        if part and part != "list":
            parts = dict(old) if isinstance(old, dict) else {}
            parts = variations.spread_parts(old) if section == "spread" else parts
            old, parts[part] = parts.get(part), entry
            parts = {key: value for key, value in parts.items() if value is not None}
            entry = variations.spread_with(parts, part) if section == "spread" else parts
        if as_text(old) != posted.get("was", ""):
            raise _changed_meanwhile(f" to “{as_text(old)}”")
        editor.set(section, name, [] if part == "list" and entry is None else entry)
        if section != "given":
            return ""
        editor.remove("origin", name)
        if entry is None:
            editor.mark_after_calibration([name], after=False)
            return ""
        if quantity and not is_sound(entry, quantity):  # it replaces nothing until it is corrected
            return ""
        said = _replacing(editor, form, name)
    override_calibration(file, [name])
    return said


def _replacing(editor: Editor, form: Form, name: str) -> str:
    """Take out the inputs that would contradict this one, and say so."""
    gone = [form.plant.quantities[n].label for n in editor.drop(form.plant.machine.rivals(name))]
    return f"That replaces the {listing(gone)}, which set the same thing." if gone else ""


def _confirm(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    with file.editing() as editor:
        for section in posted["section"].split():
            editor.mark(section, posted["name"], example=False)


def _add(workspace: Workspace, file: StudyFile, posted: Posted) -> str:
    section, name, form = posted["section"], posted["value"], Form(file)
    if name not in {quantity.name for quantity in form.offers(section)}:
        return ""
    with file.editing() as editor:
        if section == "vary":
            _let_vary(editor, form, name)
            return _replacing(editor, form, name)
        if section in ("objectives", "limits"):
            editor.set(section, name, {})
        elif section == "spread":
            editor.set(section, name, variations.first_spread(form, form.plant.quantities[name]))
        elif section == "cases" and isinstance(case := editor.get(section, posted["name"]), dict):
            value = form.present(form.plant.quantities[name]) or ""
            editor.set(section, posted["name"], case | {name: case.get(name, value)})
    return ""


def _add_case(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    name = " ".join(posted["value"].split())
    with file.editing() as editor:
        if not name or editor.get("cases", name) is not None:
            cause = "There is a case “{name}” already." if name else "The case has no name."
            raise refusal("case.bad_name", cause, "Enter a name that no other case has.", name=name)
        editor.set("cases", name, {})


def _let_vary(editor: Editor, form: Form, name: str) -> None:
    """Its value becomes today's, and the first range lies around that."""
    quantity, display = form.plant.quantities[name], form.study.display
    setting = form.study.settings({}).get(name)
    span: object = list(quantity.choices) if quantity.choices else {}
    if setting and isinstance(setting.value, int | float):
        ends = around(display, quantity, setting.value)
        span = {
            s: entry_of(display, quantity, e, 3) for s, e in zip(("min", "max"), ends, strict=True)
        }
    is_own = setting is None or setting.rank != "calibration"
    today = editor.get("baseline", name) or (editor.get("given", name) if is_own else None)
    editor.mark(
        "baseline", name, example=any(editor.is_example(s, name) for s in ("given", "baseline"))
    )
    comment = editor.remove("given", name)
    editor.remove("origin", name)
    editor.set("vary", name, span, comment)
    if today is None and setting:
        today = entry_of(display, quantity, setting.value)
    editor.set("baseline", name, today)


def _remove(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    partners = Form(file).partners(posted["name"])
    with file.editing() as editor:
        if posted["section"] == "vary":
            editor.drop({posted["name"], *partners})
        elif posted.get("part") and isinstance(case := editor.get("cases", posted["name"]), dict):
            editor.set(
                "cases", posted["name"], {n: v for n, v in case.items() if n != posted["part"]}
            )
        elif posted["section"] in _SECTIONS:
            editor.remove(posted["section"], posted["name"])


def _remove_inactive(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    names = Form(file).left_out
    with file.editing() as editor:
        editor.drop(names)


def _fix(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    """A setting that is no longer varied stays at today's value."""
    name = posted["name"]
    quantity, today = Form(file).plant.quantities[name], file.section("baseline").get(name)
    if today is None or not is_sound(today, quantity):
        cause = "The {label} has no valid value under “today”, so its range was kept."
        cure = "Enter the value at which it is to stay under “today” first."
        raise refusal("entry.nothing_to_fix", cause, cure, label=quantity.label)
    with file.editing() as editor:
        editor.set("given", name, editor.get("baseline", name), editor.remove("vary", name))
        editor.mark("given", name, example=editor.is_example("baseline", name))
        editor.remove("baseline", name)
    with file.noting() as notes:
        notes["asked"] = [*notes.get("asked", file.section("given")), name]


def _include(workspace: Workspace, file: StudyFile, posted: Posted) -> str:
    """In place of the others, or last, where it overrides them."""
    form, name = Form(file), posted["value"]
    material = _materials(form)[name]
    with file.editing() as editor:
        others = [each for each in file.includes if each != name and posted["do"] == "include"]
        editor.set("", "include", [*others, name])
        said = make_way(editor, form.study, material.data)
    override_calibration(file, material.data["given"])
    return " ".join(said)


def _exclude(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    with file.editing() as editor:
        if editor.get("", "calibration") == posted["value"]:
            editor.remove("", "calibration")
            editor.remove("", "after_calibration")
        editor.set(
            "", "include", [name for name in file.includes if name != posted["value"]] or None
        )


def _write(workspace: Workspace, file: StudyFile, posted: Posted) -> None:
    with folder.lock():
        if file.digest != posted.get("was"):
            raise _changed_meanwhile("")
        before = {}
        with suppress(InputError):  # a text that cannot be read is being mended
            before = file.data
        file.write(posted["value"])
        with suppress(InputError), file.editing() as editor:
            editor.own_changes(before)


ACTIONS = {
    "enter": _enter,
    "confirm": _confirm,
    "add": _add,
    "case": _add_case,
    "remove": _remove,
    "remove-inactive": _remove_inactive,
    "fix": _fix,
    "include": _include,
    "swap": _include,
    "exclude": _exclude,
    "write": _write,
}
