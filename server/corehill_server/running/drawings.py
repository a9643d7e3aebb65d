"""What the server draws, and the process that draws it. Only that process loads Pillow."""

import os
import pickle
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress

from corehill_arena.drawing.card import SIZE, Card, Replay
from corehill_arena.drawing.subject import Film, Subject
from corehill_arena.protocol.clips import Clip, ClipFormat
from corehill_arena.support.diagnostics import InputError
from corehill_arena.support.warming_up import WARM_UPS
from corehill_server.running.scheduler.worker_process import become_background_process

NICER_THAN_WORKERS = 5
"""Enough that matches come first, and not so much that a busy server draws nothing."""


def clip(subject: Subject, form: ClipFormat, round_index: int | None, tick: int | None) -> Clip:
    from corehill_arena.drawing.clips import clip_of

    return clip_of(subject, form, round_index, tick)


def card(shown: Card, site: str) -> bytes:
    from corehill_arena.drawing import card_picture, clips

    return clips.png_of(card_picture.picture_of(shown, site))


def moment(subject: Subject, replay: Replay) -> bytes:
    from corehill_arena.drawing import clips, frames

    film = Film(subject, replay.round)
    return clips.png_of(frames.still(film, replay.tick and min(replay.tick, film.length), SIZE))


def _answer(job: Callable[[], object]) -> tuple[object, float]:
    """The drawing or an exception, and the processor time to charge: none if a machine had to be loaded."""
    started, warm_ups = time.process_time(), WARM_UPS.count
    try:
        outcome = job()
    except InputError as error:
        outcome = InputError(error.message, error.fix)
    except Exception:
        outcome = RuntimeError(traceback.format_exc())
    return outcome, time.process_time() - started if WARM_UPS.count == warm_ups else 0.0


def main() -> None:
    """Pickled jobs come from the server on standard input, until it closes that."""
    answers = become_background_process()
    os.nice(NICER_THAN_WORKERS)
    with suppress(EOFError, BrokenPipeError):
        while True:
            pickle.dump(_answer(pickle.load(sys.stdin.buffer)), answers)
            answers.flush()
    os._exit(0)


if __name__ == "__main__":
    main()
