"""The offered command is right or has gaps, and a wrong meaning is warned of."""

import shlex

import pytest

from exactpdg import read_meters

pytestmark = pytest.mark.filterwarnings("ignore::exactpdg.ReadingWarning")
TIMES = [f"2026-06-01 {hour}:00" for hour in ("00", "06", "12", "18")]
HOME = [2, 3, 1, 4]
SUN = [0, 1, 6, 0]
HALF = [1, 2, 0, 2]
GAPS = "--use PATTERN --generation PATTERN"


def wide(columns):
    rows = [["t", *columns], *zip(TIMES, *columns.values())]
    return "\n".join(",".join(map(str, row)) for row in rows)


def each(**channels):
    """The same columns for three members. An underscore stands for a space."""
    named = {channel.replace("_", " "): values for channel, values in channels.items()}
    return wide({f"{who} {name}": named[name] for who in ("Ann", "Bo", "Cy") for name in named})


def long(channels):
    rows = ["t,name,meter,channel,value"]
    for who, meter in (("Ann", "M1"), ("Bo", "M2")):
        for channel, values in channels.items():
            rows += [f"{t},{who},{meter},{channel},{v}" for t, v in zip(TIMES, values)]
    return "\n".join(rows)


DIRECTIONS = "t,who,way,kWh\n" + "\n".join(
    f"{time},{who},{way},{value}"
    for time, way, value in zip(TIMES, ["in", "in", "out", "in"], HOME)
    for who in ("Ann", "Bo")
)
OFFERS = {
    "by the sun": (
        each(vente=SUN, achat=HOME),
        "--use '{member} achat' --generation '{member} vente'",
    ),
    "beside zeros": (
        each(idle=[0] * 4, vente=SUN, achat=HOME),
        "--use '{member} achat' --generation '{member} vente'",
    ),
    "a restated key": (
        long({"GG": SUN, "GC": HOME}),
        "--use '{member}/*/GC' --generation '{member}/*/GG'",
    ),
    "powers": (
        each(load_kW=HOME, pv_kW=SUN),
        "--use '{member} load kW' --generation '{member} pv kW' --power",
    ),
    "a total": (
        wide(
            {f"{who} {n}": v for who in ("Ann", "Total") for n, v in (("use", HOME), ("pv", SUN))}
        ),
        "--use '{member} use' --generation '{member} pv' "
        "--ignore-column 'Total use' --ignore-column 'Total pv'",
    ),
    "signed": (wide({"Ann": HOME, "Bo": [-1, -2, 3, -1]}), "--net '{member}'"),
    "no sun": (each(vente=HALF, achat=HOME), GAPS),
    "before and after": (each(use=HOME, use_after=HALF, export=SUN), GAPS),
    "two signed": (each(before=[-1, -2, 3, -1], after=[-1, 0, 2, -1]), GAPS),
    "one member": (wide({"area_m2": [9] * 4, "load_kWh": HOME, "net_kWh": [2, 2, -5, 4]}), GAPS),
    "directions in a column": (DIRECTIONS, GAPS),
}


@pytest.mark.parametrize("case", OFFERS)
def test_the_offer(cli, save, case):
    text, flags = OFFERS[case]
    command = cli("meters", save(text), "--format", "json").json["command"]
    assert shlex.split(command)[3:-2] == shlex.split(flags)


def test_a_column_of_directions_is_offered_as_a_key(cli, save):
    assert "--key way" in " ".join(cli("meters", save(DIRECTIONS)).out.split())


@pytest.mark.parametrize(
    ("text", "patterns", "said"),
    [
        (each(a=HOME, b=SUN), {"use": "{member} b", "generation": "{member} a"}, "swapped"),
        (wide({"Ann": [2, 2, -5, 4]}), {"net": "{member}"}, "swapped"),
        (each(use=HOME, use_after=HALF), {"use": "{member} use*"}, "at the same time"),
        (DIRECTIONS, {"net": "{member}"}, "--key way"),
    ],
)
def test_a_wrong_meaning_is_warned_of(save, text, patterns, said):
    assert said in " ".join(read_meters(save(text), **patterns).warnings)


@pytest.mark.parametrize(
    ("text", "use"),
    [
        (each(house=HOME, barn=HALF), ["{member} house", "{member} barn"]),
        (each(use_day=[0, 0, 3, 1], use_night=[2, 1, 0, 0]), "{member} use*"),
    ],
)
def test_sums_that_are_meant_are_quiet(save, text, use):
    assert read_meters(save(text), use=use).warnings == ()
