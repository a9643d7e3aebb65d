"""A tournament's records as columns, for tables and for CSV."""

from collections.abc import Callable, Sequence
from typing import Any

from corehill.cli.output import counted
from corehill.cli.tables import Cell, Columns, moment
from corehill.network.client import Client
from corehill_arena.protocol.statuses import PairingStatus, TournamentStatus
from corehill_arena.protocol.tournaments import (
    MAX_PAIRINGS_PAGE,
    GameRecord,
    ListPairings,
    Pairing,
    Tournament,
    TournamentInfo,
    TournamentStanding,
)
from corehill_arena.support.labels import labels

_TIEBREAK_HEADINGS = {"buchholz": "Buch", "sonneborn_berger": "S-B", "margin": "+/-"}
TIEBREAKS = {"score": "total score", "seed": "better seed"}

LIST_COLUMNS: Columns[TournamentInfo] = {
    "Name": lambda one: one.name,
    "League": lambda one: one.league,
    "Format": lambda one: one.format.replace("elimination", "elim"),
    "Status": lambda one: (
        f"round {one.round}/{one.rounds}" if one.status == TournamentStatus.RUNNING else one.status
    ),
    "Field": lambda one: one.entrants,
    "Ranked": lambda one: "yes" if one.ranked else None,
    "Starts": lambda one: moment(one.starts_at) if one.status == TournamentStatus.OPEN else None,
    "Winner": lambda one: ", ".join(one.winners),
}


def fetch_pairings(client: Client, name: str, since: int = 0, **filters: Any) -> list[Pairing]:
    """Every page, in order of play."""
    found: dict[int, Pairing] = {}
    while True:
        page = client.call(ListPairings(tournament=name, since=since, **filters))
        found |= {pairing.id: pairing for pairing in page}
        if len(page) < MAX_PAIRINGS_PAGE:
            return [found[number] for number in sorted(found)]
        since = page[-1].revision


def labels_by_seed(tournament: Tournament) -> dict[int, str]:
    lines = tournament.standings
    return {line.seed: label for line, label in zip(lines, labels(lines), strict=True)}


def standing_columns(tournament: Tournament, for_csv: bool = False) -> Columns[TournamentStanding]:
    def tiebreak(name: str) -> Callable[[TournamentStanding], Cell]:
        return lambda line: line.tiebreaks[name]

    columns: dict[str, Callable[[TournamentStanding], Cell]] = {
        "Rank": lambda line: line.rank,
        "Name": lambda line: line.name,
        "Player": lambda line: line.player,
        "Score": lambda line: line.score,
        "Won": lambda line: line.wins,
        "Tied": lambda line: line.ties,
        "Lost": lambda line: line.losses,
        **{
            name if for_csv else _TIEBREAK_HEADINGS.get(name, name): tiebreak(name)
            for name in tournament.tiebreaks
        },
        "Seed": lambda line: line.seed,
        "Entry": lambda line: line.entry,
        "Status": lambda line: line.status,
        "Medal": lambda line: line.medal,
    }
    if for_csv:
        return columns
    if tournament.started_at is None:
        seed = [] if tournament.ranked else ["Seed"]  # A ranked one has yet to draw them.
        return {heading: columns[heading] for heading in (*seed, "Player", "Name")}
    columns["Won"] = lambda line: (line.record or line).wins
    columns["Tied"] = lambda line: (line.record or line).ties
    columns["Lost"] = lambda line: (line.record or line).losses
    has_ties = tournament.tiebreaks or any(map(columns["Tied"], tournament.standings))
    for heading in ("Seed", "Entry", "Status", "Medal", *([] if has_ties else ["Tied"])):
        del columns[heading]
    states = {"withdrawn": "left", "out": "out" if tournament.status == TournamentStatus.RUNNING else ""}
    columns["Note"] = lambda line: ", ".join(
        filter(None, [line.medal or states.get(line.status), *_remarks(line.record)])
    )
    return {heading: _in_step(cell, tournament.standings) for heading, cell in columns.items()}


def game_columns(tournament: Tournament, for_csv: bool = False) -> Columns[Pairing]:
    names = {line.seed: line.name for line in tournament.standings} if for_csv else labels_by_seed(tournament)
    players = {line.seed: line.player for line in tournament.standings}
    if for_csv:
        return {
            "round": lambda game: game.round,
            "bracket": lambda game: game.bracket,
            "first": lambda game: names.get(game.seeds[0] or 0),
            "first_player": lambda game: players.get(game.seeds[0] or 0),
            "second": lambda game: names.get(game.seeds[1] or 0),
            "second_player": lambda game: players.get(game.seeds[1] or 0),
            "status": lambda game: game.status,
            "first_won": lambda game: game.wins[0],
            "tied": lambda game: game.ties,
            "second_won": lambda game: game.wins[1],
            "winner": lambda game: players.get(game.winner or 0),
            "match": lambda game: game.match,
            "tiebreak": lambda game: game.tiebreak,
        }
    return {
        "Round": lambda game: game.round,
        "Bracket": lambda game: None if game.bracket == "main" else game.bracket,
        "First": lambda game: names.get(game.seeds[0] or 0),
        "Second": lambda game: names.get(game.seeds[1] or 0),
        "Result": lambda game: (
            f"{game.wins[0]}-{game.wins[1]}" if game.status == PairingStatus.PLAYED else game.status
        ),
        "Winner": lambda game: players.get(
            game.winner or 0, "(draw)" if game.status == PairingStatus.PLAYED else None
        ),
        "Tie-break": lambda game: TIEBREAKS.get(game.tiebreak or "", game.tiebreak),
        "Match": lambda game: game.match,
    }


def cross_table_columns(tournament: Tournament, pairings: Sequence[Pairing]) -> Columns[TournamentStanding]:
    """A column for each player, with the points that the row took from them."""
    points: dict[tuple[int | None, int | None], float] = {}
    for game in pairings:
        if game.status in (PairingStatus.PLAYED, PairingStatus.FORFEIT):
            for pair in (game.seeds, (game.seeds[1], game.seeds[0])):
                points[pair] = points.get(pair, 0) + (0.5 if game.winner is None else game.winner == pair[0])

    def against(seed: int) -> Callable[[TournamentStanding], Cell]:
        return lambda line: points.get((line.seed, seed))

    columns = standing_columns(tournament, for_csv=True)
    return {heading: columns[heading] for heading in ("Rank", "Name", "Player", "Score")} | {
        f"v {line.player}": against(line.seed) for line in tournament.standings
    }


def _remarks(record: GameRecord | None) -> list[str]:
    if record is None:
        return []
    counts = [
        (record.byes, "bye", ""),
        (record.ties_won, "tie-break", " won"),
        (record.ties_lost, "tie-break", " lost"),
        (record.forfeits_won, "win", " by forfeit"),
        (record.forfeits_lost, "game", " forfeited"),
    ]
    return [counted(count, noun) + rest for count, noun, rest in counts if count]


def _in_step(
    cell: Callable[[TournamentStanding], Cell], standings: Sequence[TournamentStanding]
) -> Callable[[TournamentStanding], Cell]:
    """Where one figure of a column has a fraction, all show one."""
    if not any(isinstance(cell(line), float) for line in standings):
        return cell
    return lambda line: float(figure) if isinstance(figure := cell(line), int) else figure
