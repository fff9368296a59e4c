"""The page that a recipient uses.

Running this module in a checkout rewrites the bundled copy, and its SHA-256 in the manual.
"""

import hashlib
import re

from markupsafe import Markup

from .. import door
from ..io.bundled import example
from .assembly import render, script


def render_verifier() -> str:
    style = Markup(door.asset("statement.css"))
    return render("verifier.html", {}, script=script("verifier"), style=style) + "\n"


def _rewrite() -> None:
    page = render_verifier().encode()
    bundled = example("verifier.html")
    bundled.write_bytes(page)
    manual = bundled.parent.with_name("docs") / "statement.md"
    line = f"{hashlib.sha256(page).hexdigest()}  verifier.html"
    updated = re.sub(r"[0-9a-f]{64}  verifier\.html", line, manual.read_text(encoding="utf-8"))
    manual.write_text(updated, encoding="utf-8")


if __name__ == "__main__":
    _rewrite()
