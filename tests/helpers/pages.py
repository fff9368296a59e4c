"""Opening reports in a browser, and asking either checker about one."""

from itertools import count
from pathlib import Path
from typing import NamedTuple

from exactpdg import CertificateError, InputError, check_report, example


class Outcome(NamedTuple):
    """`said` has the reason for a refusal. `drawn` is the HTML of the pages that were drawn."""

    verdict: str
    said: str
    drawn: str = ""


def judged_in_python(path):
    target = path.with_name("drawn.html")
    try:
        checked = check_report(path, draw=target)
    except CertificateError as error:
        return Outcome("rejected", error.reason)
    except InputError as error:
        return Outcome("unchecked", str(error))
    said = "compared" if checked.page_compared else "was not compared"
    return Outcome("accepted", said, target.read_text(encoding="utf-8"))


class Verifier:
    def __init__(self, tab):
        self.tab = tab
        self._numbers = count()
        tab.set_default_timeout(0)
        tab.goto(example("verifier.html").as_uri())

    def judge(self, content):
        name = f"file{next(self._numbers)}.html"
        file = {"name": name, "mimeType": "text/html", "buffer": content.encode()}
        self.tab.set_input_files("#file", file)
        box = self.tab.locator("#verdict[data-verdict]", has_text=name)
        verdict = box.get_attribute("data-verdict")
        return Outcome(verdict, box.inner_text(), self.tab.inner_html("#pages"))


def show(tab, page):
    Path("opened.html").write_text(page, encoding="utf-8")
    tab.goto(Path("opened.html").resolve().as_uri())
    return tab


def visible_lines(tab, selector):
    """What a reader sees, with a bar between the cells of a row."""
    lines = tab.inner_text(selector).replace("\t", " | ").splitlines()
    return [line.strip() for line in lines if line.strip()]
