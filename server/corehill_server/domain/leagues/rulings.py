"""What a challenge is worth: whether it is a copy, and whether it ages the hill. Trials ask too."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

from sqlalchemy import select
from sqlalchemy.orm import Session

from corehill_arena.game import Result
from corehill_arena.ranking import copies, hill, lineups
from corehill_arena.ranking.hill import Member, Ruling
from corehill_arena.ranking.lineage import Text, nearest
from corehill_arena.ranking.lineups import Fixture
from corehill_arena.ranking.tallies import Tally, seat_tallies
from corehill_arena.ranking.terms import HillRules
from corehill_arena.registry import game_named
from corehill_server.domain.leagues import fixtures
from corehill_server.domain.matches import PROBE
from corehill_server.store.models import Entry, HillEvent, Season

COUNTED_PER_DAY = 5
DAY = 24 * 60 * 60


@dataclass
class Challenge:
    """A challenger against a board, once their matches are played."""

    session: Session
    season_id: int
    rules: HillRules
    board: list[Member]
    challenger: Member
    text: Text
    unstored: Mapping[Fixture, Result] = field(default_factory=dict)
    """A trial's results."""

    @cached_property
    def tallies(self) -> dict[Fixture, list[Tally]]:
        fresh = {one: seat_tallies(result.rounds, len(one)) for one, result in self.unstored.items()}
        return fixtures.tallies(self.session, lineups.fixtures(self._owners, self.rules.seats)) | fresh

    @cached_property
    def finding(self) -> copies.Finding:
        if self.rules.allow_copies or self.challenger.player is None:
            return copies.Finding(None, [])
        # Only matches on one seed can be compared. Those of probes and trials are always the public one.
        kinds = (PROBE,) if self.rules.secret else (fixtures.RANKING, PROBE)
        scores = cache(partial(self._scores, kinds))
        return copies.exact_copy(self.challenger.id, self._owners, self.rules.seats, scores, self._kin)

    def original(self) -> int | None:
        """The member that it is a copy of, or derives from. Of a private one, that would be a hint."""
        kin = self.session.get(Entry, self._kin or 0)
        return self.finding.original or (kin.id if kin and kin.sharing != "sealed" else None)

    def ruling(self, now: float) -> Ruling:
        if self.challenger.player is None:
            return "counted"
        if self.finding.original:
            return "copy"
        serious = hill.is_serious(self.rules, self.board, self.challenger, self.tallies, self._established())
        if not serious or not self._ever_scores():
            return "slight"
        return "repeated" if self._has_had_its_share(now) else "counted"

    @cached_property
    def _kin(self) -> int | None:
        if self.challenger.player is None:
            return None
        texts = select(Entry.id, Entry.source, Entry.code).where(Entry.id.in_([one.id for one in self.board]))
        members = {member: Text(source, code) for member, source, code in self.session.execute(texts)}
        language = game_named(self.session.get_one(Season, self.season_id).game).language
        return nearest(self.text, members, language)

    @property
    def _owners(self) -> lineups.Owners:
        return hill.owners([*self.board, self.challenger])

    def _scores(self, kinds: tuple[str, ...], fixture: Fixture) -> list[list[int]] | None:
        if fixture in self.unstored:
            return [one.scores for one in self.unstored[fixture].rounds]
        return fixtures.scores(self.session, fixture, kinds)

    def _ever_scores(self) -> bool:
        own = lineups.lineups(self._owners, self.rules.seats)[self.challenger.id]
        return not own or any(
            scores[one.index(self.challenger.id)] > 0
            for one in own
            for scores in self._scores((fixtures.RANKING,), one) or []
        )

    def _established(self) -> set[int]:
        """The members whose own challenges were serious."""
        serious = select(HillEvent.entry_id).where(
            HillEvent.entry_id.in_([member.id for member in self.board]),
            HillEvent.kind == "challenge",
            HillEvent.ruling.in_(["counted", "repeated"]),
        )
        return set(self.session.scalars(serious))

    def _has_had_its_share(self, now: float) -> bool:
        """So that one player cannot age a hill away with a good warrior either."""
        counted = self.session.execute(
            select(HillEvent.at, Entry.code == self.text.code)
            .join(HillEvent.entry)
            .where(Entry.player_id == self.challenger.player, HillEvent.season_id == self.season_id)
            .where(HillEvent.kind == "challenge", HillEvent.ruling == "counted")
        ).all()
        return any(same for _, same in counted) or sum(at > now - DAY for at, _ in counted) >= COUNTED_PER_DAY
