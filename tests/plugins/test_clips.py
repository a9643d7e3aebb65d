"""A plug-in is drawn from what it declares, and whatever else its snapshots hold is left out."""

import io
import os

import numpy as np
import pytest
from PIL import Image

import corehill
from corehill.games import NOBODY, Snapshot
from corehill_arena.support import colours
from tests.support.plugins import DAWDLER, MODULE, ROLLER


def stage(clip):
    return np.asarray(Image.open(io.BytesIO(clip.data)).convert("RGB"))[:, :560].astype(int)


def has_hue(image, seat):
    red, _, blue = np.moveaxis(image, 2, 0)
    return ((blue - red if seat else red - blue) > 40).sum() > 30


def test_the_manuals_machine_has_a_grid(install):
    install("turf", MODULE)
    end = stage(corehill.record([ROLLER, DAWDLER], "a.png", game="turf"))[:430]
    assert has_hue(end, 0)
    assert has_hue(end, 1)
    assert Image.open(io.BytesIO(corehill.record([ROLLER, DAWDLER], game="turf").data)).n_frames > 10


def test_a_machine_without_a_grid_has_a_chart_and_its_linked_rounds_are_right(purse):
    clip = corehill.record(["1 2 save", "3 1 1"], "a.png", game="purse", round=3)
    assert has_hue(stage(clip)[:430], 0)
    assert clip.data != corehill.record(["1 2 save", "3 1 1"], "a.png", game="purse", round=0).data


@pytest.mark.parametrize(
    ("planes", "values"),
    [
        ({"owner": bytes([1])}, {"width": 900, "marks": "abc", "owners": 3}),
        (
            {"owner": bytes([1, NOBODY, 200]), "mark": b"\xff" * 3, "activity": b"1"},
            {"marks": [[], 3, ["a", None]]},
        ),
        ({"owner": bytes([1] * 5000)}, {"width": 1, "owners": [None] * 300}),
        ({"owner": bytes([1] * 77)}, {"width": -1.5, "marks": [["x", "long " * 99]] * 20}),
        ({"owner": bytes([1] * 2**22), "mark": os.urandom(2**22)}, {"width": 2048}),
    ],
)
def test_an_odd_grid_is_drawn(purse, monkeypatch, planes, values):
    monkeypatch.setattr(purse.Bidding, "snapshot", lambda _: Snapshot(planes, values))
    assert has_hue(stage(corehill.record(["1", "2"], "a.png", game="purse", tick=0)), 1)


def test_values_are_listed_where_there_is_no_grid(purse, monkeypatch):
    def drawn(**values):
        monkeypatch.setattr(purse.Bidding, "snapshot", lambda _: Snapshot({"owner": b""}, values))
        return stage(corehill.record(["1", "2"], "a.png", game="purse", tick=0))

    assert (drawn(pot=1) == colours.TEXT).all(axis=2).any()
    assert (drawn(pot=1) != drawn(pot=2)).any()
    assert (drawn(pot=1) == drawn(pot=1, nested={"a": 1})).all()
