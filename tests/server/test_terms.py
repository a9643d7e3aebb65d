"""Whose change starts a season: the operator's, and never an upgrade's."""

import pytest
from msgspec import structs

from corehill_arena.competition.league_files import load_league
from corehill_arena.game.registry import game_named
from corehill_server.domain.leagues import catalogue, seasons
from corehill_server.store.models import Setup
from tests.support.servers import tiny_hill


@pytest.fixture
def start(domain):
    """Starts a server with this file for `hill`, and gives that hill's season and the log's remarks."""

    def start(text, bundled=False, **defaults):
        (domain.folder / "hill.toml").write_text(text)
        league = load_league(domain.folder / "hill.toml")
        file = structs.replace(league.file, hill=structs.replace(league.file.hill, **defaults))
        remarks = domain.write(seasons.install, [structs.replace(league, file=file, bundled=bundled)])
        said = " ".join(one.text for one in remarks if one.kind != "open")
        return domain.read(lambda session: catalogue.find_season(session, "hill").number), said

    return start


def as_an_older_version_left_it(domain, first_release=False):
    def age(change):
        season = catalogue.find_season(change.session, "hill")
        season.hill = {key: value for key, value in season.hill.items() if key != "allow_copies"}
        settings = {key: value for key, value in season.setup.settings.items() if key != "min_distance"}
        season.setup = Setup(sha256="older", game="cores", rules=1, mode="battle", settings=settings)
        if first_release:
            season.bundled = season.written = None

    domain.write(age)


@pytest.mark.parametrize("bundled", [False, True])
@pytest.mark.parametrize("first_release", [False, True])
def test_a_new_field_or_game_setting_starts_no_season(domain, start, bundled, first_release):
    start(tiny_hill(), bundled)
    as_an_older_version_left_it(domain, first_release)
    assert start(tiny_hill(), bundled) == (1, "")


def test_our_new_terms_defaults_and_rules_wait_for_the_operator(start, monkeypatch):
    start(tiny_hill(), bundled=True)
    number, remark = start(tiny_hill(places=6), bundled=True)
    assert number == 1
    assert "(hill.places 6, not 5); to move on, run `corehill-server new-season hill`" in remark

    assert start(tiny_hill()) == (1, "")
    assert start(tiny_hill(), per_player=4)[0] == 1
    monkeypatch.setattr(game_named("cores"), "rules", 2)
    number, remark = start(tiny_hill())
    assert (number, "rules version 2, not 1" in remark) == (1, True)


def test_an_operator_starts_one_by_adding_changing_or_dropping_a_key_or_by_adding_a_file(start):
    assert start(tiny_hill(seed=9), bundled=True)[0] == 1
    assert start(tiny_hill())[0] == 2
    assert start(tiny_hill(seats=2)) == (2, ""), "that is the default"
    assert start(tiny_hill(seats=4))[0] == 3
    assert start(tiny_hill())[0] == 4


def test_an_operators_new_rule_brings_none_of_ours_with_it(start):
    start(tiny_hill())
    number, remark = start(tiny_hill(places=6), seed=7)
    assert (number, "new rules (hill.places 6, not 5)" in remark) == (1, True)
    assert "this version has others (hill.seed 7, not 0)" in remark


def test_an_edit_made_during_the_first_upgrade_counts(domain, start):
    start(tiny_hill())
    as_an_older_version_left_it(domain, first_release=True)
    assert start(tiny_hill(seed=6))[0] == 2
