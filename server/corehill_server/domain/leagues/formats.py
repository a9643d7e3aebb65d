"""What the server does for each league format. Callers ask `formats.of(season)`, and never which it is."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

from sqlalchemy.orm import Session

from corehill_arena.competition.formats import GOLF, HILL, MISSION
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.records import Report, Seeding, Standing, Waiting
from corehill_arena.protocol.statuses import EntryStatus
from corehill_server.domain.audience import Audience
from corehill_server.domain.leagues import (
    admission,
    archive_boards,
    archive_events,
    archives,
    catalogue,
    entry_status,
    hill_boards,
    hill_events,
    hills,
    judging,
    recounts,
    task_boards,
)
from corehill_server.domain.leagues.programs import Submission
from corehill_server.store.database import Change
from corehill_server.store.enums import HillEventKind
from corehill_server.store.models import Entry, Player, Season


class Format(ABC):
    def check(self, session: Session, season: Season, player: Player | None, program: Submission) -> None:
        """Refuses a program that the league does not take."""
        return

    def make_room(self, change: Change, season: Season, player: Player, program: Submission) -> list[Entry]:
        """Retires the entries that a new program replaces, and returns them."""
        return []

    @abstractmethod
    def queue(self, change: Change, entry: Entry) -> None:
        """Has a waiting entry played, whether it is new or is being retried."""

    def advance(self, change: Change, season: Season) -> None:
        """Does whatever the entries that were just queued allow. It is safe to repeat."""
        return

    @abstractmethod
    def remove(self, change: Change, entries: Sequence[Entry]) -> None:
        """Takes entries off every board."""

    def disqualifications_changed(self, change: Change, season: Season) -> None:
        """Follows a removal, a ban, or the lifting of one."""
        return

    @abstractmethod
    def rebuild(self, change: Change, season: Season) -> None:
        """Derives the boards again from the stored matches."""

    @abstractmethod
    def board(
        self, session: Session, audience: Audience, season: Season, task: str | None, metric: str | None
    ) -> list[Standing]: ...

    def leader(self, session: Session, audience: Audience, season: Season) -> Standing | None:
        return next(iter(self.board(session, audience, season, None, None)), None)

    @abstractmethod
    def waiting(self, session: Session, entry: Entry) -> Waiting:
        """How far a waiting entry has come."""

    @abstractmethod
    def report(self, session: Session, audience: Audience, entry: Entry) -> Report | None: ...

    def seeding(self, session: Session, season: Season) -> Seeding | None:
        """How far the house has come, if players have to wait for it."""
        return None


class _Hill(Format):
    def check(self, session: Session, season: Season, player: Player | None, program: Submission) -> None:
        admission.check(session, season, player, program)

    def make_room(self, change: Change, season: Season, player: Player, program: Submission) -> list[Entry]:
        retiring = admission.retired_by(change.session, season, player, program)
        self.retire(change, retiring)
        return [entry for entry in retiring if entry.status == EntryStatus.RETIRED]

    def queue(self, change: Change, entry: Entry) -> None:
        entry.turn = None
        hills.join_line(change, entry.season, entry.player)

    def advance(self, change: Change, season: Season) -> None:
        hills.advance(change, season)

    def retire(self, change: Change, entries: Sequence[Entry]) -> None:
        """Those that are on the hill or in its line. Any other is left as it is."""
        # The latest first, so that none of them gets a turn from another's leaving.
        for entry in sorted(entries, key=lambda entry: -entry.id):
            hills.withdraw(change, entry, HillEventKind.RETIREMENT)

    def remove(self, change: Change, entries: Sequence[Entry]) -> None:
        # The line first and newest first, so that no removal lets another of them challenge.
        for entry in sorted(entries, key=lambda entry: (entry.status != EntryStatus.WAITING, -entry.id)):
            hills.withdraw(change, entry, HillEventKind.REMOVAL)
            entry_status.move(change, entry, EntryStatus.REMOVED)

    def disqualifications_changed(self, change: Change, season: Season) -> None:
        if season.contest:
            recounts.start(change, season)

    def rebuild(self, change: Change, season: Season) -> None:
        hill_events.rebuild(change, season)

    def board(
        self, session: Session, audience: Audience, season: Season, task: str | None, metric: str | None
    ) -> list[Standing]:
        """By its own method. `other_rankings` has the rest."""
        if task is not None:
            raise Refusal(ErrorCode.BAD_REQUEST, f"{season.league} is a hill, with one board. Name no hole.")
        return hill_boards.standings(hill_events.board(session, audience, season))

    def waiting(self, session: Session, entry: Entry) -> Waiting:
        return hills.progress(session, entry)

    def report(self, session: Session, audience: Audience, entry: Entry) -> Report | None:
        is_shown = entry.public or audience.owns(entry)
        return hill_boards.challenge_report(session, audience, entry) if is_shown else None

    def seeding(self, session: Session, season: Season) -> Seeding | None:
        return hills.seeding(session, season)


class _Archive(_Hill):
    def queue(self, change: Change, entry: Entry) -> None:
        entry.turn = None

    def retire(self, change: Change, entries: Sequence[Entry]) -> None:
        archives.withdraw(change, entries, HillEventKind.RETIREMENT)

    def remove(self, change: Change, entries: Sequence[Entry]) -> None:
        archives.withdraw(change, entries, HillEventKind.REMOVAL)
        for entry in entries:
            entry_status.move(change, entry, EntryStatus.REMOVED)

    def rebuild(self, change: Change, season: Season) -> None:
        archive_events.rebuild(change, season)

    def waiting(self, session: Session, entry: Entry) -> Waiting:
        return archives.progress(session, entry)

    def leader(self, session: Session, audience: Audience, season: Season) -> Standing | None:
        return archive_boards.leader(session, season)

    def report(self, session: Session, audience: Audience, entry: Entry) -> Report | None:
        if not (entry.public or audience.owns(entry)):
            return None
        return archive_boards.challenge_report(session, audience, entry)


class _Tasks(Format):
    def queue(self, change: Change, entry: Entry) -> None:
        judging.plan(change, entry, payer=entry.player)

    def remove(self, change: Change, entries: Sequence[Entry]) -> None:
        judging.withdraw(change, entries, EntryStatus.REMOVED)

    def rebuild(self, change: Change, season: Season) -> None:
        judging.rebuild(change, season)

    def board(
        self, session: Session, audience: Audience, season: Season, task: str | None, metric: str | None
    ) -> list[Standing]:
        metric = task_boards.metric_of(season, metric)
        if task is None:
            return task_boards.points_board(session, audience, season, metric)
        return task_boards.task_board(session, audience, catalogue.find_task(session, [season], task), metric)

    def waiting(self, session: Session, entry: Entry) -> Waiting:
        return Waiting(position=0, done=0, total=1)

    def report(self, session: Session, audience: Audience, entry: Entry) -> Report | None:
        is_shown = audience.may_read(session, entry)
        return task_boards.verdict_report(session, audience, entry) if is_shown else None


_HILL, _ARCHIVE = _Hill(), _Archive()
_FORMATS: dict[str, Format] = dict.fromkeys([GOLF.name, MISSION.name], _Tasks())


def of(season: Season) -> Format:
    return of_hill(season) if season.format == HILL.name else _FORMATS[season.format]


def of_hill(season: Season) -> _Hill:
    return _ARCHIVE if catalogue.hill_rules(season).is_archive else _HILL
