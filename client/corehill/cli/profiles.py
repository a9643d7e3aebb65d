"""Commands about players: profiles, ratings and the hall of fame."""

from collections import Counter
from typing import Annotated

import typer

from corehill.cli.options import LOOK, Csv, Json, Limit, Server, connect, player_of, whole_number
from corehill.cli.output import counted, hint, say, show_json
from corehill.cli.tables import ENTRY_COLUMNS, Columns, moment, show_records, status_of, told_apart
from corehill_arena.competition.places import MEDALS
from corehill_arena.protocol.messages import MAX_PAGE
from corehill_arena.protocol.profiles import (
    GameRating,
    GetHallOfFame,
    GetProfile,
    HeadToHead,
    ListRatings,
    Medal,
    Profile,
    RatingLine,
    RatingPoint,
    Reign,
)
from corehill_arena.protocol.records import EntryInfo
from corehill_arena.protocol.statuses import EntryStatus
from corehill_arena.support.labels import credit

app = typer.Typer()

_BRIEF = 8

_RATING_COLUMNS: Columns[RatingLine] = {
    "Rank": lambda line: line.rank,
    "Player": lambda line: line.player,
    "Score": lambda line: line.score,
    "Rating": lambda line: line.rating,
    "Uncertainty": lambda line: line.uncertainty,
    "Tournaments": lambda line: line.tournaments,
}
_HISTORY_COLUMNS: Columns[RatingPoint] = {
    "When": lambda point: moment(point.at),
    "Tournament": lambda point: point.tournament,
    "Place": lambda point: f"{point.place} of {point.entrants}",
    "Rating": lambda point: point.rating,
    "Uncertainty": lambda point: point.uncertainty,
}
_MEDAL_COLUMNS: Columns[Medal] = {
    "Medal": lambda medal: medal.medal,
    "For": lambda medal: f"ranked {medal.kind}" if medal.ranked else medal.kind,
    "Name": lambda medal: medal.name,
    "League": lambda medal: medal.league,
    "Board": lambda medal: medal.metric,
}
_RIVAL_COLUMNS: Columns[HeadToHead] = {
    "Rival": lambda record: record.rival,
    "Game": lambda record: record.game,
    "Won": lambda record: record.wins,
    "Tied": lambda record: record.ties,
    "Lost": lambda record: record.losses,
}
_WARRIOR_COLUMNS: Columns[EntryInfo] = {
    **{heading: ENTRY_COLUMNS[heading] for heading in ("Entry", "Name", "League", "Rank")},
    "Age": lambda entry: entry.age,
    "Status": lambda entry: "tournament" if entry.status == EntryStatus.ENTERED else status_of(entry),
}
_KING_COLUMNS: Columns[Reign] = {
    "Hill": lambda reign: reign.league,
    "Name": lambda reign: reign.name,
    "Player": credit,
    "Defences": lambda reign: reign.defences,
    "Crowned": lambda reign: moment(reign.crowned_at),
    "Entry": lambda reign: reign.entry,
}
_VETERAN_COLUMNS: Columns[EntryInfo] = {
    "Hill": lambda entry: entry.league,
    "Name": lambda entry: entry.name,
    "Player": credit,
    "Age": lambda entry: entry.age,
    **{heading: ENTRY_COLUMNS[heading] for heading in ("Status", "Entry")},
}


@app.command(rich_help_panel=LOOK)
def profile(
    name: Annotated[str | None, typer.Argument(metavar="[PLAYER]", help="By default, you.")] = None,
    against: Annotated[
        str | None, typer.Option(metavar="PLAYER", help="The record against one rival.")
    ] = None,
    everything: Annotated[bool, typer.Option("--all", help="Do not shorten the lists.")] = False,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """Show a player's ratings, warriors, medals and rivals."""
    with connect(server) as client:
        found = client.call(GetProfile(player=name or player_of(client), rival=against))
    if as_json:
        show_json(found)
    elif against:
        title = f"{found.player} against {against}"
        show_records(found.head_to_head, _RIVAL_COLUMNS, title=title, empty="They have not met.")
    else:
        _show_profile(found, None if everything else _BRIEF)


@app.command(rich_help_panel=LOOK)
def ratings(
    game: Annotated[str, typer.Argument(metavar="[GAME]", help="A name from `corehill games`.")] = "cores",
    limit: Limit = 100,
    server: Server = None,
    as_json: Json = False,
    as_csv: Csv = False,
) -> None:
    """Rank the players by their results in ranked tournaments."""
    board: list[RatingLine] = []
    with connect(server) as client:
        for offset in range(0, limit, MAX_PAGE):
            board += client.call(ListRatings(game=game, offset=offset, limit=min(MAX_PAGE, limit - offset)))
            if len(board) < offset + MAX_PAGE:
                break
    scores = told_apart([line.score for line in board], fewest=1)
    for_a_person = show_records(
        board,
        _RATING_COLUMNS if as_csv else {**_RATING_COLUMNS, "Score": lambda line: scores[line.score]},
        as_json,
        as_csv,
        title=f"Ratings in {game}. The score is the rating less three times its uncertainty.",
        empty="Nobody is rated yet: only the operator's ranked tournaments count.",
        bold=lambda line: line.player == client.player,
    )
    if for_a_person and board:
        hint("See the leader", "profile", board[0].player)


@app.command("hall-of-fame", rich_help_panel=LOOK)
def hall_of_fame(
    league: Annotated[str | None, typer.Argument(metavar="[LEAGUE]", help="Only this hill.")] = None,
    limit: Annotated[
        int, typer.Option(parser=whole_number(1, MAX_PAGE), metavar="N", help="How many to list.")
    ] = 10,
    server: Server = None,
    as_json: Json = False,
) -> None:
    """List the kings of the hills and the longest-lived warriors."""
    with connect(server) as client:
        hall = client.call(GetHallOfFame(league=league, limit=limit))
    if as_json:
        show_json(hall)
        return
    show_records(hall.kings, _KING_COLUMNS, title="Kings", empty="No hill has a king yet.")
    show_records(
        hall.reigns, _KING_COLUMNS, title="\nLongest reigns", empty="No king has survived a challenge yet."
    )
    show_records(hall.longest_lived, _VETERAN_COLUMNS, title="\nLongest-lived, in challenges survived")


def _show_profile(found: Profile, most: int | None) -> None:
    say(f"{found.player}, who joined on {moment(found.joined_at):%Y-%m-%d}", "bold")
    for rating in found.ratings:
        show_records(rating.history[::-1][:most], _HISTORY_COLUMNS, title=f"\n{_describe(rating)}")
    if not found.ratings:
        say("Not rated yet: only ranked tournaments count.")
    medals = [*found.contest_medals, *found.medals]
    counts = Counter(one.medal for one in medals)
    tally = ", ".join(f"{counts[medal]} {medal}" for medal in MEDALS.values() if counts[medal])
    show_records(found.warriors[:most], _WARRIOR_COLUMNS, title="\nWarriors", empty="None is public yet.")
    show_records(medals[:most], _MEDAL_COLUMNS, title=f"\nMedals{tally and ': '}{tally}", empty="None yet.")
    show_records(found.head_to_head[:most], _RIVAL_COLUMNS, title="\nHead to head", empty="No matches yet.")
    lengths = [len(found.warriors), len(medals), len(found.head_to_head)]
    if most and max(*lengths, *(len(rating.history) for rating in found.ratings)) > most:
        hint("The lists in full", "profile", found.player, "--all")


def _describe(rating: GameRating) -> str:
    return (
        f"Rated {rating.rating:.1f} \N{PLUS-MINUS SIGN} {rating.uncertainty:.1f} in {rating.game}, "
        f"rank {rating.rank}, after {counted(rating.tournaments, 'tournament')}"
    )
