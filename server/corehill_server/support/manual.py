"""The manual's pages, as the browser gets them."""

import os
from functools import cache
from pathlib import Path
from typing import Any

from markdown_it.tree import SyntaxTreeNode

from corehill_arena.game import Game, Instruction
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import games
from corehill_arena.protocol.manual import ManualLink, ManualPage
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.bundled import DOCS, EXAMPLES
from corehill_arena.support.diagnostics import suggest
from corehill_server.support import markdown

ROOT = "/learn"
IMAGES = DOCS / "images"

_PLAYERS = DOCS / "players"
_FIRST = _PLAYERS / "README.md"


def page_named(name: str) -> ManualPage:
    known = [*_files(), *_machines()]
    if name not in known:
        fix = suggest(name, filter(None, known), f"Start from {ROOT}.")
        raise Refusal(ErrorCode.NOT_FOUND, f"The manual has no page {name!r}. {fix}")
    title, blocks = _parsed(name)
    return ManualPage(title=title, blocks=blocks, contents=_contents())


@cache
def lessons(page: str) -> list[str]:
    """The text of each block of code on a page."""
    path = _files().get(page) if page else None
    blocks = markdown.parse(path.read_text(encoding="utf-8")) if path else []
    return [node.content for block in blocks for node in block.walk() if node.type == "fence"]


@cache
def _files() -> dict[str, Path]:
    """By page name. The players' pages are at the top."""
    named = {"": _FIRST, "examples": EXAMPLES / "README.md"}
    for path in sorted({*DOCS.rglob("*.md")} - {_FIRST}):
        named[path.relative_to(_PLAYERS if path.parent == _PLAYERS else DOCS).with_suffix("").as_posix()] = (
            path
        )
    return named


def _machines() -> dict[str, Game]:
    return {f"machines/{game.name}": game for game in games().values() if not game.guide}


@cache
def _parsed(name: str) -> tuple[str, list[Any]]:
    path = _files().get(name)
    text = path.read_text(encoding="utf-8") if path else _page_of(_machines()[name])
    heading, *blocks = markdown.parse(text)
    return markdown.text_of(heading), _PageRenderer(path or _FIRST).render(blocks)


@cache
def _contents() -> dict[str, list[ManualLink]]:
    """The first page's lists of links, under their headings."""
    contents: dict[str, list[ManualLink]] = {}
    heading = ""
    for node in markdown.parse(_FIRST.read_text(encoding="utf-8")):
        heading = markdown.text_of(node) if node.type == "heading" and node.tag == "h2" else heading
        for item in node.children if heading and node.type == "bullet_list" else []:
            link = next(part for part in item.walk() if part.type == "link")
            page = (_address(str(link.attrs["href"]), _FIRST) or "").removeprefix(f"{ROOT}/")
            contents.setdefault(heading, []).append(ManualLink(page, markdown.text_of(link)))
    added = [ManualLink(name, game.title) for name, game in _machines().items()]
    return contents | ({"This server's own machines": added} if added else {})


class _PageRenderer(markdown.Renderer):
    def __init__(self, path: Path) -> None:
        self._path = path

    def address(self, target: str) -> str | None:
        return _address(target, self._path)

    def image(self, source: str, description: str) -> Any:
        return ["img", {"src": f"{ROOT}/images/{Path(source).name}", "alt": description}]

    def fence(self, node: SyntaxTreeNode) -> dict[str, str]:
        return _program_in(node)


def _program_in(fence: SyntaxTreeNode) -> dict[str, str]:
    """A fence names its machine by extension, and may then name a league or `LEAGUE/TASK`."""
    extension, _, place = fence.info.partition(" ")
    for game in games().values():
        if (
            game.extensions[0] == f".{extension}"
            and assembly_of(game, fence.content, game.assembly_settings()).ok
        ):
            return {"game": game.name, "place": place}
    return {}


def _address(target: str, path: Path) -> str | None:
    """None for a file that the manual does not have."""
    if target.startswith(("#", "https://")):
        return target
    file, mark, anchor = target.partition("#")
    wanted = Path(os.path.normpath(path.parent / file))
    name = next((name for name, known in _files().items() if known == wanted), None)
    return None if name is None else f"{ROOT}/{name}".rstrip("/") + mark + anchor


def _page_of(game: Game) -> str:
    """What a machine says of itself."""

    def table(title: str, rows: list[Instruction]) -> str:
        lines = (
            " | ".join(cell.replace("|", r"\|") for cell in (f"`{row.syntax}`", row.summary)) for row in rows
        )
        return "\n".join([f"## {title}\n", "written | means", "--- | ---", *lines]) if rows else ""

    language = game.language
    return "\n\n".join(
        [
            f"# {game.title}",
            *(mode.aim for mode in game.modes.values()),
            f"~~~~{game.extensions[0][1:]}\n{game.starter.rstrip()}\n~~~~",
            *(f"## {topic.title}\n\n{topic.text}" for topic in language.basics),
            table("Operands", language.operands),
            table("Instructions", language.instructions),
        ]
    )
