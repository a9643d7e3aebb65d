"""Live trials, and playing nothing twice."""

from concurrent.futures import ThreadPoolExecutor

import msgspec
import pytest

from corehill import Client
from corehill_arena.game import Result, Round
from corehill_arena.game.registry import game_named, play
from corehill_arena.game.sampling import part_of
from corehill_arena.protocol import requests
from corehill_arena.support.bundled import EXAMPLES
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import catalogue, submissions, trials
from corehill_server.domain.leagues.programs import prepare
from corehill_server.running.scheduler.answers import result_in
from corehill_server.running.scheduler.result_cache import ResultCache
from tests.support.operating import metric
from tests.support.plays import refused
from tests.support.processes import workers_frozen
from tests.support.servers import scorer, tiny_hill, wait_until

HOUSE = 'house = ["miner.core", "settler.core", "weed.core"]\n'
LEAGUES = {"tiny.toml": HOUSE + tiny_hill() + "min_distance = 1", "melee.toml": HOUSE + tiny_hill(seats=3)}
CHALLENGER = (EXAMPLES / "challenger.core").read_text()
SMALL = {"width": 4, "height": 4, "budget": 2000}


@pytest.fixture
def server(module_server):
    return module_server.wait_until_idle()


def queued(client):
    return sum(lane.queued + lane.running for lane in client.call(requests.GetQueue()).lanes)


def marked(number):
    return f"{CHALLENGER}\n[FF]\n0x{number:04X}\n"


@pytest.mark.parametrize("league", ["tiny", "melee"])
def test_every_match_has_a_provisional_result_first_and_then_the_exact_one(server, league):
    client, news = server.client(), []
    report = client.test(marked(1), league, on_update=news.append)
    told = [one.match for one in news if one.match]
    assert [match.provisional for match in told] == [True] * len(report.matches) + [False] * len(
        report.matches
    )
    assert all(first.rounds < report.matches[0].rounds for first in told if first.provisional)
    assert sorted(told[len(report.matches) :], key=lambda match: match.id) == sorted(
        report.matches, key=lambda match: match.id
    )
    assert all(one.report.provisional and one.report.rank for one in news if one.report)
    assert (report.provisional, news[-1].done) == (False, news[-1].total)
    for info in report.matches:
        played = play(client.call(requests.GetMatch(match=info.id, trial=True)).definition)
        assert played.state_sha256 == info.state_sha256
        assert info.seats[0].mean_score == pytest.approx(
            sum(one.scores[0] for one in played.rounds) / info.rounds, abs=0.1
        )


def test_a_program_that_was_tried_is_not_played_again_even_for_its_rank(server):
    first = server.client().test(marked(2), "tiny", on_update=lambda _: None)
    before, ada, news = metric(server, "jobs_total"), server.player("ada"), []
    assert ada.test(f"; renamed\n{marked(2)}", "tiny", on_update=news.append).score == first.score
    assert not any(one.match.provisional for one in news)
    entry = ada.wait(ada.submit(marked(2), "tiny").id)
    assert (entry.report.score, metric(server, "jobs_total")) == (first.score, before)
    ada.retire(entry.info.id)


def test_a_class_that_tries_one_program_shares_its_duels(server):
    before, pupils = metric(server, "jobs_total"), [server.client() for _ in range(5)]
    with ThreadPoolExecutor(5) as pool:
        with workers_frozen(server):
            trials = [pool.submit(one.test, scorer(77), "tiny", on_update=lambda _: None) for one in pupils]
            wait_until(lambda: queued(pupils[0]) == 5 * 6)
        assert len({trial.result().score for trial in trials}) == 1
    assert metric(server, "jobs_total") - before == 6


def test_a_replaced_trial_is_dropped_and_others_are_not(server):
    client = server.client()

    def trial(points, replaces):
        return client.call(requests.Trial(league="tiny", source=scorer(points), replaces=replaces))

    with ThreadPoolExecutor(3) as pool:
        with workers_frozen(server):
            bots = pool.submit(trial, 50, False)
            wait_until(lambda: queued(client) == 3)
            old = pool.submit(trial, 51, True)
            wait_until(lambda: queued(client) == 6)
            new = pool.submit(trial, 52, True)
            with refused("conflict", "replaced"):
                old.result()
            wait_until(lambda: queued(client) == 6)
        assert [one.result().matches[0].seats[1].name for one in (bots, new)] == ["scorer-50", "scorer-52"]


def test_a_hill_that_is_being_seeded_says_how_far_it_is(start_server):
    server = start_server(leagues=LEAGUES, workers=0)
    seeding = server.client().call(requests.GetLeague(league="tiny")).seeding
    assert (seeding.done, seeding.total) == (1, 3)
    server.workers, news = 1, []
    with Client(server.restart().address) as client:
        client.test(scorer(1), "melee", on_update=news.append)
        assert news[0].seeding
        assert client.call(requests.GetLeague(league="melee")).seeding is None


def duel(points):
    game = game_named("cores")
    return game.new_match(
        "battle", [game.assemble(scorer(points)).code, game.assemble(CHALLENGER).code], SMALL
    )


def test_a_worker_of_the_first_release_may_answer_a_part_with_the_whole():
    part = part_of(duel(1), [0, 1])
    assert result_in(msgspec.msgpack.encode(play(duel(1))), part) == play(part)


def test_the_result_cache_keeps_to_its_size_and_forgets_what_is_least_wanted():
    cache, result = ResultCache(most_bytes=3000), play(duel(1))
    for number in range(20):
        cache.put(bytes([number]), result)
        assert cache.get(b"\0") == result
    assert (b"\1" in cache, b"\x13" in cache) == (False, True)


def test_a_result_larger_than_the_cache_is_left_out():
    cache = ResultCache(most_bytes=100)
    cache.put(b"large", play(duel(1)))
    assert cache.get(b"large") is None


def test_a_trial_names_a_waiting_warrior_that_it_would_retire(domain):
    domain.install({"red.toml": 'game = "redcode"\nformat = "hill"\n'})

    def submit(change, ada, source):
        settings = catalogue.assembly_terms(change.session, "red", None)[1]
        return submissions.submit(
            change, ada, source[6:9], "red", None, prepare("redcode", source, "", settings), 9
        )

    domain.as_player("bob", lambda change, bob: submit(change, bob, ";name Imp\nmov 0, 1"))
    domain.as_player("ada", lambda change, ada: submit(change, ada, ";name Old\njmp 0"))
    source = ";name New\n;kill Old\njmp 1\njmp 0"

    def notes(change, ada):
        program = prepare("redcode", source, "", catalogue.assembly_terms(change.session, "red", None)[1])
        plan = trials.plan(
            change.session, Audience(ada), requests.Trial(league="red", source=source), program, 0
        )
        played = dict.fromkeys(plan.to_play, Result.of_rounds([Round(scores=[1, 1])]))
        return plan.provisional_report(change.session, played, []).notes

    assert domain.as_player("ada", notes) == ["Submitting it would first retire your Old."]
    assert domain.as_player("ada", lambda change, ada: submit(change, ada, source)).retired == ["Old"]


def test_no_trial_derives_from_a_private_warrior_not_even_the_askers_own(start_server):
    ada = start_server(leagues={"tiny.toml": tiny_hill(sources="private")}).player("ada")
    source = (EXAMPLES / "nurse.core").read_text()
    ada.wait(ada.submit(source, "tiny").id)
    near_copy = source.replace("ISC !", "ISC !1\nISC !", 1)
    assert ada.test(near_copy, "tiny").original is None
    assert ada.wait(ada.submit(near_copy, "tiny").id).report.original is None
