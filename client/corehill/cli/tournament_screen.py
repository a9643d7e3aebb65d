"""A tournament on the terminal: once, or drawn again at each change."""

import contextlib
import io
import sys
import time

from rich.live import Live
from rich.text import Text

from corehill.cli import brackets, cross_tables
from corehill.cli.output import console, counted, say
from corehill.cli.tables import moment, show_records
from corehill.cli.tournament_tables import fetch_pairings, labels_by_seed, standing_columns
from corehill.network.client import Client
from corehill_arena.competition.tournaments.times import describe_duration, describe_wait
from corehill_arena.protocol.statuses import PairingStatus, TournamentStatus
from corehill_arena.protocol.tournaments import GetTournament, Pairing, Tournament

SMALL_FIELD = 32

_OVER = (TournamentStatus.FINISHED, TournamentStatus.CANCELLED)
_HEADER_LINES = 3
_FEWEST_STANDINGS = 4

_Part = tuple[str, list[Text]]


class _Page(io.StringIO):
    """Catches what is printed for a terminal, so that it can replace the last picture all at once."""

    def isatty(self) -> bool:
        return True


class Screen:
    def __init__(self, client: Client, tournament: Tournament, everything: bool) -> None:
        self.tournament = tournament
        self._client = client
        self._everything = everything
        self._pairings: dict[int, Pairing] = {}

    def show(self, height: int | None = None) -> None:
        """With `height`, the standings and the games share that many lines."""
        tournament, screen = self.tournament, console()
        self._show_header()
        standings = tournament.standings
        games: list[Text] = []
        for title, lines in self._parts(screen.width, height):
            games += [*([Text()] if games and not height else []), Text(title, "bold"), *lines]
        if height:
            room = height - _HEADER_LINES - 1
            spare = max(room - len(games) - 1, room // 3, _FEWEST_STANDINGS) if games else room
            games = _cropped(games, room - min(len(standings), spare) - 1)
            if len(standings) > spare:
                own = [line for line in standings[spare - 1 :] if line.player == self._client.player]
                standings = [*standings[: spare - 1 - len(own)], *own]
        show_records(
            standings,
            standing_columns(tournament),
            empty="Nobody has entered.",
            bold=lambda line: line.player == self._client.player,
        )
        if len(standings) < len(tournament.standings):
            say(f"and {len(tournament.standings) - len(standings)} more", "dim")
        if games:
            screen.print(Text("\n").join([Text(), *games]), no_wrap=True, overflow="crop")

    def follow(self) -> None:
        """Until it is over, or Ctrl-C. A pipe is given a picture for each round, and for a hold-up."""
        if not sys.stdout.isatty():
            self._follow_by_rounds()
            return
        screen = console()
        with (
            contextlib.suppress(KeyboardInterrupt),
            Live(console=screen, screen=True, auto_refresh=False) as live,
        ):

            def redraw() -> bool | None:
                if self._refresh():
                    return True
                with contextlib.redirect_stdout(_Page()) as page:
                    self.show(screen.height)
                live.update(Text.from_ansi(page.getvalue().rstrip("\n"), no_wrap=True), refresh=True)
                return None

            self._client.until(f"tournament:{self.tournament.name}", redraw)

    def _follow_by_rounds(self) -> None:
        shown = set()

        def print_new_round() -> bool | None:
            if self._refresh():
                return True
            if (stage := (self.tournament.round, self.tournament.note)) not in shown:
                shown.add(stage)
                self.show()
                print(flush=True)
            return None

        self._client.until(f"tournament:{self.tournament.name}", print_new_round)

    def _refresh(self) -> bool:
        """Tells whether it is over."""
        self.tournament = self._client.call(GetTournament(tournament=self.tournament.name))
        return self.tournament.status in _OVER

    def _show_header(self) -> None:
        one = self.tournament
        say(f"{one.title or one.name}: {'ranked ' if one.ranked else ''}{one.format} on {one.league}", "bold")
        say(_state(one))
        if one.status == TournamentStatus.RUNNING:
            say(one.note or _pacing(one), "yellow")
        else:
            say(" ".join(one.description.split()), "dim")

    def _parts(self, width: int, height: int | None) -> list[_Part]:
        tournament = self.tournament
        if tournament.started_at is None:
            return []
        standings, whole = tournament.standings, self._everything and not height
        if tournament.format == "round-robin":
            most = min(SMALL_FIELD, cross_tables.opponents_across(width, SMALL_FIELD))
            leaders = (
                standings
                if whole
                else standings[: min(most, max(2, height * 2 // 3 - 5) if height else most)]
            )
            if len(leaders) == len(standings):
                title, games = "Cross-table", self._all_pairings()
            else:
                title = f"Cross-table of the first {len(leaders)}"
                games = fetch_pairings(self._client, tournament.name, among=[line.seed for line in leaders])
            return [
                (
                    f"{title} (+ won, = drawn, - lost{_forfeits(games)})",
                    cross_tables.by_opponent(leaders, games, width),
                )
            ]
        if tournament.format == "swiss":
            games = self._all_pairings()
            title = f"By round (+3 beat line 3, = drew, - lost, ? is playing{_forfeits(games)})"
            return [(title, cross_tables.by_round(standings, games, width))]
        names = labels_by_seed(tournament)
        whole = whole or (len(standings) <= SMALL_FIELD and not height)
        found = list(brackets.sections(self._all_pairings(), width, whole))
        if height:
            found.sort(
                key=lambda section: all(one.status != PairingStatus.PLAYING for one in section.pairings)
            )
        return [(title, [*brackets.draw(games, names), *brackets.legend(games)]) for title, games in found]

    def _all_pairings(self) -> list[Pairing]:
        since = max((pairing.revision for pairing in self._pairings.values()), default=0)
        if since < self.tournament.revision:
            self._pairings |= {
                one.id: one for one in fetch_pairings(self._client, self.tournament.name, since)
            }
        return list(self._pairings.values())


def _forfeits(pairings: list[Pairing]) -> str:
    return ", f by forfeit" if any(one.status == PairingStatus.FORFEIT for one in pairings) else ""


def _pacing(tournament: Tournament) -> str:
    if tournament.pace is None:
        return ""
    if not tournament.between_rounds:
        return "This round's results come out as they are broadcast."
    return "The next round starts " + ("shortly." if tournament.next_round_at else "when its organiser says.")


def _state(one: Tournament) -> str:
    field = counted(one.entrants, "entrant")
    if one.status == TournamentStatus.RUNNING:
        return f"Round {one.round} of {one.rounds}, {counted(one.pending, 'match')} to go. {field}."
    if one.status == TournamentStatus.FINISHED:
        winners = one.winners if len(one.winners) <= 3 else [counted(len(one.winners), "player")]
        won = f" Won by {' and '.join(winners)}." if winners else ""
        return f"Finished after {counted(one.round, 'round')}. {field}.{won}"
    if one.status == TournamentStatus.CANCELLED:
        return f"Cancelled. {one.note}"
    if (start := moment(one.starts_at)) is None:
        return f"Open, with {field}. It starts when {one.organiser or 'the operator'} says."
    repeats = f", then every {describe_duration(one.every)}" if one.every else ""
    when = f"{start.astimezone():%Y-%m-%d %H:%M} (in {describe_wait(start.timestamp() - time.time())})"
    return f"Open, with {field}. It starts {when}{repeats}."


def _cropped(lines: list[Text], room: int) -> list[Text]:
    if len(lines) <= room:
        return lines
    kept = lines[: max(0, room - 1)]
    return [*kept, Text(f"and {counted(len(lines) - len(kept), 'more line')}", "dim")]
