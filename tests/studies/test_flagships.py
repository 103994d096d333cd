"""The two flagship studies, searched and advised in full."""

import pytest

import filtration_advisor
from filtration_advisor.study import Source, load_study


@pytest.mark.parametrize("name", ["filter-press", "bag-filter"])
def test_a_flagship_shows_buildable_designs_with_their_own_figures(tmp_path, name):
    found = filtration_advisor.run(name, out=tmp_path).to_dict()
    study = load_study(Source(name))
    assert len(found["designs"]) == 5
    assert found["designs"][0]["score"] > found["baseline"]["score"]
    for design in found["designs"]:
        assert all(design["inputs"][v.name] in v.levels for v in study.variables)
        units = {v.name: "" if v.quantity.choices else v.quantity.unit for v in study.variables}
        typed = {name: f"{design['inputs'][name]} {unit}".strip() for name, unit in units.items()}
        again = filtration_advisor.evaluate(name, set=typed)
        assert again.feasible
        assert again.outputs.keys() == design["outputs"].keys()
        for output, value in design["outputs"].items():  # some are lists
            assert again.outputs[output] == pytest.approx(value), output


@pytest.mark.parametrize("name", ["filter-press", "bag-filter"])
def test_four_seeds_of_a_flagship_agree_within_3_per_cent(tmp_path, name):
    results = (
        filtration_advisor.run(name, seed=seed, out=tmp_path / str(seed)) for seed in range(4)
    )
    firsts = [result.to_dict()["designs"][0] for result in results]
    assert all(first["risk"]["chance"] >= 0.8 for first in firsts)
    for objective in firsts[0]["objectives"]:
        values = [first["objectives"][objective] for first in firsts]
        assert max(values) / min(values) < 1.03, objective
