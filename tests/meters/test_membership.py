"""Members who join or leave, and a member's own export."""

from pathlib import Path

import pytest

from exactpdg import InputError, MeterOptions, read_meters

TIMES = [f"2026-{day} {hour}:00" for day in ("06-30", "07-01", "07-02") for hour in ("00", "12")]
NET = ("--net", "{member}", "--profit", "1", "--output", "out.csv")


def export(late, times=TIMES):
    rows = zip(times, [5, 8, 3, 9, 4, 7], [-2, -1, -6, -3, -1, -4], late)
    return "time,Ann,Bo,Cy\n" + "\n".join(",".join(map(str, row)) for row in rows)


def cells(path, **options):
    text = read_meters(path, net="{member}", options=MeterOptions(**options)).to_csv()
    return [line.rpartition(",")[2] for line in text.splitlines()[1:]]


JULY = ["", "", "-3", "-1", "-4", "-2"]
MIDWAY = ["", "", "", "-1", "-4", "-2"]


@pytest.mark.parametrize("late", [JULY, MIDWAY, JULY[::-1], ["", "", "-1", "-2", "", ""]])
def test_the_time_before_joining_and_after_leaving_is_empty(save, late):
    assert cells(save(export(late)), strict=True) == late


@pytest.mark.parametrize(
    "late", [["", 1, 2, 1, 3, 1], [1, 2, 1, 3, 1, ""], ["", "", 1, "", 2, 1], [""] * 6]
)
def test_other_blanks_are_missing_readings(save, late):
    with pytest.raises(InputError, match="--missing zero"):
        cells(save(export(late)))


def test_the_first_of_daily_readings_is_a_missing_one(save):
    with pytest.raises(InputError, match="--missing zero"):
        cells(save(export(["", 1, 2], ["2026-06-01", "2026-06-02", "2026-06-03"])))


def test_zeros_fill_only_the_time_of_membership(save):
    assert cells(save(export(["", "", 1, "", 2, 1])), missing="zero") == ["", "", *"1021"]


def test_the_summary_shows_when_a_member_joined(save):
    member = read_meters(save(export(JULY)), net="{member}").members[2]
    assert member[3:] == ("2026-07-01T00:00", "2026-07-02T12:00", 0, 2)


@pytest.mark.parametrize(("late", "flags"), [(JULY, ()), (MIDWAY, ("--missing", "zero"))])
def test_a_member_is_absent_from_the_months_before(cli, save, late, flags):
    cli("meters", save(export(late)), *NET)
    shown = ("--each", "month", "--show-game", "--format", "json")
    games = cli("solve", "out.csv", "--meters", *flags, *shown).json
    assert [len(game["players"]) for game in games] == [2, 3]


def test_the_next_command_works(cli, save):
    said = " ".join(cli("meters", save(export(MIDWAY)), *NET).out.split())
    assert cli(*said.partition("Next: exactpdg ")[2].split()).code == 0


def test_solve_says_that_a_member_may_have_joined(cli, save):
    cli("meters", save(export(JULY)), *NET)
    assert "joined late" in cli("solve", "out.csv", "--meters").err


def test_a_member_checks_her_own_export(cli, save):
    cli("meters", save(export(JULY)), *NET)
    cli("solve", "out.csv", "--meters", "--each", "month", "--report", "r.html")
    own = "t,drawn\n" + "\n".join(f"{t},{kwh}" for t, kwh in zip(TIMES[2:], [3, 1, 4, 2]))
    Path("own.csv").write_text(own, encoding="utf-8")
    cli("meters", "own.csv", "--member", "Cy", "--use", "drawn", *NET[2:])
    assert cli("check", "r.html", "--mine", "out.csv", "--meters", "--strict").code == 0


@pytest.mark.parametrize("pattern", ["Ann", "{member}/Ann"])
def test_a_lone_file_is_pointed_to_the_flag_for_its_member(save, pattern):
    with pytest.raises(InputError, match="--member NAME"):
        read_meters(save(export(JULY)), use=pattern)


def test_a_name_that_no_pattern_needs_is_refused(save):
    with pytest.raises(InputError, match="--member: "):
        cells(save(export(JULY)), member="Cy")
