"""`exactpdg solve`."""

import sys
from argparse import Namespace
from fractions import Fraction

from ..allocations.rounding import read_unit
from ..errors import InputError
from ..io.files import Source, check_outputs, read_source, require_html_name, write_files
from ..io.game_files import game_reader
from ..io.options import ReadOptions
from ..quoting import printable
from ..statements.figures import Figures, statement
from ..statements.joint import joint_statement
from ..work.progress import report
from .reading import read_options
from .solve_output import say_statement, statement_document, write_csv
from .terminal import progress_line, say_json


def _check_arguments(arguments: Namespace) -> None:
    outputs = [arguments.certificate, arguments.report, arguments.workbook]
    check_outputs(outputs, [arguments.game, *(arguments.with_ or ())])
    require_html_name(arguments.report, "--report")
    if arguments.workbook and not arguments.workbook.lower().endswith(".xlsx"):
        raise InputError(f"--workbook {arguments.workbook}: the name must end in .xlsx")


def _solved(
    arguments: Namespace, source: Source, options: ReadOptions, unit: Fraction | None
) -> Figures:
    keys = ("title", "currency", "method", "prenucleolus", "rule", "weights")
    settings = {key: getattr(arguments, key) for key in keys}
    read = game_reader(source, options)
    if arguments.each:
        return joint_statement(read.each(arguments.each, options), unit=unit, **settings)
    return statement(read(options), unit=unit, **settings)


def _files(
    arguments: Namespace, figures: Figures, source: Source, options: ReadOptions
) -> dict[str, str | bytes]:
    """Their contents, by path. The libraries that draw them are slow to load, so wait till now."""
    files: dict[str, str | bytes] = {}
    if arguments.certificate:
        files[arguments.certificate] = figures._first_solution.certificate_json
    if arguments.workbook:
        from ..statements.workbook import render_workbook

        files[arguments.workbook] = render_workbook(figures, arguments.each)
    if path := arguments.report:
        from ..report import render_report

        report("writing the report")
        files[path] = render_report(figures, source, options, arguments.each, path)
    return files


def run(arguments: Namespace) -> int:
    """Nothing is written or printed until every figure and every file has passed its checks."""
    _check_arguments(arguments)
    unit = None if arguments.round is None else read_unit(arguments.round)
    source = read_source(arguments.game)
    options = read_options(arguments)
    each = arguments.each
    if each is not None and (arguments.certificate or not each.strip()):
        raise InputError("--each takes a column, and no --certificate: --report holds them all")
    with progress_line():
        figures = _solved(arguments, source, options, unit)
        files = _files(arguments, figures, source, options)
    write_files(files)
    if arguments.format == "json":
        say_json(statement_document(figures))
    elif arguments.format == "csv":
        write_csv(figures, each)
    else:
        say_statement(figures, each)
    for path in files:
        print(printable(f"Wrote {path}"), file=sys.stderr)
    return 0
