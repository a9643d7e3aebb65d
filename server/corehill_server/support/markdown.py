"""Markdown as trees that a browser can draw without parsing any markup. HTML in it stays text."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markdown_it.tree import SyntaxTreeNode

from corehill_arena.support.diagnostics import InputError

MAX_DEPTH = 16

# Past its own limit the parser drops text in silence, so ours is lower.
_PARSER = MarkdownIt("commonmark", {"html": False, "maxNesting": 2 * MAX_DEPTH}).enable("table")


def parse(text: str) -> list[SyntaxTreeNode]:
    """The blocks at the top."""
    tokens = _PARSER.parse(text)
    for block in tokens:
        if _depth(block) > MAX_DEPTH:
            where = f"Line {block.map[0] + 1}" if block.map else "A line"
            raise InputError(
                f"{where} nests lists, quotations or emphasis more than {MAX_DEPTH} deep.", "Simplify it."
            )
    return SyntaxTreeNode(tokens).children


def _depth(token: Token) -> int:
    return token.level + max(map(_depth, token.children or []), default=0)


def text_of(node: SyntaxTreeNode) -> str:
    return "".join(
        " " if part.type.endswith("break") else part.content
        for part in node.walk()
        if part.type in ("text", "code_inline", "softbreak", "hardbreak")
    )


class Renderer(ABC):
    """A subclass says where links and images lead."""

    @abstractmethod
    def address(self, target: str) -> str | None:
        """With None, the link's text stands alone."""

    @abstractmethod
    def image(self, source: str, description: str) -> Any: ...

    def heading(self, tag: str, anchor: str) -> list[Any]:
        return [tag, {"id": anchor}]

    def fence(self, node: SyntaxTreeNode) -> dict[str, str]:
        return {}

    def render(self, nodes: Iterable[SyntaxTreeNode]) -> list[Any]:
        return [part for node in nodes for part in self._parts(node)]

    def _parts(self, node: SyntaxTreeNode) -> Iterator[Any]:
        children = self.render(node.children)
        if node.type in ("text", "softbreak"):
            yield node.content if node.type == "text" else " "
        elif node.type == "code_inline":
            yield ["code", {}, node.content]
        elif node.type in ("fence", "code_block"):
            yield ["pre", self.fence(node), node.content]
        elif node.type == "heading":
            anchor = re.sub(r"[^\w -]", "", text_of(node).lower()).replace(" ", "-")
            yield [*self.heading(node.tag, anchor), *children]
        elif node.type == "image":
            yield self.image(str(node.attrs["src"]), node.content)
        elif node.type == "link" and (address := self.address(str(node.attrs["href"]))):
            yield ["a", {"href": address}, *children]
        elif node.type in ("inline", "link") or node.hidden:
            yield from children
        else:
            yield [node.tag, {"start": str(node.attrs["start"])} if "start" in node.attrs else {}, *children]
