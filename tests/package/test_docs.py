"""The manual's examples run, and the names, links and limits it gives exist."""

import argparse
import doctest
import inspect
import re
import shutil
from pathlib import Path
from pkgutil import resolve_name

import pytest
from commands import shell
from support import ROOT

import exactpdg
from exactpdg import limits, read_game
from exactpdg.cli.parser import build_parser
from exactpdg.io.options import DOUBTS
from exactpdg.io.to_table.headers import SYNONYMS
from proofs_checks import limits as checker_limits
from proofs_checks.claims import REFERENCES
from proofs_checks.symbolic.proofs import CLAIMS

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


def text_of(page):
    return (ROOT / "docs" / page).read_text(encoding="utf-8")


def run_console(block):
    """Each `$` line, with what it prints and, unless that is 0, its exit code."""
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        ran = shell(command)
        errors = "".join(re.findall("^exactpdg: .*\n", ran.stderr, re.MULTILINE))
        printed = ran.stdout + errors
        if ran.returncode:
            printed += f"[exit {ran.returncode}]\n"
        pattern = re.escape(expected).replace("\\.\\.\\.\\\n", ".*").replace("\\.\\.\\.", ".*")
        assert re.fullmatch(pattern, printed, re.DOTALL), f"{command}\n{printed}{ran.stderr}"
        assert (ran.returncode != 0) == ("[exit " in expected)


@pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(console|pycon)", text_of(page))],
    ids=lambda page: page.name,
)
@pytest.mark.sampled
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = ""
    for language, name, block in BLOCK.findall(text_of(page)):
        if name:
            Path(name).write_text(block, encoding="utf-8")
        if name and page.name == "files.md":
            assert len(read_game(name).players) > 1
        if language == "console":
            run_console(block)
        if language == "pycon":
            session += f"{block}\n"
    examples = doctest.DocTestParser().get_doctest(session, {}, page.name, None, 0)
    assert doctest.DocTestRunner(verbose=False).run(examples).failed == 0


def test_links_lead_somewhere():
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text_of(page)):
            target = page.parent / path if path else page
            assert target.exists(), f"{page.name}: {path}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", text_of(target).lower(), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles]


def test_the_papers_table_names_real_functions_checks_and_tests():
    page = text_of("paper.md")
    tests = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("tests/*/test_*.py"))
    for name in re.findall(r"`(test_\w+)`", page):
        assert f"def {name}(" in tests
    rows = re.findall(r"^\| [^|]+ \| (`[^|]+) \| ([^|]+) \| `test", page, re.MULTILINE)
    assert len(rows) > 10
    for functions, checks in rows:
        for name in re.findall("`(.*?)`", functions):
            resolve_name(f"exactpdg.{name}")
        assert set(re.findall("`(.*?)`", checks)) <= {*REFERENCES, *CLAIMS, "market-sum"}


def test_every_limit_is_listed_with_its_value():
    listed = re.findall(r"\| ([\d,]+) \| `(\w+)` \|", text_of("limits.md"))
    defined = {
        (f"{value:,}", name)
        for module in (limits, checker_limits)
        for name, value in vars(module).items()
        if name.isupper() and name != "RESULT_DIGITS"  # the checker's DIGITS
    }
    assert set(listed) == defined


def test_every_header_synonym_is_listed():
    for role, synonyms in SYNONYMS.items():
        assert re.search(rf"\| `{role}` \| .* \| {synonyms} \|", text_of("files.md"))


def test_the_coq_names_are_among_those_whose_axioms_are_checked():
    column = re.findall(r"`test[^|]+\|([^|]*)\|$", text_of("paper.md"), re.MULTILINE)
    named = set(re.findall(r"`(\w+)`", " ".join(column)))
    checked = (ROOT / "proofs_checks/formal/coq/Assumptions.v").read_text(encoding="utf-8")
    assert len(named) > 8
    assert named <= set(re.findall(r"\w+", checked))


def flags_of(parser):
    """Those that `--help` shows, with every command's."""
    for action in parser._actions:
        if action.help != argparse.SUPPRESS:
            yield from action.option_strings
        if isinstance(action.choices, dict):
            for command in action.choices.values():
                yield from flags_of(command)


def test_every_flag_is_described():
    prose = "".join(BLOCK.sub("", text_of(page)) for page in PAGES)
    described = set(re.findall(r"--[a-z-]+", prose))
    assert set(flags_of(build_parser())) - described == {"-h"}


def test_every_doubt_is_explained():
    section = text_of("files.md").partition("### Doubts")[2]
    assert set(re.findall(r"^\| `([a-z-]+)` \|", section, re.MULTILINE)) == set(DOUBTS)


def without_types(function):
    signature = inspect.signature(function)
    parameters = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    bare = signature.replace(parameters=parameters, return_annotation=signature.empty)
    return str(bare).replace("'", '"')


def test_the_signatures_are_the_real_ones():
    calls = re.findall(r"`(\w+)(\([^`]*\))`", text_of("python.md"))
    shown = [(name, arguments) for name, arguments in calls if name in exactpdg.__all__]
    assert len(shown) > 20
    for name, arguments in shown:
        assert arguments == without_types(getattr(exactpdg, name)), name
