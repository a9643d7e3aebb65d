"""The limit on a match's work, and hills from before it."""

import pytest

from corehill import battle
from corehill_arena.competition.league_files import load_league
from corehill_arena.game.registry import game_named, play
from corehill_arena.game.sampling import part_of
from corehill_arena.protocol.contests import ContestHill, ContestPlan
from corehill_arena.support.diagnostics import InputError
from corehill_server.domain.contests import planning
from corehill_server.domain.leagues import catalogue, seasons
from tests.support.long_matches import (
    ENDLESS,
    IMP,
    add_endless,
    hang_up_on_a_trial,
    install_endless,
    redcode_hill,
)
from tests.support.operating import metric
from tests.support.servers import scorer, tiny_hill, wait_until


def start(domain, text):
    (domain.folder / "imp.red").write_text(IMP)
    (domain.folder / "long.toml").write_text(text)
    return domain.write(seasons.install, [load_league(domain.folder / "long.toml")])


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        (ENDLESS, "limit is 200,000,000. Lower `rounds` to 20, or lower `cycles`"),
        ({"cycles": 1, "rounds": 10_001}, "10,001 rounds, and a server's limit is 10,000. Play fewer"),
    ],
)
def test_a_new_hill_above_the_limit_is_refused(domain, settings, words):
    assert "warning" not in [one.kind for one in start(domain, redcode_hill(cycles=10_000_000, rounds=20))]
    with pytest.raises(InputError, match=rf"long.toml: \[settings\]: .*{words}"):
        start(domain, redcode_hill(**settings))


def test_play_at_home_has_no_such_limit():
    assert len(battle([IMP, "dat 0"], game="redcode", cycles=10_000_000, rounds=21).rounds) == 21


def test_an_older_hill_plays_on_with_a_warning_but_is_no_model_for_a_contest(domain):
    league = install_endless(domain.database, domain.folder)
    [remark] = domain.write(seasons.install, [league])
    assert remark.text.startswith("endless plays on")
    assert "Lower `rounds` to 20" in remark.text
    assert domain.read(catalogue.find_open_season, "endless").number == 1
    assert domain.write(seasons.begin, league).number == 2

    plan = ContestPlan(title="Night", seconds=600, hill=ContestHill(like="endless"))
    with pytest.raises(InputError, match=r"as long as those of endless\. Choose another"):
        domain.write(planning.save, None, plan)


@pytest.mark.parametrize("source", [IMP, "ldp 0, 1\njmp 0"], ids=["split", "linked"])
@pytest.mark.parametrize("rounds", [[], [1, 2, 5]], ids=["whole", "part"])
def test_a_match_can_be_stopped_between_its_rounds(source, rounds):
    game, calls = game_named("redcode"), []
    settings = game.check_settings("battle", {"cycles": 2_000_000, "rounds": 6}, 2)
    match = game.new_match("battle", [game.assemble(source, settings).code] * 2, settings)

    def stop_at_the_second():
        calls.append(None)
        if len(calls) == 2:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        play(part_of(match, rounds), stop_at_the_second)


@pytest.mark.slow
def test_an_abandoned_trial_gives_up_its_worker(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    server.stop()
    add_endless(server).start()
    assert "endless plays on" in server.log.read_text()
    hang_up_on_a_trial(server)
    wait_until(lambda: metric(server, "jobs_total", outcome="abandoned") == 1)
    ada = server.player("ada")
    ada.wait(ada.submit(scorer(1), "tiny").id)
    assert ada.test(scorer(2), "tiny").rank == 1
    assert "worker" not in server.log.read_text()
