"""Telling namesakes apart. `tests/js/labels.test.js` gives the browser the same examples."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from corehill import explain
from corehill_arena.support.labels import labels
from tests.support.commands import WEED

EXAMPLES = json.loads(Path(__file__).with_name("labels.json").read_text())


@pytest.mark.parametrize("warriors", EXAMPLES.values(), ids=EXAMPLES)
def test_labels(warriors):
    given = [SimpleNamespace(**one) for one in warriors]
    assert labels(given) == [one["label"] for one in warriors]


def test_an_explanation_keeps_its_names_and_words_its_findings_with_labels():
    explanation = explain([WEED, WEED], round=0, width=4, height=4, budget=20_000)
    assert [(one.name, one.label) for one in explanation.warriors] == [
        ("Weed", "Weed #1"),
        ("Weed", "Weed #2"),
    ]
    findings = " ".join(explanation.findings)
    assert findings.count("Weed") == findings.count("Weed #") > 0
