"""Commands that hide or remove an entry, or ban a player. All of them are safe while the server runs."""

import time
from typing import Annotated

import typer

from corehill_arena.competition.tournaments.times import parse_duration
from corehill_arena.game.registry import play
from corehill_arena.protocol.hosting import Consequences, Move, PreviewDisqualification
from corehill_arena.support.text import printable
from corehill_server.domain import accounts
from corehill_server.domain.players import moderation
from corehill_server.domain.players.consequences import Preview
from corehill_server.start.cli.options import (
    ConfigFile,
    Data,
    DatabaseUrl,
    Name,
    Yes,
    changing,
    confirm,
    existing_database,
)
from corehill_server.store.database import Database

app = typer.Typer()

Number = Annotated[int, typer.Argument(metavar="ID", min=1, max=2**31 - 1, help="The entry's number.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Only show what it would change.")]


@app.command()
def hide_entry(
    number: Number,
    same_author: Annotated[
        bool, typer.Option("--same-author", help="Also every imported warrior that has its author.")
    ] = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Hide an entry's name and comments, for good. No result changes."""
    with changing(data, database, config) as change:
        what = moderation.describe(moderation.find_entry(change.session, number))
        others = moderation.hide_author(change, number) if same_author else 0
        moderation.hide_entry(change, number)
    print(f"Hid the name and comments of {what}. It keeps its results.")
    if same_author:
        print(f"Other warriors of its author that were hidden too: {others}.")


@app.command()
def remove_entry(
    number: Number, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None
) -> None:
    """Take an entry out of play and hide its name and code, for good. Finished results stay."""
    with changing(data, database, config) as change:
        what = moderation.describe(moderation.find_entry(change.session, number))
        has_left = moderation.remove_entry(change, number)
    if has_left:
        print(f"Removed {what}.")
    else:
        print(
            f"Hid the name and comments of {what}. Its results are final, so it keeps them. "
            f"To take them away, run `corehill-server disqualify {number}`."
        )


@app.command()
def disqualify(
    number: Number,
    yes: Yes = False,
    dry_run: DryRun = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Remove an entry even from finished results, after showing what that changes."""
    with existing_database(data, database, config) as store:
        found = _show_consequences(store, PreviewDisqualification(entry=number))
    if dry_run:
        return
    if not yes:
        confirm("A disqualification cannot be undone.", "Nothing was changed.")
    with changing(data, database, config) as change:
        moderation.disqualify_entry(change, number)
    print(f"Disqualified {found.subject}.")


@app.command()
def ban(
    name: Name,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why. The player is told.")] = "",
    length: Annotated[
        str | None,
        typer.Option("--for", metavar="TIME", help="How long, such as 12h or 7d. Default: no end."),
    ] = None,
    remove_entries: Annotated[
        bool, typer.Option("--remove-entries", help="Also remove all their entries. This cannot be undone.")
    ] = False,
    dry_run: DryRun = False,
    data: Data = None,
    database: DatabaseUrl = None,
    config: ConfigFile = None,
) -> None:
    """Bar a player from logging in, and from contests, medals and ratings, past ones too."""
    seconds = None if length is None else parse_duration(length)
    moderation.check_ban(reason, seconds)
    if dry_run:
        with existing_database(data, database, config) as store:
            _show_consequences(store, PreviewDisqualification(player=name, remove_entries=remove_entries))
        return
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name, even_deleted=True)
        removed, staying = moderation.ban(change, player, remove_entries, reason, seconds)
    print(f"Banned {player.name}. Entries removed: {removed}{'' if remove_entries else ' (still waiting)'}.")
    told = f'the reason "{player.ban_reason}"' if player.ban_reason else "no reason"
    print(
        f"They are told that they are banned {accounts.ban_end(player.banned_until)}, and are given {told}."
    )
    if staying:
        print(
            f"Entries that keep their results: {staying}. They win no medal or rating and count in no "
            "contest, but hold their places on other hills. To remove them too, repeat with --remove-entries."
        )


@app.command()
def unban(name: Name, data: Data = None, database: DatabaseUrl = None, config: ConfigFile = None) -> None:
    """Lift a ban. Entries that were removed stay removed."""
    with changing(data, database, config) as change:
        player = moderation.person(change.session, name, even_deleted=True)
        if was_banned := player.banned:
            moderation.unban(change, player)
    print(f"{player.name} may play again." if was_banned else f"{player.name} was not banned.")


def _show_consequences(store: Database, request: PreviewDisqualification) -> Consequences:
    preview = Preview(request)
    while True:
        with store.reading() as session:
            needed = preview.prepare(session)
        if needed is None:
            break
        preview.learn([play(match) for match in needed])
    with store.writing(time.time()) as change:
        found = preview.show(change)
    print(
        printable(f"Disqualifying {found.subject} changes {'these boards:' if found.boards else 'no board.'}")
    )
    for board in found.boards:
        print(f"\n{board.title}{' (finished)' if board.finished else ''}")
        for move in board.moves:
            print(f"  {_described(move)}")
        if board.more_moves:
            print(f"  and {board.more_moves} more")
    if found.unchecked:
        print(f"\n{found.unchecked} older boards may change too.")
    return found


def _described(move: Move) -> str:
    who = move.player if move.name == move.player else f"{move.name} by {move.player}"
    before, after = _place(move.rank_before, move.score_before), _place(move.rank_after, move.score_after)
    return printable(f"{who}: {before} -> {after}")


def _place(rank: int | None, score: float | None) -> str:
    return "not on the board" if rank is None else f"rank {rank} with {round(score or 0, 1):,g}"
