"""Writes docs/bots/messages.md from the protocol's types: `python -m tools.message_reference`."""

import ast
import inspect
from itertools import pairwise
from pathlib import Path
from typing import Any, get_args

import msgspec
from msgspec import inspect as types

from corehill_arena.protocol.messages import FromServer, Request
from corehill_server.edge.handlers import ROUTES
from corehill_server.edge.web.api import API

PAGE = Path(__file__).parents[1] / "docs" / "bots/messages.md"
INTRODUCTION = """# Messages

Every request, server message and record. [The protocol](protocol.md) says how they travel.
A field marked `?` may be left out. `python -m tools.message_reference` writes this page from the code.

- **who** may send a request: anyone, a logged-in player, or a host. The notes give any further condition.
- **retry** says whether it is safe to send again if the connection is lost before the answer comes.
"""
_PLAIN = {
    types.IntType: "int",
    types.FloatType: "float",
    types.StrType: "text",
    types.BoolType: "bool",
    types.BytesType: "bytes",
    types.NoneType: "nil",
    types.AnyType: "any",
}


class Reference:
    def __init__(self) -> None:
        self.records: dict[str, Any] = {}

    def page(self) -> str:
        requests = [self.request_row(route.request) for route in ROUTES.values()]
        routes = [_row(f"`/{path}`", f"`{API[path].tag()}`") for path in sorted(API)]
        messages = [
            _row(f"`{kind.__struct_config__.tag}`", self.fields(kind), _notes(kind))
            for kind in get_args(FromServer)
        ]
        rows: dict[str, str] = {}
        while unlisted := self.records.keys() - rows.keys():
            rows |= {
                name: _row(name, self.fields(self.records[name]), _notes(self.records[name]))
                for name in unlisted
            }
        return "\n".join(
            [
                INTRODUCTION,
                _table("Requests", ["type", "who", "retry", "fields", "result", "notes"], requests),
                _table("HTTP routes", ["under `/api`", "request"], routes),
                _table("From the server", ["type", "fields", "notes"], messages),
                _table("Records", ["record", "fields", "notes"], [rows[name] for name in sorted(rows)]),
            ]
        )

    def request_row(self, request: type[Request[Any]]) -> str:
        facts = request.facts
        retry = "yes" if facts.retry_safe else "no"
        if facts.retry_safe_with:
            retry = f"with `{facts.retry_safe_with}`"
        fields = self.fields(request, "id")
        return _row(f"`{request.tag()}`", facts.access, retry, fields, self.result(request), _notes(request))

    def result(self, request: Any) -> str:
        return self.spell(types.type_info(request.result_type()))

    def fields(self, struct: Any, *omitted: str) -> str:
        notes = _field_notes(struct)
        return "<br>".join(
            f"`{field.name}`{'' if field.required else '?'} "
            f"{self.spell(field.type)}{notes.get(field.name, '')}"
            for field in types.type_info(struct).fields  # type: ignore[attr-defined]
            if field.name not in omitted
        )

    def spell(self, kind: Any) -> str:
        match kind:
            case types.StructType():
                assert self.records.setdefault(kind.cls.__name__, kind.cls) is kind.cls, (
                    "two records share a name"
                )
                return str(kind.cls.__name__)
            case types.UnionType():
                return " or ".join(map(self.spell, kind.types))
            case types.ListType() | types.VarTupleType():
                return f"[{self.spell(kind.item_type)}]"
            case types.TupleType():
                return f"[{', '.join(map(self.spell, kind.item_types))}]"
            case types.DictType():
                return f"{{text: {self.spell(kind.value_type)}}}"
            case types.LiteralType():
                return " or ".join(f"`{value}`" for value in kind.values)
        return _PLAIN[type(kind)]


def _notes(struct: type[msgspec.Struct]) -> str:
    return " ".join((struct.__doc__ or "").split())


def _field_notes(struct: type[msgspec.Struct]) -> dict[str, str]:
    """The docstrings that follow fields, which Python itself does not keep."""
    (definition,) = ast.parse(inspect.getsource(struct)).body
    return {
        ast.unparse(field.target): f": {' '.join(ast.literal_eval(after.value).split())}"
        for field, after in pairwise(definition.body)  # type: ignore[attr-defined]
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr)
    }


def _row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |".replace("None", "nil")


def _table(title: str, columns: list[str], rows: list[str]) -> str:
    return "\n".join([f"## {title}", "", _row(*columns), _row(*["---"] * len(columns)), *rows, ""])


if __name__ == "__main__":
    PAGE.write_text(Reference().page())
