"""How a command ends when it fails, or is cut short while the server's work goes on."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from corehill.cli.output import command_line, describe_refusal
from corehill.network.address import ServerUnreachable
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.diagnostics import InputError, SourceError

MISTYPED, INTERRUPTED = 2, 130


class Failure(Exception):
    """Its text goes to standard error, and `as_json` to a script that asked for JSON."""

    def __init__(self, text: str, code: str, facts: Mapping[str, object] | None = None) -> None:
        super().__init__(text)
        self.code, self.facts = code, facts or {}

    @property
    def status(self) -> int:
        return INTERRUPTED if self.code == "interrupted" else 1

    def as_json(self) -> dict[str, object]:
        return {**self.facts, "error": str(self), "code": self.code}


def failure_of(error: BaseException) -> Failure:
    match error:
        case Failure():
            return error
        case Refusal():
            details = {"diagnostics": error.diagnostics, "retry_after": error.retry_after}
            facts = {key: value for key, value in details.items() if value}
            return Failure(describe_refusal(error), error.code, facts)
        case SourceError():
            return Failure(str(error), ErrorCode.BAD_SOURCE, {"diagnostics": error.diagnostics})
        case InputError():
            return Failure(str(error), "bad_input")
        case ServerUnreachable():
            return Failure(str(error), "unreachable")
        case _:
            return Failure("Stopped.", "interrupted")


def failure_of_exit(stop: SystemExit, last_complaint: str) -> Failure:
    """For an ending whose cause Typer or the command has printed already."""
    if stop.code == MISTYPED and (describe := getattr(stop.__context__, "format_message", None)):
        return Failure(describe(), "usage")
    return failure_of(stop) if stop.code == INTERRUPTED else Failure(last_complaint, "bad_input")


@contextmanager
def waiting_for(what: str, *asking: object, **facts: object) -> Iterator[None]:
    """If the wait is cut short, says that `what` is kept, and which command is for `asking` after it."""
    try:
        yield
    except (ServerUnreachable, Refusal, KeyboardInterrupt) as error:
        if isinstance(error, Refusal) and error.code not in (ErrorCode.LIMIT, ErrorCode.UNAVAILABLE):
            failure = failure_of(error)
            raise Failure(str(failure), failure.code, {**failure.facts, **facts}) from error
        raise _cut_short(error, f"{what} stays on the server.", "Ask after it", asking, facts) from error


@contextmanager
def sending(what: str, *looking: object) -> Iterator[None]:
    """If no answer comes, says that `what` may have been stored, and which command is for `looking`."""
    try:
        yield
    except (ServerUnreachable, Refusal, KeyboardInterrupt) as error:
        if isinstance(error, Refusal) and error.code != ErrorCode.UNAVAILABLE:
            raise
        if isinstance(error, ServerUnreachable) and not error.unanswered:
            raise
        doubt = f"{what} may have been stored all the same."
        raise _cut_short(error, doubt, "Look before you send it again", looking, {"id": None}) from error


def _cut_short(
    error: BaseException, state: str, purpose: str, words: tuple[object, ...], facts: Mapping[str, object]
) -> Failure:
    failure, command = failure_of(error), command_line(*words)
    cause = error.cause if isinstance(error, ServerUnreachable) else str(failure)
    text = f"{cause}\n{state}\n{purpose}: {command}"
    return Failure(text, failure.code, {**failure.facts, **facts, "next": command})
