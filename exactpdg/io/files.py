"""Bytes in and out: bounded reads, and writes that are whole or absent."""

import os
import stat
import sys
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePath
from typing import BinaryIO, NamedTuple

from .. import limits
from ..errors import InputError, reading
from ..quoting import quoted

_NOT_HTML = "csv doc docx jpeg jpg json ods odt pdf png ppt pptx rtf svg tsv xls xlsb xlsm xlsx zip"


class Source(NamedTuple):
    """A file's bytes, and what messages call it."""

    name: str
    data: bytes


def _read_bounded(stream: BinaryIO) -> bytes:
    data = stream.read(limits.FILE_BYTES + 1)
    limits.within(len(data), limits.FILE_BYTES, "bytes in the file")
    return data


def read_source(path: str | os.PathLike[str]) -> Source:
    """The file's bytes; "-" is standard input."""
    name = "standard input" if path == "-" else os.fspath(path)
    with reading(name):
        try:
            if path == "-":
                return Source(name, _read_bounded(sys.stdin.buffer))
            with open(path, "rb") as stream:
                return Source(name, _read_bounded(stream))
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None


def _same_file(first: str, second: str) -> bool:
    """Files that do not exist yet are compared by their paths."""
    try:
        if second == "-":  # standard input may be redirected from the very file
            return os.path.samestat(os.stat(first), os.fstat(0)) and os.path.isfile(first)
        return os.path.samefile(first, second)
    except OSError:
        return second != "-" and os.path.realpath(first) == os.path.realpath(second)


def require_html_name(path: str | None, flag: str) -> None:
    """A page under another format's name would not open, and might replace such a file."""
    kind = PurePath((path or "").strip()).suffix[1:].lower()
    if kind in _NOT_HTML.split():
        remedy = "For Excel, use solve --workbook; for a PDF, print the report from a browser"
        raise InputError(f"{flag} {path}: a report is HTML, not {kind}; end it in .html. {remedy}")


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str]) -> None:
    """Refuse, before any work, outputs that would replace an input or each other, or must fail."""
    taken = [(path, "is an input") for path in inputs]
    for path in outputs:
        if path is None:
            continue
        if path in ("", "-"):
            raise InputError(f"{quoted(path)}: an output file needs a name")
        for other, what in taken:
            if _same_file(path, other):
                raise InputError(f"{path}: {what}; choose another name for the output")
        if os.path.exists(path) and not os.path.isfile(path):
            raise InputError(f"{path}: cannot be written: it is not a regular file")
        if not Path(os.path.realpath(path)).parent.is_dir():
            raise InputError(f"{path}: cannot be written: its folder does not exist")
        taken.append((path, "is named for two outputs"))


def _write_stand_in(temporary: Path, target: Path, content: str | bytes) -> None:
    """Through to the disk, and with the permissions of the file that it will replace."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    with open(temporary, "xb") as stream:
        if target.exists():
            temporary.chmod(stat.S_IMODE(target.stat().st_mode))
        stream.write(data)
        stream.flush()
        os.fsync(stream.fileno())


def write_files(contents: Mapping[str, str | bytes]) -> None:
    """Write every file beside its target first, and rename only once all are complete."""
    staged: dict[str, Path] = {}
    try:
        for path, content in contents.items():
            target = Path(os.path.realpath(path))
            staged[path] = target.with_name(f".exactpdg-{os.urandom(8).hex()}.tmp")
            _write_stand_in(staged[path], target, content)
        for path, temporary in staged.items():
            temporary.replace(os.path.realpath(path))
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        for temporary in staged.values():
            if os.path.lexists(temporary):
                temporary.unlink()
