"""Playing a tournament, a round at a time.

A round is drawn only once the one before is complete, in the transaction that records its last match.
So nothing depends on which worker finishes first, and there is nothing to remember across a restart.
A match that is set aside holds its round up until it is played, or the operator bars one of its sides.
"""

from collections.abc import Sequence

from sqlalchemy import Select, insert, select
from sqlalchemy.orm import Session

from corehill_arena.competition.tournaments.bouts import Bout, Format, meeting
from corehill_arena.protocol.statuses import EntryStatus, MatchStatus, PairingStatus, TournamentStatus
from corehill_server.domain import matches, news, outbox
from corehill_server.domain.leagues import hill_events, sharing
from corehill_server.domain.leagues.catalogue import hill_rules, hill_setup
from corehill_server.domain.tournaments import podium, ratings, records
from corehill_server.store.database import Change
from corehill_server.store.enums import MatchKind
from corehill_server.store.models import StoredMatch
from corehill_server.store.tournament_models import Entrant, Pairing, Tournament

REBUILD_BATCH = 500


def advance(change: Change, tournament: Tournament) -> None:
    """Draws rounds until one has a match to play, or finishes the tournament. A show may rest first."""
    rules = records.rules_of(tournament)
    entrants = records.entrants_of(change.session, tournament)
    absent = {entrant.seed for entrant in entrants if entrant.withdrawn or is_gone(entrant)}
    history = records.history(change.session, tournament)
    drawn: dict[int, Bout] = {}
    tournament.resting_since = None
    while not tournament.pending and (bouts := rules.draw(tournament.round + 1, history, absent)):
        current = [bout for bout in bouts if bout.round == tournament.round + 1]
        if _must_rest(tournament, current):
            tournament.resting_since = change.now
            drawn |= _foreseen(tournament, bouts)
            break
        history += current
        drawn |= {bout.number: bout for bout in bouts}
        # A last round that nobody is due to play, such as a second grand final, does not count as one.
        if current[0].round == rules.rounds and not any(bout.first or bout.second for bout in current):
            break
        tournament.round += 1
        tournament.pending = sum(bout.status == PairingStatus.PLAYING for bout in current)
    for entrant in entrants:
        # A ban that has cost no game can still be lifted without a trace.
        if entrant.seed in absent and not entrant.withdrawn:
            entrant.withdrawn = rules.games_missed(entrant.seed, history) > 0
    _store_draw(change, tournament, entrants, list(drawn.values()))
    if not tournament.pending and tournament.resting_since is None:
        tournament.status, tournament.ended_at = TournamentStatus.FINISHED, change.now
        unseal(change, tournament)
    _store_standings(tournament, rules, entrants, history)
    if tournament.status == TournamentStatus.FINISHED:
        places = podium.places(change.session, tournament)
        news.after_tournament(change, tournament, [one.entry for one in entrants], places)
        outbox.of_tournament(change, "tournament_finished", tournament)
        if tournament.ranked:
            ratings.apply(change, tournament)
    records.announce(change, tournament)


def match_finished(change: Change, match: StoredMatch) -> None:
    """Follows each end of a match, whether it was played or set aside."""
    pairing = _pairing_of(change.session, match)
    if pairing.status != PairingStatus.PLAYING:
        return
    tournament = change.session.get_one(Tournament, pairing.tournament_id)
    if match.status == MatchStatus.SET_ASIDE:
        forfeit_held_bouts(change, tournament)
        records.announce(change, tournament)
    else:
        _count(change, tournament, _decide(records.rules_of(tournament), tournament, pairing, match))


def unseal(change: Change, tournament: Tournament) -> None:
    """A show's sources come out at its end, unless its hill kept sources private when they were sent."""
    if tournament.pace and not tournament.contest:
        for entrant in records.entrants_of(change.session, tournament):
            rules = hill_events.rules_at(change.session, tournament.season, entrant.entry.submitted_at)
            if rules.sources == "public":
                sharing.unseal(change, entrant.entry)


def is_awaited(session: Session, match: StoredMatch) -> bool:
    """Whether a tournament still needs this match's result."""
    return _pairing_of(session, match).status == PairingStatus.PLAYING


def match_retried(change: Change, match: StoredMatch) -> None:
    tournament_id = _pairing_of(change.session, match).tournament_id
    records.announce(change, change.session.get_one(Tournament, tournament_id))


def held_bouts(tournament: Tournament) -> Select[Pairing]:
    """Those whose matches are set aside."""
    unplayed = (StoredMatch.tournament == tournament.name) & (StoredMatch.listed == False)  # noqa: E712
    return (
        select(Pairing)
        .join(StoredMatch)
        .where(unplayed, StoredMatch.status == MatchStatus.SET_ASIDE, Pairing.status == PairingStatus.PLAYING)
        .order_by(Pairing.number)
    )


def forfeit_held_bouts(change: Change, tournament: Tournament) -> None:
    """Settles those that have a barred side."""
    for pairing in change.session.scalars(held_bouts(tournament)).all():
        if barred := list(filter(is_gone, _sides(change.session, tournament, records.bout_of(pairing)))):
            for entrant in barred:
                entrant.withdrawn = True
            absent = [entrant.seed for entrant in barred]
            bout = meeting(pairing.number, pairing.round, pairing.first, pairing.second, absent)
            records.store_bout(tournament, pairing, bout)
            _count(change, tournament, bout)


def is_barred(entrant: Entrant) -> bool:
    return entrant.entry.status == EntryStatus.REMOVED or entrant.entry.player.banned


def is_gone(entrant: Entrant) -> bool:
    """A contest's finalist who deletes their account plays no further game, but keeps the place reached."""
    return is_barred(entrant) or entrant.entry.player.deleted


def rebuild(change: Change) -> None:
    """Derives every tournament's results and standings again from its stored matches."""
    session = change.session
    started = select(Tournament).where(Tournament.turn.is_not(None)).order_by(Tournament.turn)
    for tournament in session.scalars(started).all():
        rules = records.rules_of(tournament)
        played = (
            select(Pairing, StoredMatch)
            .join(StoredMatch)
            .where(Pairing.tournament_id == tournament.id, Pairing.status == PairingStatus.PLAYED)
            .options(matches.WITH_RESULT)
            .order_by(Pairing.number)
            .limit(REBUILD_BATCH)
        )
        after = 0
        while batch := session.execute(played.where(Pairing.number > after)).all():
            for pairing, match in batch:
                after = _decide(rules, tournament, pairing, match).number
        entrants = records.entrants_of(session, tournament)
        _store_standings(tournament, rules, entrants, records.history(session, tournament))


def _must_rest(tournament: Tournament, coming: list[Bout]) -> bool:
    allowed = tournament.allowed_round
    return (
        allowed is not None
        and tournament.round >= allowed
        and any(one.status == PairingStatus.PLAYING for one in coming)
    )


def _foreseen(tournament: Tournament, bouts: list[Bout]) -> dict[int, Bout]:
    """A bracket shows who meets next. Other formats pair a round only once it begins."""
    if not records.rules_of(tournament).brackets:
        return {}
    return {bout.number: bout._replace(status=PairingStatus.WAITING, winner=None) for bout in bouts}


def _pairing_of(session: Session, match: StoredMatch) -> Pairing:
    return session.scalars(select(Pairing).where(Pairing.match_id == match.id)).one()


def _sides(session: Session, tournament: Tournament, bout: Bout) -> Sequence[Entrant]:
    seated = Entrant.seed.in_([bout.first, bout.second])
    return session.scalars(select(Entrant).where(Entrant.tournament_id == tournament.id, seated)).all()


def _count(change: Change, tournament: Tournament, bout: Bout) -> None:
    """Adds a bout that has just been settled to the standings, and goes on if it was its round's last."""
    tournament.pending -= 1
    if not tournament.pending:
        advance(change, tournament)
        return
    rules = records.rules_of(tournament)
    for entrant in _sides(change.session, tournament, bout):
        line = records.line_of(entrant)
        rules.credit(line, bout)
        records.store_line(entrant, line)
    records.announce(change, tournament, within_round=True)


def _decide(rules: Format, tournament: Tournament, pairing: Pairing, match: StoredMatch) -> Bout:
    result = matches.result_of(match)
    assert result is not None
    bout = rules.decide(records.bout_of(pairing), result.rounds)
    records.store_bout(tournament, pairing, bout)
    return bout


def _store_draw(
    change: Change, tournament: Tournament, entrants: Sequence[Entrant], bouts: list[Bout]
) -> None:
    if not bouts:
        return
    session, season = change.session, tournament.season
    setup, rules = hill_setup(season), hill_rules(season)
    planned = {
        bout.number: matches.plan(
            change,
            key=f"tournament/{tournament.id}/{bout.number}",
            kind=MatchKind.TOURNAMENT,
            league=season.league,
            setup=setup,
            # A rematch is a new game wherever the seed matters.
            seed=rules.ranked_seed([entry.code for entry in seated], bout.round - 1),
            entries=seated,
            tournament=tournament.name,
        )
        for bout in bouts
        if bout.status == PairingStatus.PLAYING
        for seated in [[entrants[side - 1].entry for side in (bout.first, bout.second) if side]]
    }
    session.flush()
    match_ids = {number: match.id for number, match in planned.items()}
    new = {bout.number: bout for bout in bouts}
    waiting = select(Pairing).where(Pairing.tournament_id == tournament.id, Pairing.number >= min(new))
    for pairing in session.scalars(waiting.order_by(Pairing.number)).all():
        records.store_bout(tournament, pairing, new.pop(pairing.number))
        pairing.match_id = match_ids.get(pairing.number)
    rows = [
        bout._asdict()
        | {"tournament_id": tournament.id, "revision": revision, "match_id": match_ids.get(number)}
        for revision, (number, bout) in enumerate(new.items(), tournament.revision + 1)
    ]
    if rows:
        session.connection().execute(insert(Pairing), rows)
        tournament.revision += len(rows)


def _store_standings(
    tournament: Tournament, rules: Format, entrants: Sequence[Entrant], history: Sequence[Bout]
) -> None:
    """Tie-breaks wait for the end of a round. Its results so far count as `match_finished` counts them."""
    finished = tournament.status == TournamentStatus.FINISHED
    unfinished = None if finished or tournament.resting_since is not None else tournament.round
    lines = rules.standings([bout for bout in history if bout.round != unfinished])
    for bout in (bout for bout in history if bout.round == unfinished):
        for seed in filter(None, (bout.first, bout.second)):
            rules.credit(lines[seed - 1], bout)
    for rank, line in rules.ranked(lines):
        entrant = entrants[line.seed - 1]
        records.store_line(entrant, line)
        if finished:
            entrant.place = rank
