"""Rules that the architecture keeps in one place stay there."""

import ast
import re
from pathlib import Path
from typing import get_args

import pytest

import corehill_server
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.bundled import DOCS
from corehill_server.domain import events
from corehill_server.domain.leagues import entry_status
from corehill_server.running.topic_names import check_topic, topics_of
from corehill_server.store.models import Entry

SERVER = Path(corehill_server.__file__).parent
NODES = [
    (path.relative_to(SERVER).as_posix(), node)
    for path in SERVER.rglob("*.py")
    for node in ast.walk(ast.parse(path.read_text()))
]


def files_that(context, attribute, owners=None):
    return {
        file
        for file, node in NODES
        if isinstance(node, ast.Attribute) and node.attr == attribute and isinstance(node.ctx, context)
        if owners is None or ast.unparse(node.value).rpartition(".")[2].lower() in owners
    }


def test_only_the_audience_reads_a_leagues_freeze():
    readers = files_that(ast.Load, "frozen_at") - files_that(ast.Load, "frozen_at", {"contest"})
    assert readers == files_that(ast.Load, "frozen_at", {"season"}) == {"domain/audience.py"}


def test_only_the_audience_reads_an_entrys_sharing_but_for_the_code_that_changes_it():
    assert files_that(ast.Load, "sharing") == {"domain/audience.py", "domain/leagues/sharing.py"}


def test_only_the_table_of_transitions_changes_an_entrys_status():
    others = {"match", "tournament", "contest"}
    changers = {
        file
        for file, node in NODES
        if isinstance(node, ast.Attribute) and node.attr == "status" and isinstance(node.ctx, ast.Store)
        if ast.unparse(node.value) not in others and file.startswith("domain/")
    }
    assert changers == {"domain/leagues/entry_status.py"}


def test_every_status_can_be_reached_and_removed():
    table = entry_status.TRANSITIONS
    assert table.keys() == set(EntryStatus)
    assert table[EntryStatus.WAITING].union(*table.values(), [EntryStatus.ENTERED]) == set(EntryStatus)
    assert [status for status in table if EntryStatus.REMOVED not in table[status]] == [EntryStatus.REMOVED]


def test_a_transition_that_is_not_in_the_table_is_refused(domain):
    entry = domain.submit("ada", 5)

    def move(change, status):
        entry_status.move(change, change.session.get(Entry, entry), status)

    with pytest.raises(ValueError, match="cannot go from ranked to passed"):
        domain.write(move, EntryStatus.PASSED)
    domain.write(move, EntryStatus.RETIRED)
    assert domain.topics == {f"entry:{entry}"}


@pytest.mark.parametrize("kind", get_args(events.Event))
def test_every_event_touches_a_topic_that_can_be_subscribed_to(kind):
    topics = topics_of([kind(*[7] * len(kind.__match_args__))])
    assert topics
    for topic in topics:
        check_topic(topic, player_id=7)


def test_the_architecture_page_has_the_table_of_transitions():
    page = (DOCS / "contributors" / "architecture.md").read_text().partition("### The life of an entry")[2]
    rows = re.findall(r"(?m)^\| `(\w+)` \|.*\|(.*)\|$", page.partition("\n## ")[0])
    assert {status: set(re.findall(r"\w+", after)) for status, after in rows} == {
        status: after - {EntryStatus.REMOVED} for status, after in entry_status.TRANSITIONS.items()
    }
