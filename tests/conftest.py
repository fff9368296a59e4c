import json
import os
import shutil
from collections import Counter
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings
from pages import Verifier, judged_in_python
from playwright.sync_api import sync_playwright
from support import FULL

from exactpdg.cli import run
from exactpdg.validation import process

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60 if FULL else 15,
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.function_scoped_fixture],
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=2000)
settings.load_profile("seeded")

QUIET = "--disable-gpu --disable-quic --disable-background-networking --disable-component-update"

SAMPLE = 3  # without FULL_TESTS, a sampled test runs one case in this many


def pytest_collection_modifyitems(config, items):
    """The README's command leaves out the `long` tests, and most cases of the `sampled` ones."""
    if FULL:
        return
    seen = Counter()
    kept = []
    left_out = []
    for item in items:
        test = item.nodeid.partition("[")[0]
        is_skipped_case = item.get_closest_marker("sampled") and seen[test] % SAMPLE != 0
        seen[test] += 1
        if is_skipped_case or item.get_closest_marker("long"):
            left_out.append(item)
        else:
            kept.append(item)
    config.hook.pytest_deselected(items=left_out)
    items[:] = kept


class Ran(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*words):
        code = run([str(word) for word in words])
        return Ran(code, *capsys.readouterr())

    return invoke


@pytest.fixture
def save(tmp_path):
    """Write text, bytes or a JSON document to a file, and return its path."""

    def write(content, name="game"):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture(scope="session")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        pytest.skip("needs Chromium")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=chromium, args=QUIET.split(), chromium_sandbox=not is_root
        )


@pytest.fixture
def tab(browser):
    page = browser.new_page()
    page.set_default_timeout(0)
    yield page
    page.close()


@pytest.fixture(scope="session")
def verifier(browser):
    """One tab with verifier.html, which takes one file after another."""
    return Verifier(browser.new_page())


@pytest.fixture(params=["check", "verifier"])
def judge(request, save):
    """Gives the outcome for a report or a certificate, once by each of the two checkers."""
    if request.param == "verifier":
        return request.getfixturevalue("verifier").judge
    return lambda content: judged_in_python(save(content, "received.html"))


@pytest.fixture
def clock(tmp_path, monkeypatch):
    """Time stands still, except that a program under test adds a second for each byte in a file."""
    ticks = tmp_path / "ticks"
    ticks.touch()
    monkeypatch.setattr(process, "clock", lambda: ticks.stat().st_size)
    return f"def spend(seconds): open({str(ticks)!r}, 'a').write('.' * seconds)\n"
