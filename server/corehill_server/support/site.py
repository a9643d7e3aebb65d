"""What the operator says of the server under `[site]`: its name, its contact and its own pages."""

from pathlib import Path

from msgspec import Struct

from corehill_arena.support.diagnostics import blaming
from corehill_arena.support.source import read_source
from corehill_arena.support.text import one_line, printable
from corehill_server.support.server_settings import MAX_CONTACT, MAX_SITE_NAME, ServerSettings


class Site(Struct, frozen=True, kw_only=True):
    """What the operator left out is empty. The last three are Markdown."""

    name: str = ""
    contact: str = ""
    welcome: str = ""
    rules: str = ""
    privacy: str = ""


def load_site(settings: ServerSettings) -> Site:
    given = settings.site
    return Site(
        name=one_line(given.name or "", MAX_SITE_NAME),
        contact=one_line(given.contact or "", MAX_CONTACT),
        **{key: _read(key, path) for key, path in given.files.items()},
    )


def _read(key: str, path: Path) -> str:
    with blaming(f"`site.{key}`"):
        return printable(read_source(path), keep="\n\t").strip("\n")
