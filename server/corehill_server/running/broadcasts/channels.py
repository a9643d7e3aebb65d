"""What a channel shows next."""

import random
import re
from collections.abc import Callable, Collection
from itertools import combinations
from typing import NamedTuple

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.analysis.highlights import best_fight
from corehill_arena.analysis.replay import Scorecard, scorecard_of
from corehill_arena.game import Match
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import MatchInfo
from corehill_arena.protocol.statuses import TournamentStatus
from corehill_arena.protocol.tournaments import Cue
from corehill_arena.support.labels import credit
from corehill_server.domain import duel_matches, matches
from corehill_server.domain.audience import PUBLIC
from corehill_server.domain.credits import warrior_name
from corehill_server.domain.leagues import (
    board_pages,
    catalogue,
    fixtures,
    formats,
    hill_boards,
    hill_events,
    hill_results,
)
from corehill_server.domain.tournaments import show
from corehill_server.domain.tournaments.views import broadcast_edition, game_title, next_game
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import PEOPLE, Entry, HillEvent, Season, StoredMatch
from corehill_server.store.tournament_models import Tournament

LEADERS = 4
LEADING_MATCHES = 6
PICKS = 48
NEWS_SECONDS = 15 * 60


class Programme(NamedTuple):
    info: MatchInfo
    match: Match
    round_index: int
    caption: str
    sealed: bool
    """Whether it holds code that its spectators may not inspect."""
    cue: Cue | None = None
    """When a show has it on. Without one, it runs at its machine's own pace."""
    scorecard: Scorecard | None = None
    """None while a show withholds the result, which any count of its rounds would give away."""
    repeat: bool = False
    """Whether the channel's tournament or hill is over."""


Choice = tuple[StoredMatch, str]
Director = Callable[[Session, str, Collection[int], float], Choice | None]
"""Given a channel's subject, the ids of the matches it showed lately and the time, picks the next."""


def next_programme(session: Session, channel: str, shown: Collection[int], now: float) -> Programme | None:
    """One round to show, or None while there is nothing yet. Refuses a channel that does not exist."""
    kind, _, subject = channel.partition(":")
    if kind not in _DIRECTORS or (kind == "main") == bool(subject):
        raise Refusal(
            ErrorCode.NOT_FOUND, f"There is no channel {channel!r}. Use main, league:NAME or tournament:NAME."
        )
    is_over = False
    if kind == "tournament":
        tournament = broadcast_edition(session, subject)
        if show.is_on(tournament) or show.is_closing(session, tournament, now):
            return _of_show(session, tournament, now)
        is_over = tournament.status in (TournamentStatus.FINISHED, TournamentStatus.CANCELLED)
        if tournament.status == TournamentStatus.CANCELLED and not tournament.round:
            raise Refusal(
                ErrorCode.NOT_FOUND, "That tournament was cancelled before any game. Watch another."
            )
    elif kind == "league":
        is_over = not catalogue.find_season(session, subject).open
    for _ in range(PICKS):
        choice = _DIRECTORS[kind](session, subject, shown, now)
        if choice is None:
            break
        match, caption = choice
        if not matches.has_removed_entry(match):
            return _programme(match, random.randrange(match.round_count), caption)._replace(repeat=is_over)
        shown = [*shown, match.id]
    return None


def _programme(match: StoredMatch, round_index: int, caption: str, cue: Cue | None = None) -> Programme:
    sealed = matches.is_sealed_from(PUBLIC, match)
    definition, result = matches.definition(match), matches.whole_result(match)
    scorecard = scorecard_of(definition, result.rounds, whole=cue is not None) if result else None
    return Programme(matches.match_info(match), definition, round_index, caption, sealed, cue, scorecard)


def _of_show(session: Session, tournament: Tournament, now: float) -> Programme | None:
    pairing = show.on_air(session, tournament, now)
    if pairing is None:
        return None
    match = matches.match_with_id(session, pairing.match_id or 0)
    if matches.has_removed_entry(match):
        return None
    caption = game_title(tournament, pairing)
    return _programme(
        match, show.telling_round(tournament, pairing, match), caption, show.cue_of(tournament, pairing)
    )


def _main(session: Session, _: str, shown: Collection[int], now: float) -> Choice | None:
    seasons = catalogue.open_hills(session)
    if news := _newest_challenge(session, seasons, shown, now):
        return news
    # It opens on the first hill, and later visits the others about half of the time.
    visit = [random.choice(seasons)] if seasons and shown and random.random() < 0.5 else []
    return next(filter(None, (_leaders(session, season, shown) for season in [*visit, *seasons])), None)


def _league(session: Session, league: str, shown: Collection[int], now: float) -> Choice | None:
    season = catalogue.find_season(session, league)
    catalogue.hill_rules(season)
    return _newest_challenge(session, [season], shown, now) or _leaders(session, season, shown)


def _newest_challenge(
    session: Session, seasons: list[Season], shown: Collection[int], now: float
) -> Choice | None:
    event = session.scalar(
        select(HillEvent)
        .where(
            HillEvent.kind == HillEventKind.CHALLENGE,
            HillEvent.season_id.in_([season.id for season in seasons]),
        )
        .where(HillEvent.entry.has(Entry.public & Entry.player.has(PEOPLE)))
        .order_by(HillEvent.id.desc())
        .limit(1)
    )
    if event is None or event.entry is None or event.at < now - NEWS_SECONDS:
        return None
    report = formats.of(event.season).report(session, PUBLIC, event.entry)
    best = best_fight(report.matches, event.entry.id) if report else None
    if not report or best is None or any(info.id in shown for info in report.matches):
        return None
    place = "tied for first" if report.tied_with else f"placed {report.rank}"
    outcome = place if report.rank else "did not place"
    challenger = f"{event.entry.name} by {credit(warrior_name(event.entry))}"
    caption = f"Newest challenge on {_in_a_sentence(event.season)}: {challenger} {outcome}"
    return matches.match_with_id(session, best), caption


def _leaders(session: Session, season: Season, shown: Collection[int]) -> Choice | None:
    played = _leading_matches(session, season)
    fresh = [match for match in played if match.id not in shown] or played
    best = random.choice(fresh) if fresh else None
    return (best, f"The leaders of {_in_a_sentence(season)}") if best else None


def _leading_matches(session: Session, season: Season) -> list[StoredMatch]:
    if catalogue.hill_rules(season).is_archive:
        pairs = list(combinations(board_pages.member_ids(session, PUBLIC, season)[:LEADERS], 2))
        return duel_matches.find(session, hill_results.match_ids(session, season, pairs).values())
    leaders = {place.entry_id for place in hill_events.board(session, PUBLIC, season)[:LEADERS]}
    deciding = sorted(set().union(*hill_boards.deciding_lineups(session, PUBLIC, season).values()))
    deciding.sort(key=lambda fixture: len(leaders.intersection(fixture)), reverse=True)
    return [match for match in fixtures.played(session, deciding[:LEADING_MATCHES]) if match.listed]


def _in_a_sentence(season: Season) -> str:
    return re.sub("^The ", "the ", season.title)


_DIRECTORS: dict[str, Director] = {"main": _main, "league": _league, "tournament": next_game}
