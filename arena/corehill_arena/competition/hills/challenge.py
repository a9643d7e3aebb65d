"""A challenge: the matches that it needs, what it counts as, and who stays on the hill.

Submissions, trials, the resident, `spar` and the evolver all use this. They differ only in where their `Hill`
comes from, and in who plays the matches.
"""

import hashlib
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from msgspec import structs

from corehill_arena.competition.hills import admission, copies, lineups, scoring, similarity
from corehill_arena.competition.hills.copies import Scores
from corehill_arena.competition.hills.hill import BOT, Hill, Warrior
from corehill_arena.competition.hills.lineups import Fixture, Tallies
from corehill_arena.competition.hills.scoring import Member, Outcome, Ruling
from corehill_arena.competition.tallies import seat_tallies
from corehill_arena.game import Match, Result
from corehill_arena.game.registry import game_of
from corehill_arena.protocol.records import ChallengeHistory

COUNTED_PER_DAY = 5
"""How many of a player's challenges on a hill can count in a day. More would let them retire every rival."""


class Results(NamedTuple):
    """What is known of the matches of a challenge."""

    tallies: Tallies
    ranked_scores: Scores
    """Of the matches that count."""
    public_scores: Scores
    """Of matches on the public seed. The copy check compares matches, so it can use no others."""

    def including(self, played: Mapping[Fixture, Result]) -> "Results":
        """With further matches, which were played on the public seed."""
        tallies = {fixture: seat_tallies(result.rounds, len(fixture)) for fixture, result in played.items()}

        def or_else(known: Scores) -> Scores:
            return lambda one: round_scores(played[one]) if one in played else known(one)

        return Results(
            lineups.joined(self.tallies, tallies), or_else(self.ranked_scores), or_else(self.public_scores)
        )


class Judgement(NamedTuple):
    ruling: Ruling
    original: Warrior | None = None
    """The member that the challenger is a copy of, or derives from."""


class Challenge:
    def __init__(self, hill: Hill, challenger: Warrior, retires: Sequence[str] = ()) -> None:
        """`retires` is that of the challenger's `Assembly`."""
        self.challenger = challenger
        self.retired = admission.retired_by(challenger, retires, [*hill.warriors.values(), *hill.waiting])
        self.hill = hill.without([one.id for one in self.retired])
        self.warriors = {**self.hill.warriors, challenger.id: challenger}
        self._rules, self._member = hill.rules, challenger.as_member()
        self._board = [structs.replace(one, code=self.warriors[one.id].code) for one in self.hill.board]
        self._owners = scoring.owners([*self._board, self._member])

    @cached_property
    def fixtures(self) -> list[Fixture]:
        """Every match that ranks the members and the challenger."""
        return lineups.fixtures(self._owners, self._rules.seats)

    @cached_property
    def own_fixtures(self) -> list[Fixture]:
        """The matches that the challenger is scored on."""
        if self._rules.seats == 2:
            own = self.challenger.id
            return [(min(one, own), max(one, own)) for one in sorted(self._owners) if one != own]
        return list(dict.fromkeys(lineups.lineups(self._owners, self._rules.seats)[self.challenger.id]))

    @property
    def new_fixtures(self) -> list[Fixture]:
        """Those that earlier challenges may not have played. Duels stand, but melees are grouped anew."""
        return self.own_fixtures if self._rules.seats == 2 else self.fixtures

    def unplayed(self, known: Tallies) -> list[Fixture]:
        """The matches that `known` lacks, but for those that the challenger is scored on."""
        from corehill_arena.competition.hills.ranking.field import DuelTable

        if isinstance(known, DuelTable):
            return []
        own = set(self.own_fixtures)
        return [one for one in self.fixtures if one not in known and one not in own]

    def public_match(self, fixture: Fixture) -> Match:
        return structs.replace(self.hill.template, programs=[self.warriors[one].code for one in fixture])

    def ranked_match(self, fixture: Fixture) -> Match:
        """It differs from the public one only on a hill with a `secret`."""
        match = self.public_match(fixture)
        return structs.replace(match, seed=self._rules.ranked_seed(match.programs))

    def probes(self, results: Results) -> list[Fixture]:
        """The public matches that the copy check still needs. Play them and ask again, until none is left."""
        return self._copy_check(results).wanted

    def judge(self, results: Results, history: ChallengeHistory) -> Judgement:
        """What the challenge counts as, once its fixtures and probes are played."""
        if self.challenger.owner is None:
            # Otherwise the order in which the house's files came would set the hill's records.
            return Judgement(Ruling.REPEATED)
        if self.challenger.player == BOT:
            return Judgement(Ruling.SLIGHT)
        if copied := self._copy_check(results).original:
            return Judgement(Ruling.COPY, self.warriors[copied])
        # To name a private original would be a hint at its code.
        original = self._nearest if self._nearest and not self._nearest.private else None
        if not self._is_serious(results, history):
            return Judgement(Ruling.SLIGHT, original)
        is_repeat = self.challenger.carried or fingerprint(self.challenger.code) in history.counted_programs
        has_had_share = is_repeat or history.counted_today >= COUNTED_PER_DAY
        return Judgement(Ruling.REPEATED if has_had_share else Ruling.COUNTED, original)

    def outcome(self, tallies: Tallies, ruling: Ruling) -> Outcome:
        return scoring.after_challenge(self._rules, self._board, self._member, tallies, ruling)

    def standings(self, tallies: Tallies) -> list[Member]:
        """The members and the challenger, best first, before anyone has to leave."""
        return scoring.scored(self._rules, [*self._board, self._member], tallies)

    def _is_serious(self, results: Results, history: ChallengeHistory) -> bool:
        """Whether it scores at all, takes a place, and beats an established warrior of another player.

        Where there are not two of those to be measured against, it need not beat one.
        """
        own = self.challenger
        if all(member.id != own.id for member in self.outcome(results.tallies, Ruling.SLIGHT).board):
            return False
        scores = {member.id: member.score for member in self.standings(results.tallies)}
        rivals = [one for one in self.hill.board if one.id in history.established and one.player != own.owner]
        beats_one = len(rivals) < 2 or scores[own.id] > min(scores[one.id] for one in rivals)
        return beats_one and self._ever_scores(results)

    def _ever_scores(self, results: Results) -> bool:
        return not self.own_fixtures or any(
            scores[fixture.index(self.challenger.id)] > 0
            for fixture in self.own_fixtures
            for scores in results.ranked_scores(fixture) or []
        )

    def _copy_check(self, results: Results) -> copies.CopyCheck:
        # The resident does not copy, and checking would make players wait behind it.
        if self._rules.allow_copies or self.challenger.owner is None or self.challenger.player == BOT:
            return copies.CopyCheck(None, [])
        if twin := admission.twin_of(self.challenger, self.hill.warriors.values(), self._rules):
            return copies.CopyCheck(twin.id, [])
        return self._plays_as(results)

    def _plays_as(self, results: Results) -> copies.CopyCheck:
        nearest = self._nearest.id if self._nearest else None
        return copies.exact_copy(
            self.challenger.id, self._owners, self._rules.seats, results.public_scores, nearest
        )

    @cached_property
    def _nearest(self) -> Warrior | None:
        """The member whose text the challenger's was made from, if any."""
        texts = {one.id: similarity.Text(one.source, one.code) for one in self.warriors.values()}
        found = similarity.nearest(texts.pop(self.challenger.id), texts, game_of(self.hill.template))
        return None if found is None else self.warriors[found]


def round_scores(result: Result) -> list[list[int]]:
    return [one.scores for one in result.rounds]


def fingerprint(code: bytes) -> str:
    """How a `ChallengeHistory` names a program."""
    return hashlib.sha256(code).hexdigest()[:16]
