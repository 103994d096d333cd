"""What the pages must never do, and what they do with a slow model."""

import contextlib
import json
import re
import socket

import filtration_advisor
from filtration_advisor import InputError
from filtration_advisor.app import calculations
from filtration_advisor.output.folder import locked
from support import TOYS, TRADE, finished, saved_trials, wait_for, write
from workbench import Pages, Workbench, words

PEN = f"{TRADE}\n[given]\npens = 1\n"


def test_the_users_own_text_stays_as_it_is(pages, tmp_path):
    title, case = "Flow [cases] of line_two --set `x`", "north_side [vary]"
    write(tmp_path, f'title = "{title}"\n{PEN}\n[cases."{case}"]\npens = 1.5\n')
    assert case in words(pages("/study/study.toml/inputs"))
    assert title in words(pages("/"))
    said = words(pages("/study/study.toml/what-if"))
    assert f"pens in the case “{case}”: 1.5 is not a whole number" in said


def test_it_touches_only_its_folder_and_loads_no_code(pages, tmp_path, monkeypatch):
    (folder := tmp_path / "work").mkdir()
    monkeypatch.chdir(folder)
    outside = write(folder.parent, 'model = "pen"\ntitle = "private"\n', "outside.toml")
    write(folder, f'include = ["../outside.toml"]\n{TRADE}', "reaching.toml")
    (folder / "link.toml").symlink_to(outside)
    for path in ("reaching.toml/what-if", "reaching.toml/download/bundle", "link.toml/inputs"):
        assert b"outside the working folder" in pages.request(f"/study/{path}")[1]
    assert "private" not in pages("/")
    assert pages.request("/upload?name=../up.toml", TRADE)[0] == 200
    assert (folder / "up.toml").is_file()
    assert not (folder.parent / "up.toml").exists()
    assert pages.request("/upload?name=up.toml", PEN) == (200, b'{"go":"/study/up-2.toml/inputs"}')
    assert b"does not take this kind" in pages.request("/upload?name=plugin.py", "print(1)")[1]
    for name, most in (("big.csv", 100), ("big.toml", 2)):
        stated = {"Content-Length": str(most * 10**6 + 1)}
        assert (
            f"larger than {most} MB"
            in pages.request(f"/upload?name={name}", "", stated)[1].decode()
        )


def test_a_model_that_hangs_holds_up_no_page_and_is_given_up(pages, tmp_path, monkeypatch):
    monkeypatch.setattr(calculations, "PATIENCE", 0.05)
    monkeypatch.setattr(calculations, "TIME_LIMIT", 1.0)
    write(tmp_path, PEN + 'trouble = "hang"\n')
    screen = "/study/study.toml/what-if"
    page = pages(screen, do="type", name="width", value="9")
    assert "still calculating" in page
    assert 'id="slide-width"' in page
    pages(screen, do="type", name="width", value="2")  # which ends that
    assert "Area 10 m²" in words(pages.until(screen, 'id="figures"'))
    pages(screen, do="type", name="width", value="8")
    assert "no answer within 1 s" in pages.until(screen, "no-result")


def test_a_search_grows_live_stops_and_outlives_the_workbench(
    pages, host, enter, tmp_path, monkeypatch
):
    write(tmp_path, PEN + 'delay = "0.1 s"\n')
    study = "/study/study.toml"
    pages(screen := f"{study}/search", do="start", trials="5000")
    running = words(pages.until(screen, 'id="growing"'))
    assert re.search(r"(About [1-9]\d*|Under 1) % done|The first designs", running)
    assert "5000" not in running
    assert "given-pens" in pages(f"{study}/inputs")  # the search does not hold it up
    pages(screen, do="stop")
    said = words(pages.until(screen, 'id="verdict"'))
    assert "stopped early" in said
    saved = re.search(r"and saved (\d+) of", said)
    assert 0 < int(saved[1]) < 5000
    enter(study, "given", "pens", "2", "1")
    earlier = words(pages(screen)).partition("out of date The search of")[2]
    assert "Changed since this search: the pens." in earlier
    assert said.partition("stopped early")[2][:60] in earlier
    assert pages.request(f"{study}/download/report")[0] == 409
    pages(screen, do="undo")
    with contextlib.closing(Pages(host)) as restarted:
        again = words(restarted.until(screen, 'id="verdict"'))
    assert saved[0] in again
    assert again.partition("The trade-off curve")[0] == said.partition("The trade-off curve")[0]
    searched = []
    monkeypatch.setattr(
        pages.workspace.searches, "start", lambda file, _: searched.append(file.study)
    )
    pages(screen, do="drag", name="fence", value="3")
    pages(screen, do="keep")
    assert [goal.weight for goal in searched[0].goals] == [1, 3]


def test_a_killed_server_loses_no_edit_and_no_search(pages, tmp_path):
    def free():
        with contextlib.suppress(InputError), locked(tmp_path / "study-results"):
            return True

    def post(screen, **sent):
        origin = {"Origin": f"http://{server.host}"}
        return server.request(f"/study/study.toml/{screen}", json.dumps(sent), origin)[0]

    write(tmp_path, PEN + 'delay = "0.2 s"\n')
    server, journal = Workbench(tmp_path, "--plugin", TOYS), tmp_path / "study-results/search.log"
    try:
        assert post("inputs", do="enter", section="", name="title", value="Kept", was="") == 200
        assert post("search", do="start", trials="5000") == 200
        wait_for(lambda: len(finished(saved_trials(journal))) >= 2)
    finally:
        server.kill()
    wait_for(free)  # the search does not outlive the server
    page = pages.until("/study/study.toml/search", 'id="verdict"')
    assert (tmp_path / "study.toml").read_text("utf-8").count("Kept") == 1
    assert "stopped early" in page
    assert len(finished(saved_trials(journal))) >= 2


def test_studies_are_compared_as_on_the_command_line(pages, tmp_path, monkeypatch):
    monkeypatch.setattr("filtration_advisor.app.workspace.known_fast", lambda _: True)  # no process
    fixed = 'model = "pen"\n[given]\nwidth = "{0} m"\ndepth = "{0} m"\n[objectives]\n'
    fixed += 'area = {{ direction = "maximize" }}\n'
    files = [write(tmp_path, fixed.format(n), f"pen-{n}.toml") for n in (2, 3)]
    for file in files:
        said = words(pages("/compare", do="tick", name=file.name, value="true"))
    (verdict,) = filtration_advisor.compare(*files, plugins=[TOYS], out="out").to_dict()["verdict"]
    assert verdict in said
    assert "pen-3 is best with 9 m²" in verdict


def test_a_port_that_is_taken_is_named(advisor):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, said = advisor("app", "--no-browser", "--port", taken.getsockname()[1])
    assert code == 2
    assert "Choose another" in said
