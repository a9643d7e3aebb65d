"""Who is looking, and so what they may see now.

Every read of entries, boards, matches or contests takes an `Audience` and asks it. No other reader looks at a
freeze or at an entry's `sharing`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, partial

from sqlalchemy import ColumnElement, select, true
from sqlalchemy.orm import Session

from corehill_arena.competition.places import badness
from corehill_arena.game import Match
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.protocol.statuses import ContestStatus, EntryStatus
from corehill_server.store.contest_models import Contest
from corehill_server.store.enums import HillEventKind, MatchKind, Sharing
from corehill_server.store.models import Best, Entry, HillEvent, Player, Season, StoredMatch

_FROZEN_NOTE = "The boards are frozen, so this compares with them as they were. Submissions still count."


@dataclass(frozen=True)
class Audience:
    player: Player | None = None
    """None for a guest, and for what is shown to everyone at once."""
    live: bool = False
    """Whether it sees past a freeze."""

    @property
    def is_host(self) -> bool:
        return self.player is not None and self.player.host

    def require_host(self) -> None:
        if not self.is_host:
            raise Refusal(ErrorCode.FORBIDDEN, "Only a host of this server may do that. Ask one.")

    def past_the_freeze(self) -> "Audience":
        self.require_host()
        return replace(self, live=True)

    def owns(self, entry: Entry) -> bool:
        return self.player is not None and self.player.id == entry.player_id

    # Boards

    def cutoff(self, season: Season) -> float | None:
        """The moment up to which it sees a league's boards, if they are frozen for it."""
        return None if self.live else season.frozen_at

    def sees_latest(self, season: Season) -> bool:
        return self.cutoff(season) is None

    def sees_moment(self, season: Season, moment: float | None) -> bool:
        """A moment of None has yet to come."""
        cutoff = self.cutoff(season)
        return cutoff is None or (moment is not None and moment <= cutoff)

    def hill_events(self, season: Season) -> ColumnElement[bool]:
        """The events of this hill that it knows of."""
        own, cutoff = HillEvent.season_id == season.id, self.cutoff(season)
        return own & (
            HillEvent.kind != HillEventKind.SNAPSHOT if cutoff is None else HillEvent.as_of <= cutoff
        )

    def notes_on(self, season: Season) -> list[str]:
        """For a report that compares a program with the boards."""
        return [] if self.sees_latest(season) else [_FROZEN_NOTE]

    # Entries

    def entries(self) -> ColumnElement[bool]:
        """The entries that it knows to exist."""
        solutions = Entry.task_id.is_not(None) & (Entry.status != EntryStatus.REMOVED)
        shown = (Entry.public | solutions) & self.before_freeze()
        return shown | (Entry.player_id == self.player.id) if self.player else shown

    def before_freeze(self) -> ColumnElement[bool]:
        """The entries that its boards count."""
        return true() if self.live else ~Entry.season.has(Entry.submitted_at > Season.frozen_at)

    def readable_warriors(self) -> ColumnElement[bool]:
        """The warriors whose sources it may read without owning them."""
        return Entry.public & (Entry.sharing != Sharing.SEALED) & self.before_freeze()

    def knows_warrior(self, entry: Entry) -> bool:
        return entry.public and self._knows_time_of(entry)

    def sees_standing(self, entry: Entry) -> bool:
        """A warrior's rank, score and age are stored as they are now, so a freeze hides them altogether."""
        return entry.task_id is not None or self.sees_latest(entry.season)

    def status_of(self, entry: Entry) -> EntryStatus:
        return entry.status if self.sees_standing(entry) or self.owns(entry) else EntryStatus.ENTERED

    def may_inspect(self, entry: Entry) -> bool:
        """Whether a match that it may watch may also show this entry's code."""
        return entry.sharing != Sharing.SEALED or self.owns(entry)

    def may_read(self, session: Session, entry: Entry) -> bool:
        """Whether it may read an entry's source, and watch a solution run."""
        return self._may_read(entry, partial(self._bests, session))

    def watchable(self, session: Session, solutions: Iterable[Entry]) -> list[Entry]:
        """Those whose runs it may watch."""
        bests = cache(partial(self._bests, session))
        return [one for one in solutions if self._may_read(one, bests) and not one.is_withdrawn_from_view]

    def source_of(self, entry: Entry) -> str:
        """A hidden entry's comments could be as rude as its name, so others get its disassembly."""
        if not entry.hidden or self.owns(entry):
            return entry.source
        setup = entry.task.setup if entry.task else entry.season.setup
        assert setup is not None
        return game_named(setup.game).disassemble(entry.code, setup.settings)

    # Matches and contests

    def knows_match(self, match: StoredMatch) -> bool:
        """A match for a frozen board is secret if any of its entries arrived after the freeze."""
        is_for_board = match.kind in (MatchKind.CHALLENGE, MatchKind.JUDGING)
        return not is_for_board or all(self._knows_time_of(seat.entry) for seat in match.seats)

    def check_result(self, match: StoredMatch) -> None:
        """The player whose submission caused a match may always see it."""
        if not self.knows_match(match) and not (match.cause and self.owns(match.cause)):
            raise Refusal(
                ErrorCode.FORBIDDEN, "The contest's boards are frozen. Look again after the reveal."
            )

    def check_match(self, session: Session, match: StoredMatch) -> None:
        """Refuses a match that it may not watch."""
        self.check_result(match)
        if match.kind != MatchKind.JUDGING:
            return
        solution = match.seats[0].entry
        if not self.may_inspect(solution):
            raise Refusal(
                ErrorCode.FORBIDDEN, "This solution is private. Watch it once its source is opened."
            )
        if not self.may_read(session, solution):
            raise Refusal(
                ErrorCode.FORBIDDEN,
                "A solution's run is shown only to its author and to players who have done at least as well. "
                "Log in, and match it first.",
            )

    def sees_seed(self, match: Match) -> bool:
        """Nobody may have a seed that draws a hole's secret cases. A hole without those has the seed 0."""
        return match.mode != "golf" or not match.seed

    def sees_parts(self, contest: Contest) -> bool:
        return self.is_host or contest.status != ContestStatus.PLANNED

    def _knows_time_of(self, entry: Entry) -> bool:
        return self.sees_moment(entry.season, entry.submitted_at)

    def _may_read(self, entry: Entry, bests_at: Callable[[int | None], dict[str, int]]) -> bool:
        if self.owns(entry):
            return True
        if entry.is_withdrawn_from_view or not self.may_inspect(entry) or not self._knows_time_of(entry):
            return False
        if entry.public or entry.sharing == Sharing.OPENED:
            return True
        # It must be matched on every board of its task, since a solution could help on any of them.
        own = bests_at(entry.task_id) if entry.status == EntryStatus.PASSED else {}
        return bool(own) and all(
            badness(m, own[m]) <= badness(m, value) for m, value in entry.metrics.items()
        )

    def _bests(self, session: Session, task_id: int | None) -> dict[str, int]:
        if self.player is None:
            return {}
        bests = select(Best).where(Best.task_id == task_id, Best.player_id == self.player.id)
        return {best.metric: best.value for best in session.scalars(bests)}


PUBLIC = Audience()
LIVE = Audience(live=True)
"""For the rules themselves, which go on ranking while a board is frozen."""
