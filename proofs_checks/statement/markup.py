"""The text in a piece of HTML, roughly. It serves messages and earlier layouts."""

import re

# No match can pass a "<", so a page of tags that never close takes linear time.
_TAG = re.compile(r"<[^<>]*>")
_ENTITY = re.compile(r"&(amp|lt|gt|quot|nbsp|#34|#39|#x27);")
_CHARACTERS = {
    "amp": "&",
    "lt": "<",
    "gt": ">",
    "nbsp": "\xa0",
    "quot": '"',
    "#34": '"',
    "#39": "'",
    "#x27": "'",
}


def pieces(markup: str) -> list[str]:
    """The runs of text between the tags, but for the blank ones."""
    runs = [run for run in _TAG.split(markup) if run.strip(" \n")]
    return [_ENTITY.sub(lambda found: _CHARACTERS[found[1]], run) for run in runs]
