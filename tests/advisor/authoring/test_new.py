"""`advisor new`. The manual's test installs and runs the package that it writes."""

import tomllib
from pathlib import Path

import pytest

from filtration_advisor import InputError, evaluate, new_plugin, new_study
from filtration_advisor.authoring.conformance import Kit
from filtration_advisor.host.registry import Host
from filtration_advisor.rating.designs import rate
from filtration_advisor.study import Source, load_study

HOST = Host()


@pytest.fixture(scope="module")
def stock():
    return Kit(HOST).stock


@pytest.fixture(autouse=True)
def studies_loaded_once(stock, monkeypatch):
    monkeypatch.setattr(Kit, "stock", stock)


@pytest.mark.parametrize("model", HOST.models)
def test_the_study_of_any_model_computes_as_written(model):
    study = load_study(Source(new_study(model)), HOST)
    assert study.plant.machine.model.name == model
    rated = rate(study, study.baseline or {})
    assert rated.ok[0], rated.reason(0)


@pytest.mark.parametrize(
    ("arguments", "model"),
    [
        (["plant"], "filter_press"),
        (["bag-filter"], "bag_filter"),
        (["sub folder/plant.toml", "--model", "rotary-filter"], "rotary_filter"),
    ],
)
def test_the_model_follows_from_the_name_or_the_option(advisor, tmp_path, arguments, model):
    code, said = advisor("new", "study", *arguments)
    (path,) = tmp_path.rglob("*.toml")
    assert not code
    assert f"a study of {model}" in said
    assert tomllib.loads(path.read_text(encoding="utf-8"))["model"] == model


def test_placeholders_are_marked_as_assumed(plugin):
    file = plugin("""
        @model
        def pipe(bore: Annotated[float, "mm"], rough: Annotated[float, "µm"] = 50) -> int:
            return 1
    """)
    path = new_study("pipe", plugins=[file])
    text = path.read_text(encoding="utf-8")
    assert tomllib.loads(text)["origin"]["bore"]["kind"] == "assumed"
    path.write_text(text.replace("# rough =", "rough =", 1), encoding="utf-8")
    assert evaluate(path, plugins=[file]).to_dict()["inputs"]["rough"] == pytest.approx(50e-6)


def test_where_no_values_work_it_says_what_to_fill_in(plugin, advisor):
    file = plugin("""
        @model
        def picky(bore: Annotated[float, "mm"]) -> int:
            raise ValueError("Only catalogue sizes will do.")
    """)
    code, said = advisor("new", "study", "picky", "--plugin", file)
    assert not code
    assert "Add bore under [given]" in said
    assert "Only catalogue sizes" in said
    assert "FILL IN: bore" in Path("picky.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(("write", "taken"), [(new_study, "mine.toml"), (new_plugin, "mine")])
def test_nothing_is_overwritten(write, taken):
    Path(taken).write_text("precious", encoding="utf-8")
    with pytest.raises(InputError, match="exists already"):
        write("mine")
    assert Path(taken).read_text(encoding="utf-8") == "precious"


@pytest.mark.parametrize(
    "arguments",
    [
        ("plugin", "3d"),
        ("plugin", "my plugin"),
        ("plugin", "filter-press"),
        ("study", ""),
        ("study", "plant", "--model", "filter_pres"),
    ],
)
def test_a_bad_name_writes_nothing(advisor, tmp_path, arguments):
    assert advisor("new", *arguments)[0] == 2
    assert not list(tmp_path.iterdir())


def test_a_study_can_start_from_any_built_in_example():
    assert new_study("our-mill", model="cement-mill").read_text("utf-8") == (
        new_study("cement-mill").read_text("utf-8")
    )
    with pytest.raises(InputError, match="Did you mean cement-mill"):
        new_study("other-mill", model="cement-mil")
