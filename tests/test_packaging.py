"""A wheel gives an installation that works away from the checkout, and a git URL the same."""

import json
import os
import shutil
import stat
import sys
import zipfile
from pathlib import Path

import pytest

from installing import ROOT, call, install, pip

FOLDERS = {
    "advisor": "filtration_advisor",
    "plugins": "filtration_advisor/plugins",
    "objectives": "filtration_advisor/objectives",
    "studies": "filtration_advisor/studies",
}
# Runs the command from the user's folder, and notes where its modules came from.
COMMAND = """
import atexit, json, pathlib, sys
def note():
    ours = [m for name, m in sys.modules.items() if name.startswith("filtration_advisor")]
    pathlib.Path("modules.json").write_text(json.dumps([m.__file__ for m in ours]), "utf-8")
atexit.register(note)
from filtration_advisor.cli import main
main()
"""


@pytest.fixture
def tree(tmp_path):
    """A copy of the source, with the caches that a used checkout has."""
    copy = tmp_path / "tree"
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / file, copy)
    cache = copy / "plugins" / "pulse_jet" / "__pycache__"
    cache.mkdir()
    for name in ("kernel.cpython-311.pyc", "kernel.py311.nbi", "kernel.py311.1.nbc"):
        (cache / name).write_bytes(b"stale")
    return copy


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def shipped(tree):
    names = {f"{home}/{name}" for folder, home in FOLDERS.items() for name in files(tree / folder)}
    return {name for name in names if "__pycache__" not in name}


def run_read_only(site, study):
    """Run a bundled study from a folder that has packages named like our source folders."""
    package, home = site / "filtration_advisor", site.parent / f"home-of-{study}"
    for name in ("plugins", "objectives", "studies"):
        (home / name).mkdir(parents=True)
        (home / name / "__init__.py").write_text("raise SystemExit('wrong package')", "utf-8")
    folders = [package, *(path for path in package.rglob("*") if path.is_dir())]
    for folder in folders:
        (folder / "__pycache__").touch()  # a file in the cache's place stops an administrator too
        folder.chmod(stat.S_IRUSR | stat.S_IXUSR)
    before = files(site)
    environment = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    environment |= {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(home / "cache")}
    try:
        arguments = ("run", study, "--trials", "20", "--json")
        answer = json.loads(
            call(sys.executable, "-c", COMMAND, *arguments, cwd=home, env=environment)
        )
    finally:
        for folder in folders:
            folder.chmod(stat.S_IRWXU)
    assert files(site) == before
    modules = json.loads((home / "modules.json").read_text("utf-8"))
    assert modules
    assert all(Path(module).is_relative_to(package) for module in modules)
    assert not [warning for warning in answer["warnings"] if "skipped" in warning]
    assert (home / f"{study}-results" / "report.html").is_file()
    return answer["designs"]


def assert_runs_both_flagships(site):
    assert 0 < run_read_only(site, "bag-filter")[0]["outputs"]["pressure_drop"] <= 1500
    assert 0 < run_read_only(site, "filter-press")[0]["outputs"]["residual_moisture"] < 1


def test_a_wheel_holds_the_source_and_no_cache_and_runs(tree, tmp_path):
    pip("wheel", "--wheel-dir", tmp_path, tree)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        names = set(archive.namelist())
    assert {name for name in names if ".dist-info/" not in name} == shipped(tree)
    assert "filtration_advisor/py.typed" in names
    assert any(name.endswith("/LICENSE") for name in names)
    assert_runs_both_flagships(install(wheel, tmp_path / "site"))


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_a_git_url_installs_the_same_files_and_runs(tree, tmp_path):
    author = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    for command in (("init",), ("add", "."), (*author, "commit", "--no-gpg-sign", "-m", "Copy")):
        call("git", *command, cwd=tree, env=environment)
    site = install(f"git+{tree.as_uri()}", tmp_path / "site")
    assert {name for name in files(site) if name.startswith("filtration_advisor/")} == shipped(tree)
    assert_runs_both_flagships(site)
