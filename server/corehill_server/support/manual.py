"""The manual's Markdown as trees that a browser can draw without parsing any markup."""

import os
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from corehill_arena.game import Game, Instruction
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import games
from corehill_arena.protocol.manual import ManualLink, ManualPage
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.bundled import DOCS, EXAMPLES
from corehill_arena.support.diagnostics import suggest

ROOT = "/learn"
IMAGES = DOCS / "images"

_PLAYERS = DOCS / "players"
_FIRST = _PLAYERS / "README.md"
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")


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
    tokens = _MARKDOWN.parse(path.read_text(encoding="utf-8")) if path else []
    return [token.content for token in tokens if token.type == "fence"]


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
    heading, *blocks = SyntaxTreeNode(_MARKDOWN.parse(text)).children
    return _text_of(heading), [part for block in blocks for part in _drawn(block, path or _FIRST)]


@cache
def _contents() -> dict[str, list[ManualLink]]:
    """The first page's lists of links, under their headings."""
    contents: dict[str, list[ManualLink]] = {}
    heading = ""
    for node in SyntaxTreeNode(_MARKDOWN.parse(_FIRST.read_text(encoding="utf-8"))).children:
        heading = _text_of(node) if node.type == "heading" and node.tag == "h2" else heading
        for item in node.children if heading and node.type == "bullet_list" else []:
            link = next(part for part in item.walk() if part.type == "link")
            page = (_address(str(link.attrs["href"]), _FIRST) or "").removeprefix(f"{ROOT}/")
            contents.setdefault(heading, []).append(ManualLink(page, _text_of(link)))
    added = [ManualLink(name, game.title) for name, game in _machines().items()]
    return contents | ({"This server's own machines": added} if added else {})


def _drawn(node: SyntaxTreeNode, path: Path) -> Iterator[Any]:
    children = [part for child in node.children for part in _drawn(child, path)]
    if node.type in ("text", "softbreak"):
        yield node.content if node.type == "text" else " "
    elif node.type == "code_inline":
        yield ["code", {}, node.content]
    elif node.type in ("fence", "code_block"):
        yield ["pre", _program_in(node), node.content]
    elif node.type == "heading":
        yield [node.tag, {"id": re.sub(r"[^\w -]", "", _text_of(node).lower()).replace(" ", "-")}, *children]
    elif node.type == "image":
        yield ["img", {"src": f"{ROOT}/images/{Path(str(node.attrs['src'])).name}", "alt": node.content}]
    elif node.type == "link" and (address := _address(str(node.attrs["href"]), path)):
        yield ["a", {"href": address}, *children]
    elif node.type in ("inline", "link") or node.hidden:
        yield from children
    else:
        yield [node.tag, {}, *children]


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


def _text_of(node: SyntaxTreeNode) -> str:
    return "".join(part.content for part in node.walk() if part.type in ("text", "code_inline"))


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
