"""Friendlies: matches between public warriors that any player can ask for, and that count for nothing."""

from corehill_arena.game.registry import game_named
from corehill_arena.protocol.statuses import MatchStatus
from corehill_server.domain import matches
from corehill_server.domain.leagues import catalogue, opponents, submissions
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import Player, StoredMatch


def play(change: Change, player: Player, league: str, entry_ids: list[int], quota: int) -> StoredMatch:
    """The same warriors in the same seats meet once a season, and later askers get that match."""
    session = change.session
    season = catalogue.find_open_season(session, league)
    setup, seed = catalogue.hill_setup(season), catalogue.hill_rules(season).seed
    warriors = opponents.public_warriors(session, season, entry_ids)
    game_named(season.game).check_settings("battle", setup.settings, len(warriors))
    key = f"friendly/{season.id}/{'/'.join(map(str, entry_ids))}"
    match = matches.match_with_key(session, key)
    if match and match.status != MatchStatus.SET_ASIDE:
        return match
    submissions.check_quota(session, player, quota)
    if match:
        match.payer = player
        matches.reopen(change, match)
        return match
    match = matches.plan(
        change,
        key=key,
        kind=MatchKind.FRIENDLY,
        league=season.league,
        setup=setup,
        seed=seed,
        entries=warriors,
        payer=player,
    )
    session.flush()
    return match
