"""A page of any board, or of the lines that a search finds."""

import unicodedata
from collections.abc import Collection, Sequence

from msgspec import structs
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.scoring import Member
from corehill_arena.protocol.records import Standing
from corehill_arena.protocol.requests import GetLeaderboard
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import board_replays, catalogue, formats, hill_events, hill_lines
from corehill_server.store.models import Season


def page(
    session: Session, audience: Audience, request: GetLeaderboard, ranked: Sequence[Member] | None = None
) -> list[Standing]:
    """`ranked` is a hill's board by a method other than its own."""
    season = catalogue.find_season(session, request.league, request.season)
    search, shown = _Search(request), slice(request.offset, request.offset + request.limit)
    if request.task is not None or not season.league_format.has_hill:
        board = formats.of(season).board(session, audience, season, request.task, request.metric)
        lines = [line for line in board if search.finds(line.name, line.player, line.author)][shown]
        replays = board_replays.of_task(session, audience, lines)
        return [structs.replace(line, match=replays.get(line.entry or 0)) for line in lines]
    event = hill_events.latest(session, audience, season)
    if ranked is None:
        order = hill_lines.order(session, event, None if search else shown.stop + board_replays.RIVALS_TRIED)
    else:
        order = [member.id for member in ranked]
    ids = (_found(session, event, order, search) if search else order)[shown]
    replays = board_replays.of_hill(session, audience, season, order, ids)
    by_id = {line.entry: line for line in hill_lines.of(session, event, ids)}
    for member in ranked or ():
        if member.id in by_id:
            by_id[member.id] = structs.replace(by_id[member.id], rank=member.rank, score=member.score)
    return [structs.replace(by_id[one], match=replays.get(one)) for one in ids if one in by_id]


def lines(
    session: Session, audience: Audience, season: Season, among: Collection[int] | None = None
) -> list[Standing]:
    """A hill's board, or the lines of some of its members, best first."""
    return hill_lines.of(session, hill_events.latest(session, audience, season), among)


def member_ids(session: Session, audience: Audience, season: Season) -> list[int]:
    """Best first."""
    return hill_lines.order(session, hill_events.latest(session, audience, season))


def folded(text: str) -> str:
    """Without case or accents. SQL cannot do this alike on every database."""
    if text.isascii():
        return text.lower()
    return "".join(
        one for one in unicodedata.normalize("NFKD", text) if not unicodedata.combining(one)
    ).casefold()


class _Search:
    """It is false if it finds every line."""

    def __init__(self, request: GetLeaderboard) -> None:
        self._words, self._player = folded(request.search).split(), request.player

    def __bool__(self) -> bool:
        return bool(self._words) or self._player is not None

    def finds(self, name: str, player: str, author: str) -> bool:
        if self._player is not None and self._player.lower() != player.lower():
            return False
        text = folded(f"{name} {player} {author}")
        return all(word in text for word in self._words)


def _found(session: Session, event: int | None, order: list[int], search: _Search) -> list[int]:
    found = {entry for entry, *texts in hill_lines.names(session, event) if search.finds(*texts)}
    return [entry for entry in order if entry in found]
