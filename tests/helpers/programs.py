"""Solvers and commands for `conform` to test."""

import sys

from exactpdg import ExplicitGame, nucleolus


def table_of(request):
    return ExplicitGame(request["values"], order="binary")


def correct(request):
    return [float(x) for x in nucleolus(table_of(request)).allocation]


def python(code):
    return [sys.executable, "-S", "-c", code]
