"""What people call the things that other messages give by name."""

from typing import Annotated

from msgspec import Meta

from corehill_arena.protocol.messages import MAX_PAGE, Access, Facts, Request

Subject = Annotated[str, Meta(max_length=200, pattern=r"^[^\x00]*$")]


class GetTitles(Request[dict[str, str]]):
    """The title of each subject: `league:NAME`, `task:LEAGUE/NAME`, `contest:NAME` or `tournament:NAME`.

    One that does not exist is left out. Titles change only with the topic `contests`, or at a restart.
    """

    facts = Facts(Access.ANYONE, retry_safe=True)

    subjects: Annotated[list[Subject], Meta(max_length=MAX_PAGE)]
