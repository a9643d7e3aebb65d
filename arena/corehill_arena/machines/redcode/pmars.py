"""`corehill pmars`, which prints what pMARS prints."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from msgspec import structs

from corehill_arena.machines.redcode import pmars_output as output
from corehill_arena.machines.redcode.assembler import Listing, assemble
from corehill_arena.machines.redcode.image import decode
from corehill_arena.machines.redcode.pmars_options import LIMITS, NUMBERS, QUERY, STDIN, Options
from corehill_arena.machines.redcode.settings import Terms, check_terms
from corehill_arena.machines.redcode.text import is_start
from corehill_arena.support.diagnostics import InputError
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
  -= TEXT  score formula [(W*W-1)/S] -A    only assemble, and print load files
  -@ FILE  more flags and files      -Q N  exit with a score, a seat or the version"""

_END = re.compile(r"[\w\s:]*?(?<!\w)end(?!\w)", re.I)


def main(arguments: list[str]) -> int:
    if arguments in ([], ["-h"], ["--help"]):
        print(USAGE, file=sys.stdout if arguments else sys.stderr)
        return 0 if arguments else BAD_COMMAND
    options = Options()
    try:
        options.take(arguments)
        query = options.numbers.get(QUERY)
        if query in output.ABOUT_PMARS and not options.files:
            return output.ABOUT_PMARS[query] % 256
        terms = _terms(options)
        worth = output.points(options.formula, len(options.files))
    except InputError as error:
        flags = {key: f"-{letter}" for letter, key in NUMBERS.items()}
        _complain(re.sub(r"`(\w+)`", lambda key: flags.get(key[1], key[0]), str(error)))
        return BAD_COMMAND
    listings = []
    for file in options.files:
        if not (listing := _load(file, options, terms)):
            return BAD_SOURCE
        listings.append(listing)
    rounds = _play(options, terms, listings) if terms.rounds and "A" not in options.switches else []
    lines = output.results(rounds, worth)
    if "o" in options.switches:
        lines.sort(key=lambda line: -line.score)
    if rounds:
        shown = output.koth_report(lines) if "k" in options.switches else output.report(lines, listings)
        print(*shown, sep="\n")
    return 0 if query is None else output.answer(query, lines, listings) % 256


def _terms(options: Options) -> Terms:
    given, switches, players = options.settings, options.switches, len(options.files)
    if not players:
        raise InputError("No warrior is named. Add one or more files.")
    if "f" in switches and "first_place" in given:
        raise InputError("-f and -F both choose the places. Give only one.")
    terms = check_terms({"rounds": 1, "standard": 88 if "8" in switches else 94} | given, players)
    for letter in LIMITS:
        if options.numbers.get(letter, terms.core_size) != terms.core_size:
            raise InputError(f"Read and write limits are not supported. Leave out -{letter}.")
    if "P" not in switches:
        return terms
    if players != 2:
        raise InputError("-P is for duels. Name two warriors, or leave it out.")
    return structs.replace(terms, rounds=given.get("rounds", 2 * terms.places))


def _load(file: str, options: Options, terms: Terms) -> Listing | None:
    """None if it has errors."""
    try:
        source = _next_warrior(options.stdin) if file == STDIN else read_source(Path(file))
    except InputError as error:
        _complain(f"Error:\n        {error}\nNumber of errors: 1")
        return None
    listing = assemble(source, terms)
    diagnostics = listing.assembly.diagnostics
    for diagnostic in diagnostics:
        _complain(output.complaint(diagnostic, "standard input" if file == STDIN else file))
    if errors := sum(diagnostic.severity == "error" for diagnostic in diagnostics):
        _complain(f"Number of errors: {errors}")
        return None
    if "b" not in options.switches:
        print(*(output.load_file if "A" in options.switches else output.listed)(listing, terms), sep="\n")
    return listing


def _play(options: Options, terms: Terms, listings: Sequence[Listing]) -> list[int]:
    from corehill_arena.machines.redcode.pmars_rounds import play

    images = [decode(listing.assembly.code, terms) for listing in listings]
    return play(terms, images, fixed="f" in options.switches, permuted="P" in options.switches)


def _complain(text: str) -> None:
    sys.stdout.flush()
    print(printable(text, keep="\n"), file=sys.stderr)


def _next_warrior(lines: list[str]) -> str:
    """Takes lines up to an END, or to the `;redcode` of the next warrior."""
    starts = [at for at, line in enumerate(lines) if is_start(line)]
    first, last = (starts or [0])[0], [*starts[1:], len(lines)][0]
    end = next((at + 1 for at in range(first, last) if _END.match(lines[at][:200])), last)
    source = "\n".join(lines[:end])
    del lines[:end]
    return source
