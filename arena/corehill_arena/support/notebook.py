"""HTML for a Jupyter notebook. It has no script, and takes its text's colour from the notebook's theme."""

import html
from collections.abc import Iterable, Sequence

from corehill_arena.support.colours import GREY, Colour, css, of_seat
from corehill_arena.support.text import printable


def text(words: object) -> str:
    """Anyone's text, or a number. All other functions here take HTML."""
    if isinstance(words, int | float):
        return f"{words:,.0f}"
    return f"<bdi>{html.escape(printable(str(words)))}</bdi>"


def whole(*parts: str) -> str:
    # Without these classes, a notebook takes what stands between two dollar signs for mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def heading(content: str) -> str:
    return f'<p style="margin:1em 0 .3em"><b>{content}</b></p>'


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    def line(tag: str, cells: Sequence[str]) -> str:
        joined = "".join(f'<{tag} style="text-align:left;padding:.2em .6em">{one}</{tag}>' for one in cells)
        return f"<tr>{joined}</tr>"

    body = "".join(line("td", row) for row in rows)
    return f'<table style="margin-left:0"><thead>{line("th", headings)}</thead><tbody>{body}</tbody></table>'


def _block(colour: Colour, width: float, title: str = "") -> str:
    style = f"display:inline-block;width:{width:.1f}px;height:12px;border-radius:2px;background:{css(colour)}"
    return f'<span style="{style}" title="{html.escape(title)}"></span>'


def square(seat: int | None, title: str = "") -> str:
    """In a player's colour, or grey for nobody."""
    return _block(GREY if seat is None else of_seat(seat), 12, title)


def bar(seat: int, share: float) -> str:
    return f'<span style="white-space:nowrap">{_block(of_seat(seat), 100 * share)} {share:.0%}</span>'


def squares(each: Iterable[str], columns: int) -> str:
    style = f"display:grid;grid-template-columns:repeat({columns},12px);gap:2px"
    return f'<div style="{style}">{"".join(each)}</div>'
