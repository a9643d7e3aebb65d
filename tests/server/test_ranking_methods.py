"""A ranking method is a class and a line in `METHODS`. Nothing else needs to know of it."""

import pytest

from corehill import InputError, spar
from corehill_arena.competition.hills.ranking import METHODS
from corehill_server.domain import referee
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.leagues import catalogue, entries, formats, hill_boards, league_info
from tests.support.plays import MostLosses
from tests.support.servers import scorer, tiny_hill


@pytest.fixture
def losers_win(monkeypatch):
    monkeypatch.setitem(METHODS, "losses", MostLosses())
    return tiny_hill(places=3, ranking="losses")


def test_boards_reports_and_history_follow_a_new_method(domain, losers_win):
    domain.install({"upside.toml": losers_win})
    for strength in (20, 30, 40, 10):
        last = domain.submit(f"p{strength}", strength, "upside")
        domain.play()

    def read(session):
        season = catalogue.find_season(session, "upside")
        return (
            [(one.name, one.score) for one in formats.of(season).board(session, PUBLIC, season, None, None)],
            entries.entry_detail(session, PUBLIC, entries.find_entry(session, PUBLIC, last)),
            hill_boards.history(session, PUBLIC, season, None, 1)[0],
            league_info.describe(session, PUBLIC, season, 1, []),
        )

    board, detail, event, info = before = domain.read(read)
    assert board == [("10", 102), ("20", 101), ("30", 100)]
    assert {detail.info.score, detail.report.score, detail.history[-1].score, event.score} == {102}
    assert [one.name for one in event.departures] == ["40"]
    assert "Lose to win." in info.how_to_win[1]
    domain.write(referee.rebuild)
    assert domain.read(read) == before


def test_spar_follows_it_too(tmp_path, losers_win):
    for name, text in {"upside.toml": losers_win, "strong.core": scorer(50)}.items():
        (tmp_path / name).write_text(text)
    report = spar(scorer(1), str(tmp_path / "upside.toml"), against=[tmp_path / "strong.core"])
    assert (report.rank, report.score) == (1, 100 + report.matches[0].rounds)


def test_an_unknown_method_is_refused_by_name(domain):
    with pytest.raises(InputError, match=r"no `ranking` named 'elo'. Use points"):
        domain.install({"odd.toml": tiny_hill(ranking="elo")})
