"""Mangled input gives a value or the package's own error, never another exception."""

import json
from contextlib import suppress
from copy import deepcopy
from fractions import Fraction

from hypothesis import given, settings
from hypothesis import strategies as st
from support import BOUNDS_BIND, CAPACITATED, EXAMPLE_2, ONE_MARKET
from tables import FORMS, workbook

from exactpdg import (
    CertificateError,
    Game,
    InputError,
    ReadOptions,
    check_certificate,
    game_from_dict,
    nucleolus,
)
from exactpdg.arithmetic.exact import parse
from exactpdg.io.answer_files import parse_allocation
from exactpdg.io.files import Source
from exactpdg.io.game_files import parse_game
from exactpdg.io.to_cells.cell import Cell, tidy
from exactpdg.io.to_table.amounts import Amounts
from proofs_checks import Malformed
from proofs_checks.rationals import number

GAMES = [EXAMPLE_2, ONE_MARKET, CAPACITATED, BOUNDS_BIND, CAPACITATED.to_linear_production()]
CERTIFICATES = [nucleolus(game).certificate for game in GAMES]
NUMERIC = st.text("0123456789.,/eE+-() '€$%_²٣\n", max_size=12)
PUNCTUATION = st.text('"[]{};\t\r:', max_size=3)
PIECE = st.binary(max_size=3) | (NUMERIC | PUNCTUATION).map(str.encode)
JUNK = st.recursive(
    st.none() | st.booleans() | st.integers(-2, 9) | st.floats() | NUMERIC | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text("1a", max_size=2), inner, max_size=2)
    ),
    max_leaves=4,
)
many = settings(max_examples=max(400, settings.default.max_examples))


@st.composite
def spliced(draw, samples):
    """A sample's bytes, with up to three short stretches replaced."""
    data = draw(st.sampled_from(samples))
    data = data if isinstance(data, bytes) else data.encode()
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(data)))
        data = data[:at] + draw(PIECE) + data[at + draw(st.integers(0, 6)) :]
    return data


@st.composite
def mutated(draw, documents):
    """A document with one entry, at any depth, replaced or removed."""
    document = deepcopy(draw(st.sampled_from(documents)))
    node = document
    while True:
        key = draw(st.sampled_from(list(node) if isinstance(node, dict) else range(len(node))))
        if not node[key] or not isinstance(node[key], dict | list) or draw(st.integers(0, 4)) == 0:
            break
        node = node[key]
    if draw(st.booleans()):
        node[key] = draw(JUNK)
    else:
        del node[key]
    return document


@many
@given(NUMERIC)
def test_number_readers(text):
    with suppress(InputError):
        assert parse(text, "here") == Fraction(text.replace(" ", ""))
    with suppress(Malformed):
        assert number(text, "here") == Fraction(text)
    with suppress(InputError):
        cell = Cell(1, 0, tidy(text))
        assert isinstance(Amounts([cell], ReadOptions(), False)[cell], Fraction)


@many
@given(
    spliced(
        [
            *FORMS.values(),
            workbook(),
            "coalition,value\nA,1\nB,1\nA+B,3",
            *(json.dumps(g.to_dict()) for g in GAMES),
        ]
    )
)
def test_game_files(data):
    with suppress(InputError):
        assert isinstance(parse_game(Source("file", data), ReadOptions()), Game)


@many
@given(mutated([game.to_dict() for game in GAMES]))
def test_game_documents(document):
    with suppress(InputError):
        assert isinstance(game_from_dict(document), Game)


@many
@given(spliced(["[1, 2.5]", "1\n2,5\n", "player,amount\nA,1\nB,2", '{"A": 1, "B": "1/3"}']))
def test_allocation_files(data):
    with suppress(InputError):
        assert len(parse_allocation(Source("file", data), "AB", ReadOptions(), [])) == 2


def accepted_only_if_right(certificate, document):
    with suppress(InputError, CertificateError):
        accepted = check_certificate(certificate)
        with suppress(InputError):  # the checker asks less of names than the solver does
            assert accepted.allocation == nucleolus(game_from_dict(document()["game"])).allocation


@many
@given(mutated(CERTIFICATES))
def test_certificate_documents(certificate):
    accepted_only_if_right(certificate, lambda: certificate)


@many
@given(spliced([json.dumps(certificate) for certificate in CERTIFICATES]))
def test_certificate_files(save, data):
    accepted_only_if_right(save(data), lambda: json.loads(data, parse_float=str))
