"""What the report and the verifier share: templates that escape everything, and the script."""

import base64
import hashlib
import json
from importlib.resources import files
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from .. import door, limits
from .._version import __version__
from ..quoting import printable

# In the order in which their constants and classes are needed.
_MODULES = """
    work rationals sha256 games money blocks names terms fingerprint values leaving meters figures
    summary cautions tables shares accounts front listings inputs drawing markup earlier report
"""


class Script(NamedTuple):
    """A page's policy names the `digest`, so that no other script can run in it."""

    source: Markup
    digest: str


def script(entry: str) -> Script:
    """The one script of a page: the formal checker, the settings, the modules and `entry`."""
    is_verifier = entry == "verifier"
    size = limits.VERIFIER_BYTES if is_verifier else limits.PAGE_CHECK_BYTES
    work = limits.VERIFIER_WORK if is_verifier else limits.PAGE_CHECK_WORK
    settings = {
        "WORDING": json.loads(door.asset("wording.json")),
        "LOOK_ALIKES": json.loads(door.asset("look_alikes.json")),
        "STYLE": door.asset("statement.css"),
        "LIMITS": {"bytes": size, "millions": work // 10**6},
    }
    constants = (f"const {key} = {json.dumps(value)};\n" for key, value in settings.items())
    own = "".join(constants).replace("<", "\\u003c")  # so that no text can end the script
    own += "".join(door.asset(f"web/{name}.js") for name in (*_MODULES.split(), entry, "browser"))
    source = f'{door.formal_script()}\n(function () {{\n"use strict";\n{own}}})();\n'
    digest = base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()
    return Script(Markup(source), digest)


def _safe(value: Any) -> Any:
    """Runs on everything the templates print, before escaping: control characters are spelt out."""
    return value if hasattr(value, "__html__") else printable(str(value))


def render(name: str, filters: dict[str, Any], **fields: Any) -> str:
    folder = files(__package__) / "templates"
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(lambda name: (folder / name).read_text(encoding="utf-8")),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_safe,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(filters)
    return environment.get_template(name).render(version=__version__, **fields)
