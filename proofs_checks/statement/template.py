"""A template with no logic, so that Python and JavaScript can fill in the same one.

`{{name}}` is text. `{{#name}}…{{/name}}` repeats for each entry of a list, or shows once if the
name is set; `{{^name}}…{{/name}}` shows if it is not. Inside a list, `{{entry}}` is the entry.
"""

import re
from collections.abc import Mapping
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

_TAG = re.compile(r"\{\{([#^])(\w+)\}\}(.*?)\{\{/\2\}\}|\{\{(\w+)\}\}", re.DOTALL)
_UNSEEN = re.compile(
    "[\0-\x1f\x7f-\x9f\xad\u200b-\u200f\u2028-\u202e\u2060-\u206f\ud800-\udfff\ufeff]"
)


@cache
def asset(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def template(name: str) -> str:
    """The file of that name, in which `{{>other}}` stands for the file other.html."""
    return re.sub(
        r"\{\{>(\w+)\}\}", lambda tag: template(f"{tag[1]}.html"), asset(f"layout/{name}")
    )


def fill(template: str, names: Mapping[str, Any]) -> str:
    def expand(tag: re.Match[str]) -> str:
        kind, key, body, plain = tag.groups()
        if plain:
            return escape(_UNSEEN.sub(lambda found: f"\\u{ord(found[0]):04x}", names[plain]))
        value = names.get(key)
        if kind == "^" or not isinstance(value, list):
            return fill(body, names) if bool(value) == (kind == "#") else ""
        entries = (entry if isinstance(entry, dict) else {"entry": entry} for entry in value)
        return "".join(fill(body, {**names, **entry}) for entry in entries)

    return _TAG.sub(expand, template)
