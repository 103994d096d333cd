import json

import pytest

from filtration_advisor.host.registry import Host
from support import TOYS
from workbench import Pages


@pytest.fixture(scope="session")
def host():
    return Host([TOYS])


@pytest.fixture
def pages(host):
    yield (served := Pages(host))
    served.close()


@pytest.fixture
def job(pages):
    """Starts a job, and returns the address of its study."""

    def start(name="tune-press", units="metric"):
        return json.loads(pages("/", do="job", value=name, units=units))["go"].rpartition("/")[0]

    return start


@pytest.fixture
def enter(pages):
    """Types into a box of the form, and returns the page."""

    def send(study, section, name, value, was="", **more):
        sent = {"section": section, "name": name, "value": value, "was": was}
        return pages(f"{study}/inputs", do="enter", **sent, **more)

    return send
