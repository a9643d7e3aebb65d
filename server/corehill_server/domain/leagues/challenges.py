"""Reading from the store what the arena's `Challenge` needs: the hill, its results and its history."""

from collections.abc import Iterable
from functools import cache, partial

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.competition.hills.challenge import Challenge, Results, fingerprint
from corehill_arena.competition.hills.hill import CANDIDATE, GUEST, NEW_OWNER, Hill, Warrior
from corehill_arena.competition.hills.scoring import Ruling
from corehill_arena.competition.tournaments.times import DAY
from corehill_arena.protocol.records import ChallengeHistory
from corehill_server.domain import matches
from corehill_server.domain.audience import LIVE, PUBLIC, Audience
from corehill_server.domain.leagues import catalogue, fixtures, hill_events
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import Entry, HillEvent, HillPlace, Player, Season


def of_entry(session: Session, entry: Entry) -> Challenge:
    """The challenge that a waiting entry would make if its turn came now."""
    return Challenge(hill_of(session, LIVE, entry.season), warrior_of(entry, entry.source))


def hill_of(session: Session, audience: Audience, season: Season) -> Hill:
    rules, places = catalogue.hill_rules(season), hill_events.board(session, audience, season)
    on_board = Entry.id.in_([place.entry_id for place in places])
    sources = dict(session.execute(select(Entry.id, Entry.source).where(on_board)).all())
    return Hill(
        league=season.league,
        rules=rules,
        template=matches.define(catalogue.hill_setup(season), [b""] * rules.seats, rules.seed),
        board=[hill_events.member_at(place) for place in places],
        warriors={one.entry_id: warrior_of(one.entry, sources[one.entry_id]) for one in places},
    )


def warrior_of(entry: Entry, source: str = "") -> Warrior:
    """A source is loaded apart from its entry, so only a caller that needs it passes it."""
    player, private = entry.player, not PUBLIC.may_inspect(entry)
    return Warrior(
        entry.id,
        player.owner,
        entry.name,
        player.name,
        entry.size,
        entry.code,
        source,
        private,
        entry.carried,
        author=entry.credited_author,
    )


def sealed_from(session: Session, audience: Audience, entry_ids: Iterable[int]) -> set[int]:
    """Those of these warriors whose code it may not see."""
    found = session.scalars(select(Entry).where(Entry.id.in_(list(entry_ids))))
    return {entry.id for entry in found if not audience.may_inspect(entry)}


def candidate(player: Player | None, program: Submission) -> Warrior:
    """A program that is not stored."""
    owner, name = (player.owner, player.name) if player else (NEW_OWNER, GUEST)
    assembly = program.assembly
    return Warrior(CANDIDATE, owner, program.name, name, assembly.size, assembly.code, program.source)


def stored_results(session: Session, challenge: Challenge) -> Results:
    # On a hill with a secret, only probes are played on the public seed.
    public = [fixtures.PROBE] if challenge.hill.rules.secret else [fixtures.RANKED, fixtures.PROBE]
    return Results(
        tallies=fixtures.tallies(session, challenge.fixtures),
        ranked_scores=partial(fixtures.scores, session, [fixtures.RANKED]),
        public_scores=cache(partial(fixtures.scores, session, public)),
    )


def history(
    session: Session, audience: Audience, season: Season, owner: int | None, now: float
) -> ChallengeHistory:
    """As it bears on the next challenge by the player `owner`."""
    challenges = select(HillEvent).where(
        audience.hill_events(season), HillEvent.kind == HillEventKind.CHALLENGE
    )
    members = select(HillPlace.entry_id).where(
        HillPlace.event_id == hill_events.latest(session, audience, season), HillPlace.rank.is_not(None)
    )
    serious = challenges.with_only_columns(HillEvent.entry_id).where(
        HillEvent.entry_id.in_(members),
        HillEvent.ruling.in_([Ruling.COUNTED, Ruling.REPEATED]),
    )
    counted = session.execute(
        challenges.with_only_columns(HillEvent.at, Entry.code)
        .join(HillEvent.entry)
        .where(Entry.player_id == owner, HillEvent.ruling == Ruling.COUNTED)
    ).all()
    return ChallengeHistory(
        established=sorted(filter(None, session.scalars(serious))),
        counted_today=sum(at > now - DAY for at, _ in counted),
        counted_programs=sorted({fingerprint(code) for _, code in counted}),
    )
