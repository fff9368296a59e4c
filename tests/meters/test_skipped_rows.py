"""`--skip-row NAME:N` leaves the row out, or says that nothing has that name."""

import pytest

EXPORT = "time,Ann\n2026-06-01 10:00,1\n2026-06-01 11:00,2\n2026-06-01 12:00,50\n"


@pytest.fixture
def export(tmp_path):
    path = tmp_path / "june.csv"
    path.write_text(EXPORT)
    return path


@pytest.mark.parametrize("row", ["4", "june:4", "june.csv:4"])
def test_the_row_is_left_out(cli, export, row):
    table = export.with_name("members.csv")
    cli("meters", export, "--net", "{member}", "--skip-row", row, "--output", table)
    assert table.read_text().split() == ["time,Ann", "2026-06-01T10:00,1", "2026-06-01T11:00,2"]


def test_an_unknown_name_is_an_error(cli, export):
    refused = cli("meters", export, "--net", "{member}", "--skip-row", "july:4")
    assert refused.code == 2
    assert "no file or sheet that was read is called 'july'" in refused.err
