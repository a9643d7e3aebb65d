"""The tournaments that an entry has played in."""

from msgspec import structs
from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.protocol.records import Appearance, EntryDetail
from corehill_arena.protocol.statuses import EntryStatus, TournamentStatus
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import entries
from corehill_server.domain.tournaments import podium, records
from corehill_server.store.models import Entry
from corehill_server.store.tournament_models import Entrant, Tournament


def entry_detail(session: Session, audience: Audience, entry_id: int) -> EntryDetail:
    """An entry as its league tells it, with its tournaments, which the league knows nothing of."""
    entry = entries.find_entry(session, audience, entry_id)
    return structs.replace(entries.entry_detail(session, audience, entry), tournaments=_of(session, entry))


def _of(session: Session, entry: Entry) -> list[Appearance]:
    own = (Entrant.player_id == entry.player_id) & (Entrant.entry_id == entry.id)
    found = select(Tournament, Entrant.withdrawn).join(Entrant).where(own).order_by(Tournament.id.desc())
    entered = [(tournament, withdrawn) for tournament, withdrawn in session.execute(found)]
    # One that left before the start has no entrant. Only its key, which has a space, says where it was sent.
    has_left = not entered and entry.status == EntryStatus.RETIRED and not entry.public and " " in entry.key
    if has_left and (left := records.named(session, records.edition_entered(session, entry))):
        entered = [(left, True)]
    return [
        Appearance(
            tournament=one.name,
            title=one.called,
            status=one.status,
            entrants=one.size,
            place=podium.places(session, one).get(entry.id)
            if one.status == TournamentStatus.FINISHED
            else None,
            withdrawn=withdrawn,
            is_final=bool(one.contest),
        )
        for one, withdrawn in entered
    ]
