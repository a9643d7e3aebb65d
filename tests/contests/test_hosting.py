"""What a host's pages rely on: plans, lists and offered actions."""

import pytest
from sqlalchemy import event

from corehill import Refusal
from corehill.requests import ContestHill, ContestPlan, FindEntries, ListPlayers
from corehill_server.domain import registration, titles
from corehill_server.domain.audience import Audience
from corehill_server.domain.contests import lookup, phases, planning, running, views
from corehill_server.domain.players import roster
from corehill_server.domain.tournaments import lifecycle
from corehill_server.store.models import Player
from tests.support.contests import FINAL, HILL, act, at, begun, contest, plan

HOST = Audience(Player(id=0, host=True))


def offered(domain):
    return domain.read(lambda session: phases.available_actions(lookup.find(session, "night")))


def test_a_whole_plan_is_refused_after_the_start_and_a_new_title_reaches_the_parts(domain):
    begun(domain, [1, 2], final=FINAL)
    act(domain, "end")
    act(domain, "final")
    changed = ContestPlan(title="Day", seconds=999, hill=ContestHill(like="tiny"))
    with pytest.raises(Refusal, match="Night has begun, so only its title and description can change"):
        domain.write(planning.save, "night", changed, True)
    assert contest(domain).title == "Night"
    domain.write(planning.save, "night", changed)
    subjects = ["contest:night", f"league:{HILL}", "tournament:night.final"]
    assert list(map(domain.read(titles.of, subjects).get, subjects)) == ["Day", "Day: the hill", "Day"]


def test_the_final_is_not_offered_during_a_recount(domain):
    begun(domain, [2, 3], final=FINAL)
    later = domain.submit("p1", 5, HILL)
    domain.play()
    domain.submit("p3", 1, HILL)
    domain.play()
    domain.remove(later)
    act(domain, "end")
    for action in ("final", "skip_final"):
        assert action not in offered(domain)
        with pytest.raises(Refusal, match="being recounted"):
            act(domain, action)
    domain.play()
    at(domain, 11)
    assert {"final", "skip_final"} <= set(offered(domain))


def test_listing_more_contests_takes_no_more_queries(domain):
    def queries():
        made = []

        def note(*_):
            made.append(1)

        event.listen(domain.database.engine, "before_cursor_execute", note)
        try:
            domain.read(views.listed, None, 50)
        finally:
            event.remove(domain.database.engine, "before_cursor_execute", note)
        return len(made)

    begun(domain)
    for_one = queries()
    for _ in range(5):
        plan(domain, starts_at=None)
    assert queries() == for_one > 0


def test_a_host_finds_and_counts_the_same_entries_past_a_freeze(domain):
    begun(domain, [1])
    domain.disqualify(domain.submit("p1", 7))
    domain.create("cup", "swiss", [8])
    act(domain, "freeze")
    at(domain, 11)
    domain.submit("p1", 15, HILL)
    domain.submit("p2", 25, HILL)

    def found(**filters):
        return [(one.name, one.frozen) for one in domain.read(roster.entries, HOST, FindEntries(**filters))]

    [player] = domain.read(roster.players, HOST.past_the_freeze(), ListPlayers(containing="p1"))
    assert domain.read(roster.players, HOST.past_the_freeze(), ListPlayers(player_id=player.id)) == [player]
    assert (player.entries, player.listed_entries) == (4, 2)
    assert found(player_id=player.id) == [("15", True), ("1", False)]
    assert found(containing="5") == [("25", True), ("15", True)]
    assert found(containing="%") == []


def test_a_contest_finishes_at_its_reveal_however_long_ago_it_ended(domain):
    begun(domain, [1])
    act(domain, "freeze")
    at(domain, 5000)
    assert (contest(domain).status, contest(domain).finished_at) == ("ended", None)
    act(domain, "reveal")
    assert contest(domain).finished_at == domain.now
    domain.write(running.extend, "night", domain.now + 60)
    assert contest(domain).finished_at is None


def test_a_refusal_calls_a_tournament_by_its_title(domain):
    domain.create("Кубок", "swiss")
    with pytest.raises(Refusal, match=r"^Кубок needs at least"):
        domain.on("Кубок", lifecycle.start)


def test_a_join_code_is_kept_until_a_new_one_is_asked_for(domain):
    def code_after(mode, code=""):
        domain.write(registration.set_registration, mode, code)
        return domain.read(lambda session: registration.current(session).join_code)

    domain.write(registration.configure, None, None)
    assert code_after("code", "acorn") == code_after("closed") == code_after("code") == "acorn"
    assert code_after("code") not in ("acorn", "")
