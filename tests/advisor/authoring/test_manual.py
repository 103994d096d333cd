"""The guide to plugins, followed from top to bottom, and the code of their reference."""

import re
import runpy
import shlex
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest

from filtration_advisor import evaluate
from installing import ROOT, call, install

GUIDE = ROOT / "docs" / "how-to" / "plugins.md"
REFERENCE = (ROOT / "docs" / "reference" / "plugins.md").read_text(encoding="utf-8")


def test_every_file_and_command_of_the_guide_works(advisor, on_path, tmp_path):
    said = {}

    def run(line):
        program, *arguments = shlex.split(line)
        if program == "pip":  # into a folder of its own, and with no network
            on_path(install(Path(arguments[-1]).resolve(), tmp_path / "site"))
        elif program == "python":
            said[line] = call(sys.executable, *arguments)
        else:
            assert program == "advisor"
            code, said[line] = advisor(*arguments)
            assert not code, said[line]
        return said.get(line, "")

    follow = runpy.run_path(str(ROOT / "docs" / "walks.py"))["follow"]
    text = GUIDE.read_text(encoding="utf-8")
    assert follow(GUIDE, Path.cwd(), run) == text.count("\n$ ")
    saved = {path.read_text(encoding="utf-8") for path in Path().glob("*.*") if path.is_file()}
    assert set(re.findall(r"(?s)```(?!console|text)\w+\n(.*?)```", text)) <= saved

    jar = tomllib.loads(Path("jar-settling.toml").read_text(encoding="utf-8"))
    speed, unit = jar["given"]["settling_speed"].split()
    assert (float(speed), unit) == (pytest.approx(0.9, rel=0.01), "m/h")  # 120 mm in 8 min
    assert "Area yield" in said["advisor evaluate filter-press --plugin area_yield.py --all"]
    assert "2 passed" in said["python -m pytest test_ramp.py"]
    assert "3 passed" in said["python -m pytest cartridge"]
    assert Path("cartridge-results/report.html").is_file()
    assert "Growth of the cake" in Path("leaf-filter-evaluation/report.html").read_text("utf-8")

    # The leaf filter with a rigid cake, against Ruth's parabola.
    alpha, cloth, solids, viscosity, pressure, time, area = 1e11, 1e11, 100, 1e-3, 3e5, 1800, 40
    rigid = {
        "specific_resistance": f"{alpha} m/kg",
        "medium_resistance": f"{cloth} 1/m",
        "compressibility": 0,
        "porosity_exponent": 0,
        "solids_per_filtrate": f"{solids} kg/m3",
        "viscosity": f"{viscosity} Pa*s",
    }
    leaf = evaluate("leaf-filter.toml", set=rigid, plugins=["leaf_filter.py"]).outputs
    filtrate = np.roots([alpha * solids / 2, cloth, -pressure * time / viscosity]).max()
    assert leaf["solids_per_cycle"] == pytest.approx(solids * filtrate * area, rel=1e-3)
    # The wash runs at the last flux of the filtration, for 1.5 pore volumes.
    pores = 0.6 * solids * filtrate / (2710 * 0.4)
    wash = 1.5 * pores * viscosity * (alpha * solids * filtrate + cloth) / pressure
    assert leaf["cycle_time"] == pytest.approx(time + wash + 300 + 1200, rel=1e-3)


def test_the_finding_of_the_reference_is_worded():
    (code,) = re.findall(r"(?s)```python\n(.*?)```", REFERENCE)
    exec(code, names := {})
    assert re.search(r"at 20 °C\. If it was not, .*water_temp", str(names["assumed_temperature"]))
