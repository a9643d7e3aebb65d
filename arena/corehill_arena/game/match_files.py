"""A match, its result or both, as JSON. See `docs/bots/local-play.md`."""

import json
import os
from pathlib import Path
from typing import NamedTuple

import msgspec
from msgspec import Struct, structs

from corehill_arena.game.matches import Match, Result
from corehill_arena.game.registry import game_of
from corehill_arena.support.arguments import wrong_type
from corehill_arena.support.diagnostics import InputError, blaming
from corehill_arena.support.settings import explain_invalid
from corehill_arena.support.source import decode, normalise, read_source

FORMAT = "corehill-match"
VERSION = 1
MAX_BYTES = 32 << 20

HOW_TO_SAVE = (
    "Save one with `--save FILE` on `corehill battle` or `corehill match`, or with `match.to_json(result)`."
)

Json = str | bytes | os.PathLike[str]


class _Header(Struct):
    format: object = None
    version: object = None


class _Contents(Struct):
    match: Match | None = None
    result: Result | None = None


class Saved(NamedTuple):
    match: Match
    result: Result


def json_of(match: Match | None, result: Result | None) -> str:
    """In ASCII, which no editor or shell can spoil."""
    parts = {name: part for name, part in (("match", match), ("result", result)) if part is not None}
    text = json.dumps({"format": FORMAT, "version": VERSION, **msgspec.to_builtins(parts)}) + "\n"
    if len(text) > MAX_BYTES:
        raise InputError(f"As JSON this is over the limit of {MAX_BYTES:,} bytes.", "Play fewer rounds.")
    return text


def match_in(given: Json) -> Match:
    return _playable(_contents(given).match)


def result_in(given: Json) -> Result:
    return _well_formed(_contents(given).result)


def saved_in(path: Path) -> Saved:
    contents = _contents(path)
    with blaming(path):
        return Saved(_playable(contents.match), _well_formed(contents.result))


def _contents(given: Json) -> _Contents:
    if isinstance(given, os.PathLike):
        text = read_source(Path(given), MAX_BYTES)
        with blaming(os.fspath(given)):
            return _parsed(text)
    if not isinstance(given, str | bytes):
        raise wrong_type("The JSON", given, "text, bytes or a Path")
    if isinstance(given, str) and given.lower().endswith(".json"):
        raise InputError("Text is taken as the JSON itself, not as a file's name.", "Give a `Path`.")
    return _parsed(normalise(decode(given) if isinstance(given, bytes) else given, MAX_BYTES))


def _parsed(text: str) -> _Contents:
    """The version is read first, since a later one may have other fields."""
    try:
        try:
            header = msgspec.json.decode(text, type=_Header)
        except msgspec.ValidationError:
            header = _Header()
        if header.format != FORMAT:
            raise InputError("This JSON is not a saved match or result.", HOW_TO_SAVE)
        if type(header.version) is not int or header.version < 1:
            raise InputError("Its `version` is not a whole number from 1.", "Save the match again.")
        if header.version > VERSION:
            raise InputError(
                f"This is version {header.version} of the format, and this Corehill reads up to {VERSION}.",
                "Upgrade Corehill.",
            )
        return msgspec.json.decode(text, type=_Contents)
    except msgspec.ValidationError as error:
        raise explain_invalid(error) from error
    except msgspec.DecodeError as error:
        raise InputError(f"This is not valid JSON ({error}).", HOW_TO_SAVE) from error
    except RecursionError as error:
        raise InputError("This JSON is nested too deeply to be a match.", HOW_TO_SAVE) from error


def _playable(match: Match | None) -> Match:
    """The engines check no bounds, so nothing reaches them that a league would refuse."""
    if match is None:
        raise InputError("This JSON has no match.", HOW_TO_SAVE)
    game = game_of(match)
    with blaming("`match.settings`"):
        settings = game.check_settings(match.mode, match.settings, len(match.programs))
    for seat, code in enumerate(match.programs):
        with blaming(f"`match.programs[{seat}]`"):
            game.check_code(code, settings)
    return structs.replace(match, settings=settings)


def _well_formed(result: Result | None) -> Result:
    if result is None:
        raise InputError("This JSON has no result.", HOW_TO_SAVE)
    seats = {len(one.scores) for one in result.rounds}
    if len(seats) > 1 or 0 in seats:
        raise InputError("Its rounds do not each have a score for every seat.", "Save the match again.")
    return result
