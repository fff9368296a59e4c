"""`exactpdg example`."""

import os
from argparse import Namespace
from pathlib import Path

from ..errors import InputError
from ..io.bundled import EXAMPLES, example
from ..io.files import write_files
from .terminal import say, say_json, say_table


def run(arguments: Namespace) -> int:
    """A file that is already here is never replaced. If one differs, nothing is written."""
    contents = {name: example(name).read_bytes() for name in arguments.names}
    new = {name: content for name, content in contents.items() if not os.path.lexists(name)}
    for name in contents.keys() - new.keys():
        if not Path(name).is_file() or Path(name).read_bytes() != contents[name]:
            raise InputError(f"{name}: exists, and differs from the example; move it away first")
    write_files(new)
    if arguments.format == "json":
        listed = contents or EXAMPLES
        say_json({name: EXAMPLES[name] for name in listed})
    elif contents:
        say(*(f"Wrote {name}" if name in new else f"{name} is already here" for name in contents))
    else:
        say_table([["example", "what it is"], *map(list, EXAMPLES.items())], left=2)
        say("", "`exactpdg example NAME` writes one into the current folder.")
    return 0
