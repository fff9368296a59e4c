"""The API reference opens on what to call first, and shows no internals."""

import html
import re
import subprocess
import sys

import pytest
from support import ROOT


@pytest.mark.long
def test_the_reference(tmp_path):
    pytest.importorskip("pdoc", reason="needs the extra `docs`")
    command = [sys.executable, "-m", "pdoc", "exactpdg", "exactpdg.strategies", "proofs_checks"]
    subprocess.run([*command, "-t", "docs/api", "-o", tmp_path], cwd=ROOT, check=True)
    assert "url=./exactpdg.html" in (tmp_path / "index.html").read_text(encoding="utf-8")

    page = (tmp_path / "exactpdg.html").read_text(encoding="utf-8")
    assert re.findall(r'<section id="(\w+)"', page)[0] == "nucleolus"
    assert 'id="NettingGame.replace"' in page
    assert 'id="Solution.__init__"' not in page

    words = html.unescape(re.sub("<[^>]+>", "", page))
    for helper in ("Previewed", "_Ratio", "HasShares"):
        assert helper not in words
