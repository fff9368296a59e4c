"""Running the commands that the manual and `--help` show."""

import os
import subprocess
import sys
from pathlib import Path

from support import ROOT


def shell(command):
    """In sh, where `python` and `exactpdg` are this interpreter and this checkout."""
    python = 'python() { "$PYTHON" "$@"; }; exactpdg() { python -m exactpdg "$@"; }; '
    environment = os.environ | {
        "COLUMNS": "",
        "PYTHON": sys.executable,
        "PYTHONPATH": str(ROOT),
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }
    return subprocess.run(
        ["sh", "-c", python + command], env=environment, capture_output=True, text=True
    )
