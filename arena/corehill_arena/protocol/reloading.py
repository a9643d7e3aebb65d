"""Taking in a server's files while it runs, and what is wrong with them."""

from msgspec import Struct

from corehill_arena.protocol.messages import Access, Facts, Request


class Effect(Struct, frozen=True, kw_only=True):
    """One thing that follows from a server's files.

    `kind` is `open`, `close`, `new-season`, `change-rules`, `edit`, `settings`, `registration` or `warning`.
    A `warning` changes nothing, and is repeated until its cause is fixed.
    """

    kind: str
    text: str
    leagues: list[str] = []
    players: int = 0
    """How many have an entry that it touches."""


class WrongSolution(Struct, frozen=True, kw_only=True):
    """A house solution that fails its own hole or mission, which therefore has no par."""

    league: str
    task: str
    entry: int
    text: str
    """A sentence with the case that it fails."""


class Reload(Request[list[Effect]]):
    """Has the server read its league files and settings again. If one is bad, nothing changes.

    With `dry_run`, it only says what would follow.
    """

    facts = Facts(Access.HOST, retry_safe=True)

    dry_run: bool = False


class ListWrongSolutions(Request[list[WrongSolution]]):
    """The house solutions that fail, in the open leagues."""

    facts = Facts(Access.HOST, retry_safe=True)
