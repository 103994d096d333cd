"""The models' own errors against closed forms, and each kind of sentence against its claim."""

import math
import re
from statistics import NormalDist

import pytest

import filtration_advisor
from filtration_advisor.host.registry import Host
from filtration_advisor.sdk import term
from filtration_advisor.units.conversion import conversion
from support import LARGEST, ROOT, TOYS, write

Z = NormalDist().inv_cdf(0.95)
ROD = """
ADVISOR_API = 1
size, load = Quantity("size", "m", "Size.", possible=POSITIVE), Quantity("load", "N", "Load.")
wear = Quantity("wear", "1", "Wear.", possible=FRACTION)
life = Quantity("life", "s", "Life.", possible=POSITIVE)

@hookimpl
def advisor_models():
    def rod(batch):
        size = batch["size"]
        return {"load": 100 * size, "life": 8 / size, "wear": 0.5 + 1e-6 * size}
    errors = (
        ModelError(("load",), 0.1, "assumed", "a guess", inverse=("life",), growth=0.2),
        ModelError(("wear",), 1.0, "assumed", "a guess"),
    )
    shown, outputs = ("load", "life", "wear"), (load, life, wear)
    return [Model("rod", "A rod.", rod, inputs=(Input(size),), outputs=outputs, errors=errors,
                  headline=shown)]
"""
TESTED = '[tested]\nsize = { min = "1 m", max = "2 m" }\n'


@pytest.fixture
def rod(plugin, tmp_path):
    def evaluate(size, more="", head=""):
        text = f'model = "rod"\n{head}\n[given]\nsize = "{size} m"\n{more}'
        return filtration_advisor.evaluate(write(tmp_path, text), plugins=[plugin(ROD)]).to_dict()

    return evaluate


def deviation(found, name="load"):
    low, high = found["risk"]["ranges"][name]
    return math.log(high / low) / 2 / Z


def test_a_range_counts_the_models_error_which_grows_outside_the_tests(rod):
    assert deviation(rod(2, TESTED)) == pytest.approx(0.1, rel=0.02)
    assert deviation(rod(2, TESTED), "life") == pytest.approx(0.1, rel=0.02)
    assert deviation(rod(2 * math.e, TESTED)) == pytest.approx(math.hypot(0.1, 0.2), rel=0.02)
    assert rod(2)["risk"]["ranges"]["wear"][1] == pytest.approx(1 / (1 + math.exp(-Z)), rel=0.01)


def test_a_study_may_state_the_error_and_a_poor_fit_widens_it(rod, tmp_path):
    assert deviation(rod(2, '[error]\nlife = "3 %"')) == pytest.approx(0.03, rel=0.02)
    write(tmp_path, 'misfit = { size = "20 %", source = "It is bent." }', "poor.toml")
    assert deviation(rod(2, head='include = "poor.toml"')) == pytest.approx(0.2236, rel=0.02)
    with pytest.raises(filtration_advisor.InputError, match="no such output"):
        rod(2, '[error]\nlaod = "3 %"')


def test_a_poor_fit_is_named_in_every_report_that_uses_it(plugin, tmp_path):
    line = plugin(
        """
        @model
        def line(x: Annotated[float, "m"], slope: Annotated[float, "1"]) -> Annotated[float, "m"]:
            \"""A line.\"""
            return slope * x
        """
    )
    rows = "".join(f"{x},{x + 3 * (-1) ** x + 4}\n" for x in range(1, 13))
    table = write(tmp_path, f"x [m],line [m]\n{rows}", "test.csv")
    filtration_advisor.fit("line", table, free=["slope"], plugins=[line], out="fit.toml")
    study = write(tmp_path, 'model = "line"\ninclude = "fit.toml"\n[given]\nx = "5 m"')
    warnings = filtration_advisor.evaluate(study, plugins=[line]).warnings
    assert any("fit.toml comes from a poor fit" in text for text in warnings)


def test_no_extrapolation_is_called_nearly_certain(rod):
    limit = '[limits]\nload = { max = "1e6 N" }\n'
    assert "over 99 %" in rod(2, TESTED + limit)["verdict"][1]
    far = rod(3, TESTED + limit)
    assert far["risk"]["chance"] == 0.95
    assert "99" not in str(far["verdict"]) and "at least 95 %" in far["verdict"][1]


def test_every_built_in_model_that_a_study_can_rate_declares_an_error():
    silent = {name for name, model in Host().models.items() if not model.errors}
    # The first two give profiles, and `pulse_jet` has theirs. The third has it on an input.
    assert silent == {"tsai", "compressible_bag", "wakeman"}
    assert Host().models["wakeman"].input("blown_saturation_factor").spread > 0


def test_given_constants_and_a_guessed_resistance_no_longer_make_a_narrow_range(tmp_path):
    known = {"dust_resistance": "1e5 1/s", "residual_drag": "1e4 Pa*s/m"}
    bags = filtration_advisor.evaluate("bag-filter", set=known).to_dict()
    assert deviation(bags, "pressure_drop") > 0.15
    text = 'model = "constant_pressure_cake"\n[given]\nparticle_size = "10 um"\nporosity = 0.5\n'
    text += 'solids_per_filtrate = "50 g/L"\nsolid_density = "2.7 kg/L"\nviscosity = "1 cP"\n'
    text += 'filter_area = "1 m2"\nfiltration_pressure = "1 bar"\nfiltration_time = "1 h"\n'
    guessed = filtration_advisor.evaluate(write(tmp_path, text + 'medium_resistance = "0 1/m"'))
    # The filtrate goes with the root of the resistance, whose 95 % range is a factor of ten.
    expected = math.hypot(math.log(10) / 1.96 / 2, 0.1 / 2, 0.08)
    assert deviation(guessed.to_dict(), "filtrate_volume") == pytest.approx(expected, rel=0.05)


def test_a_difference_too_small_to_matter_costs_nothing_in_the_ranking(plugin, tmp_path):
    text = 'model = "rod"\n[vary]\nsize = { min = "1 m", max = "2 m" }\n[objectives]\n'
    text += 'load = { direction = "maximize" }\nwear = { direction = "minimize"%s }\n'

    def best(least):
        study, out = write(tmp_path, text % least), tmp_path / str(len(least))
        return filtration_advisor.run(study, plugins=[plugin(ROD)], out=out, trials=60).designs

    assert best("")["size"][1] == 2
    assert best(", least_difference = 0")["size"][1] < 1.8


def test_beside_a_winner_that_extrapolates_stands_the_best_design_that_does_not(search):
    found = search(LARGEST + '[tested]\nwidth = { max = "3 m" }').to_dict()
    assert found["designs"][0]["outputs"]["area"] == pytest.approx(25, rel=1e-3)
    assert found["within_tests"]["outputs"]["area"] == pytest.approx(3 * 7, rel=0.01)
    assert found["within_tests"]["warnings"] == []
    assert "lowers the area by 4 m² (16 %)" in " ".join(found["verdict"])


def test_a_varied_input_that_changes_nothing_is_named(search):
    idle = 'trouble_width = { min = "1 m", max = "2 m" }\n[objectives]'
    (warning,) = search(LARGEST.replace("[objectives]", idle)).to_dict()["designs"][0]["warnings"]
    assert warning.startswith("Varying trouble_width changes no objective")


def test_a_runaway_shows_no_figures_and_no_gain_is_stated_against_it(tmp_path, advisor):
    study = filtration_advisor.describe("bag-filter-tuning").text.replace('"4.8 bar"', '"1.5 bar"')
    study = write(tmp_path, study.replace('chance = "80 %"', ""))
    found = filtration_advisor.run(study, trials=30).to_dict()
    assert found["baseline"]["outputs"]["stability_margin"] < 0
    for name in ("pressure_drop", "energy", "cost", "outlet_dust", "bag_life"):
        assert found["baseline"]["outputs"][name] is None
    assert found["designs"][0]["gains"] == {}
    assert "no gain can be stated" in " ".join(found["verdict"])
    code, printed = advisor("evaluate", study, "--all")
    assert code == 0 and "keeps rising" in printed
    assert not re.search(r"(?m)^(Pressure drop|Energy use|Fan power) +[\[\d]", printed)
    assert "efficiency" not in str(found["baseline"]["advice"].get("What to check first"))


def evaluated(study, settings, units):
    typed = {name: f"{value} {units[name]}" for name, value in settings.items()}
    return filtration_advisor.evaluate(study, set=typed).to_dict()


@pytest.fixture(scope="module")
def press(tmp_path_factory):
    """The first design of the flagship press with a weak pump, its study and its units."""
    folder, text = (
        tmp_path_factory.mktemp("press"),
        filtration_advisor.describe("filter-press").text,
    )
    study = write(folder, text.replace('max = "7 bar", step', 'max = "3 bar", step', 1))
    result = filtration_advisor.run(study, trials=100, out=folder / "out")
    return result.to_dict()["designs"][0] | {"study": study, "units": result.units}


def settings_of(design):
    return {drift["name"]: design["inputs"][drift["name"]] for drift in design["drift"]}


def test_what_easing_is_said_to_buy_is_bought_by_the_settings_that_are_named(press):
    claims = [bind for bind in press["binding"] if bind["changes"]]
    assert claims
    for bind in claims:
        moved = evaluated(press["study"], settings_of(press) | bind["moves"], press["units"])
        for name, change in bind["changes"].items():
            assert moved["outputs"][name] - press["outputs"][name] == pytest.approx(change)
            assert abs(change) > 0.002 * min(press["outputs"][name], 1)
        said = press["advice"]["What would improve the result"][claims.index(bind)]
        labels = (term(name).label.replace("filtration", "feed") for name in bind["moves"])
        assert all(label in said for label in labels)


def test_each_gain_is_the_difference_from_the_baseline(press):
    baseline = filtration_advisor.evaluate("filter-press").outputs
    assert set(press["gains"]) == {"throughput", "residual_moisture", "energy"}
    for name, gain in press["gains"].items():
        assert gain["value"] == pytest.approx(press["outputs"][name] - baseline[name])
        assert gain["low"] < gain["value"] < gain["high"]


def test_a_setting_drifts_as_far_as_is_said_and_no_further(press):
    drift = next(each for each in press["drift"] if each["low_limit"])
    for factor, feasible in ((1.0, True), (0.99, False)):
        settings = settings_of(press) | {drift["name"]: drift["low"] * factor}
        moved = evaluated(press["study"], settings, press["units"])
        assert moved["feasible"] == feasible


def test_the_value_at_which_a_limit_is_said_to_break_does_break_it():
    advice = filtration_advisor.evaluate("bag-filter").to_dict()["advice"]
    said = " ".join(text for texts in advice.values() for text in texts)
    edge = float(re.search(r"Above about (\d+) m³/h, the design would break", said)[1])
    rated = (
        filtration_advisor.evaluate("bag-filter", set={"gas_flow": f"{share * edge} m3/h"})
        for share in (0.97, 1.03)
    )
    assert [each.feasible for each in rated] == [True, False]


def test_nothing_is_to_be_measured_where_nothing_threatens(rate):
    found = rate(LARGEST + '[baseline]\nwidth = "2 m"\ndepth = "2 m"').to_dict()
    assert "What to check first" not in found["advice"]


def test_the_terminal_opens_with_the_decision_on_one_screen(advisor):
    code, printed = advisor("run", "filter-press", "--trials", 60)
    lines = printed.splitlines()
    assert code == 0 and lines[2].startswith("Recommended: feed at ")
    headings = "Settings", "Expected results", "How sure", "What to check first", "Alternatives"
    starts = [next(k for k, line in enumerate(lines) if line.startswith(h)) for h in headings]
    assert starts == sorted(starts) and starts[-1] < 42
    assert "Operating window" not in printed
    assert not re.search(r"\w_\w", printed)


def test_a_study_in_us_units_is_answered_in_them(advisor, tmp_path):
    code, printed = advisor("evaluate", "wood-dust-collector", "--all")
    metric = r"(?<![\w/])(m|mm|m²|m³|bar|mbar|Pa|kg|°C|Nm³|L)(?![\w'])"
    assert code == 0 and "[ft/min]" in printed
    assert not re.findall(rf"(?:[\d\[] ?){metric}", printed)
    area = float(re.search(r"(?m)^Filter area +(\S+) ft² ", printed)[1])
    assert area == pytest.approx(90 * math.pi * 0.5 * 8, rel=1e-3)


def test_every_built_in_quantity_has_a_us_unit():
    from filtration_advisor.units.display import Display

    host, display = Host(), Display(customary=True)
    for model in (*host.models.values(), *(objective.model for objective in host.objectives)):
        for quantity in (*model.outputs, *(declared.quantity for declared in model.inputs)):
            assert conversion(display._unit(quantity), quantity)[0] > 0


def test_a_design_that_is_ranked_on_paper_opens_with_its_probability(tmp_path):
    study = write(tmp_path, f'{LARGEST}[spread]\nslack = "10 %"\n')
    found = filtration_advisor.run(study, plugins=[TOYS], trials=30, nominal=True).to_dict()
    assert found["verdict"][1].endswith("in practice only with a probability of 50 %.")


def test_what_the_users_test_leaves_to_an_example_is_named_at_the_top(tmp_path):
    filtration_advisor.fit(
        "filtration", ROOT / "studies/lab/bench-test.xlsx", out=tmp_path / "a.toml"
    )
    text = filtration_advisor.describe("filter-press").text
    text = text.replace('"calcium-carbonate"]', '"calcium-carbonate", "a.toml"]')
    verdict = filtration_advisor.evaluate(write(tmp_path, text)).to_dict()["verdict"]
    (said,) = [line for line in verdict if line.startswith("Your test does not give")][:1]
    assert "porosity" in said
    assert "specific" not in said
