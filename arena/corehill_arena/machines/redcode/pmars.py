"""`corehill pmars`, which prints what pMARS prints."""

import hashlib
import re
import secrets
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from msgspec import structs

from corehill_arena.game import Game, Result
from corehill_arena.game.batch import play_many
from corehill_arena.machines.redcode.assembler import Listing, assemble
from corehill_arena.machines.redcode.image import decode
from corehill_arena.machines.redcode.instructions import MODE_MARKS, signed, unpack
from corehill_arena.machines.redcode.pmars_options import NUMBERS, STDIN, Options
from corehill_arena.machines.redcode.settings import MAX_ROUNDS, Terms, check_terms
from corehill_arena.machines.redcode.text import is_start
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.settings import as_stored
from corehill_arena.support.source import read_source
from corehill_arena.support.text import printable

BAD_COMMAND, BAD_SOURCE = 2, 3
USAGE = """\
Usage: corehill pmars [FLAGS] FILE...

  Plays Redcode warriors as pMARS 0.9.2 does. A FILE of - is standard input.

  -r N     rounds [1]                -F N  the second warrior's first place, and the seed
  -s N     core size [8000]          -f    the same places whenever these warriors meet
  -c N     cycles to a tie [80000]   -P    every place, in both orders
  -p N     processes [8000]          -b    no listings
  -l N     longest warrior [100]     -k    results as KotH has them
  -d N     least distance [as -l]    -o    results in order of score
  -S N     P-space size [core / 16]  -8    only ICWS '88
  -@ FILE  more flags and files"""

_END = re.compile(r"[\w\s:]*?(?<!\w)end(?!\w)", re.I)


def main(arguments: list[str], game: Game) -> int:
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE, file=sys.stdout if arguments else sys.stderr)
        return 0 if arguments else BAD_COMMAND
    options, status = Options(), BAD_COMMAND
    try:
        options.take(arguments)
        terms = _terms(options)
        status = BAD_SOURCE
        listings = [_load(file, options, terms) for file in options.files]
    except InputError as error:
        flags = {key: f"-{letter}" for letter, key in NUMBERS.items()}
        text = re.sub(r"`(\w+)`", lambda key: flags.get(key[1], key[0]), str(error))
        print(printable(text if status == BAD_COMMAND else str(error), keep="\n"), file=sys.stderr)
        return status
    if terms.rounds:
        codes = [listing.assembly.code for listing in listings]
        fixed = int.from_bytes(hashlib.sha256(b"".join(codes)).digest()[:7])
        seed = fixed if "f" in options.switches else options.settings.get("first_place", secrets.randbits(56))
        [result] = play_many([game.new_match("battle", codes, as_stored(terms), seed)])
        print(*_report(listings, result, options.switches), sep="\n")
    return 0


def _terms(options: Options) -> Terms:
    given, switches, players = options.settings, options.switches, len(options.files)
    if not players:
        raise InputError("No warrior is named. Add one or more files.")
    if "f" in switches and "first_place" in given:
        raise InputError("-f and -F both choose the places. Give only one.")
    terms = check_terms({"rounds": 1, "standard": 88 if "8" in switches else 94} | given, players)
    if "P" not in switches:
        return terms
    if players != 2:
        raise InputError("-P is for duels. Name two warriors, or leave it out.")
    return structs.replace(
        terms, rounds=given.get("rounds", min(2 * terms.places, MAX_ROUNDS)), first_place=None
    )


def _load(file: str, options: Options, terms: Terms) -> Listing:
    source = _next_warrior(options.stdin) if file == STDIN else read_source(Path(file))
    listing, name = assemble(source, terms), "standard input" if file == STDIN else file
    for warning in listing.assembly.checked(name).diagnostics:
        print(warning.render(name), file=sys.stderr)
    if "b" not in options.switches:
        print(*_listed(listing, terms), sep="\n", end="\n\n")
    return listing


def _next_warrior(lines: list[str]) -> str:
    """Takes lines up to an END, or to the `;redcode` of the next warrior."""
    starts = [at for at, line in enumerate(lines) if is_start(line)]
    first, last = (starts or [0])[0], [*starts[1:], len(lines)][0]
    end = next((at + 1 for at in range(first, last) if _END.match(lines[at][:200])), last)
    source = "\n".join(lines[:end])
    del lines[:end]
    return source


def _credits(listing: Listing) -> tuple[str, str]:
    return printable(listing.title or "Unknown"), printable(listing.author or "Anonymous")


def _listed(listing: Listing, terms: Terms) -> Iterator[str]:
    image, modern = decode(listing.assembly.code), terms.standard == 94
    title, author = _credits(listing)
    starts_inside = image.start < len(image.words)
    yield f'Program "{title}" (length {len(image.words)}) by "{author}"\n'
    if modern and starts_inside:
        yield "       ORG      START"
    for address, one in enumerate(map(unpack, image.words)):
        name = f"{one.op.name}.{one.modifier.name}" if modern else one.op.name
        a, b = (signed(number, terms.core_size) for number in (one.a, one.b))
        label = "START" if address == image.start else ""
        yield f"{label:<7}{name:<7}{MODE_MARKS[one.a_mode]}{a:6}, {MODE_MARKS[one.b_mode]}{b:6}     "
    if not modern and starts_inside:
        yield "       END      START"


def _report(listings: Sequence[Listing], result: Result, switches: set[str]) -> Iterator[str]:
    players, rounds = len(listings), len(result.rounds)
    scores = [sum(one.scores[seat] for one in result.rounds) for seat in range(players)]
    figures = []
    for seat in range(players):
        # pMARS counts a lone warrior as the survivor, whatever happens to it.
        lived = Counter(len(one.leaders) for one in result.rounds if seat in one.leaders)
        figures.append([*(lived[count + 1] for count in range(players)), rounds - lived.total()])
    if "k" in switches:
        for score, own in zip(scores, figures, strict=True):
            yield " ".join(map(str, own[:2] if players == 2 else [score, *own]))
        return
    order = sorted(range(players), key=lambda seat: -scores[seat] if "o" in switches else 0)
    for seat in order:
        yield "{} by {} scores {}".format(*_credits(listings[seat]), scores[seat])
        if players > 2:
            yield f"  Results: {' '.join(map(str, figures[seat]))}"
    if players == 2:
        wins, ties, losses = figures[order[0]]
        yield f"Results: {wins} {losses} {ties}"
