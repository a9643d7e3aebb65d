"""The viewer's words: the title, the scoreboard and the progress bar."""

from corehill.network.client import View
from corehill.viewer.ink import (
    ACCENT,
    FAINT,
    MUTED,
    RAISED,
    SURFACE,
    TEXT,
    Line,
    badge,
    colour_of,
    fit,
    ink,
    letter_of,
    spread,
)
from corehill.viewer.renderers import Renderer
from corehill_arena.game import Vocabulary
from corehill_arena.protocol.messages import Frame
from corehill_arena.support.colours import WHITE
from corehill_arena.support.labels import credit, labels

MOST_PLAYERS_LISTED = 8
BAR_START = 16
_LEAST_NAME = 12
_LONGEST_HEADING = 12


def names_of(view: View) -> list[str]:
    """In a mission, these are the listings on the grid, with the player's first."""
    seated = labels(view.showing.match.seats)
    owners = view.picture.values.get("owners")
    return seated + [str(name) for name in owners[len(seated) :]] if isinstance(owners, list) else seated


def round_noun(view: View) -> str:
    return "example" if view.showing.match.mode == "golf" else "round"


def title(view: View | None, live: bool, vocabulary: Vocabulary, width: int) -> Line:
    tag = [ink(" Corehill ", ACCENT, bold=True, reverse=True), ink(" ", on=SURFACE)]
    if live:
        tag.append(ink("REPEAT  " if view and view.showing.repeat else "● LIVE  ", WHITE, SURFACE, bold=True))
    if view is None:
        return fit(tag, width, SURFACE)
    frame, info = view.picture.frame, view.showing.match
    number = f" match {info.id} ·" if info.id and width >= 70 else ""
    which = f" {round_noun(view)} {frame.round + 1}/{frame.rounds}" if info.mode != "mission" else ""
    right = [ink(f"{number}{which}".rstrip(" ·") + " ", MUTED, SURFACE)]
    if outcome := _outcome(view, vocabulary):
        return spread([*tag, ink(f"★ {outcome}", ACCENT, SURFACE, bold=True)], right, width, SURFACE)
    return spread([*tag, ink(view.showing.caption or _subject(view), TEXT, SURFACE)], right, width, SURFACE)


def _subject(view: View) -> str:
    info = view.showing.match
    where = " / ".join(filter(None, [info.tournament or info.league, info.task]))
    if info.mode == "battle":
        who = " v ".join(names_of(view)) if len(info.seats) <= 2 else f"a melee of {len(info.seats)}"
    else:
        who = ", ".join(" by ".join(filter(None, [seat.name, seat.player])) for seat in info.seats)
    return f"{where}: {who}" if where else who


def _outcome(view: View, vocabulary: Vocabulary) -> str:
    picture, mode = view.picture, view.showing.match.mode
    if picture.frame.tick < picture.frame.length or not picture.history:
        return ""
    scores = picture.history[-1].measures.get("score", [])[: len(names_of(view))]
    if not scores:
        return ""
    if mode == "golf":
        return f"{'Right' if scores[0] else 'Failed'} after {vocabulary.tick.counted(picture.frame.tick)}"
    if len(scores) == 1:
        return f"Final score {scores[0]:,}"
    leaders = [seat for seat, score in enumerate(scores) if score == max(scores)]
    if len(leaders) > 1:
        return f"A tie between {' and '.join(map(letter_of, leaders))}"
    return f"{names_of(view)[leaders[0]]} wins the round"


def scoreboard_height(view: View) -> int:
    return min(len(names_of(view)), MOST_PLAYERS_LISTED) + 1


def scoreboard(view: View, renderer: Renderer, width: int) -> list[Line]:
    """The lead comes first, so that it is never left out. `wins` and `ties` count the rounds so far."""
    info, names = view.showing.match, names_of(view)[:MOST_PLAYERS_LISTED]
    measures, vocabulary, frame = renderer.figures(len(names)), renderer.scene.vocabulary, view.picture.frame
    lead = vocabulary.lead if measures.get(vocabulary.lead) else "score"
    is_over = frame.tick >= frame.length
    ahead = _ahead(
        measures["score" if is_over else lead], [] if is_over else measures.get(vocabulary.lives, [])
    )
    figures = {lead: measures.pop(lead)}
    if frame.tally:
        figures["wins"] = frame.tally.wins
        if frame.tally.ties:
            figures["ties"] = [frame.tally.ties] * len(frame.tally.wins)
    score = measures.pop("score", None)
    figures |= measures | ({} if score is None else {"score": score})
    columns: list[list[str]] = []
    for name, values in figures.items():
        heading = vocabulary.measures.get(name, name)[:_LONGEST_HEADING]
        texts = [heading, *(f"{value:,}" for value in values[: len(names)])]
        texts += [""] * (len(names) - len(values))
        size = max(7 if name == lead else 0, *map(len, texts)) + 1
        if not columns or sum(len(column[0]) for column in columns) + size + _LEAST_NAME <= width:
            columns.append([text.rjust(size) for text in texts])
    header, *rows = ("".join(row) for row in zip(*columns, strict=True))
    lines = [spread([], [ink(header, MUTED)], width)]
    room = width - len(header)
    for seat, (name, row) in enumerate(zip(names, rows, strict=False)):
        mark = ink("▲" if seat == ahead else " ", ACCENT)
        who = [badge(seat), mark, ink(name, colour_of(seat), bold=True)]
        is_bare = seat < len(info.seats) and name == info.seats[seat].name
        player = credit(info.seats[seat]) if is_bare else ""
        if player and len(name) + len(player) + 5 <= room:
            who.append(ink(f" {player}", FAINT))
        lines.append([*fit(who, room), ink(row)])
    return lines


def _ahead(figures: list[int], lives: list[int]) -> int | None:
    """The one seat with the best figure, of those that are not out."""
    running = {seat: figure for seat, figure in enumerate(figures) if lives[seat : seat + 1] != [0]}
    best = [seat for seat, figure in running.items() if figure == max(running.values())]
    return best[0] if len(best) == 1 and len(figures) > 1 else None


def bar_width(frame: Frame, width: int) -> int:
    return width - BAR_START - len(_counter(frame, width))


def progress(frame: Frame, width: int) -> Line:
    speed = f"{frame.speed:g}x" if frame.speed >= 1 else f"1/{1 / frame.speed:g}x"
    state = [ink("‖ paused" if frame.paused else "▶ playing", ACCENT if frame.paused else TEXT)]
    room = max(0, bar_width(frame, width))
    done = room * frame.tick // frame.length if frame.length else room
    bar = [ink("━" * done, ACCENT), ink("─" * (room - done), RAISED), ink(_counter(frame, width), MUTED)]
    return fit(fit([*state, ink(f" {speed}", MUTED)], BAR_START) + bar, width)


def _counter(frame: Frame, width: int) -> str:
    length = f"{frame.length:,}"
    return f" {frame.tick:{len(length)},}/{length}" if width >= 50 else ""
