"""Writes the protocol's types for the browser client's type checker: `python -m tools.web_types`."""

from pathlib import Path
from typing import Any, get_args

from msgspec import inspect

from corehill_arena.protocol.messages import FromServer
from corehill_server.edge.handlers import ROUTES

TARGET = Path(__file__).parents[1] / "client" / "corehill" / "web" / "protocol.d.ts"

_PLAIN = {
    inspect.AnyType: "any",
    inspect.NoneType: "null",
    inspect.BoolType: "boolean",
    inspect.IntType: "number",
    inspect.FloatType: "number",
    inspect.StrType: "string",
    inspect.BytesType: "Uint8Array",
}


def declarations() -> dict[str, list[str]]:
    """The members of each interface.

    `Requests` maps a request's type to its fields and its result. `RetrySafe` has the types that may be sent
    twice, each with any field that must then be given.
    """
    found: dict[str, list[str]] = {}

    def spell(kind: Any) -> str:
        match kind:
            case inspect.StructType(cls=cls):
                name = "ErrorMessage" if cls.__name__ == "Error" else cls.__name__
                if name not in found:
                    found[name] = [f'type: "{kind.tag}"'] if kind.tag else []
                    found[name] += members(kind)
                return name
            case inspect.UnionType(types=types):
                return " | ".join(dict.fromkeys(map(spell, types)))
            case inspect.LiteralType(values=values):
                return " | ".join(f'"{value}"' for value in values)
            case inspect.ListType(item_type=item) | inspect.VarTupleType(item_type=item):
                return f"Array<{spell(item)}>"
            case inspect.TupleType(item_types=items):
                return f"[{', '.join(map(spell, items))}]"
            case inspect.DictType(value_type=value):
                return f"Record<string, {spell(value)}>"
        return _PLAIN[type(kind)]

    def members(kind: Any) -> list[str]:
        omits = kind.cls.__struct_config__.omit_defaults
        return [f"{one.name}{'?' * (omits and not one.required)}: {spell(one.type)}" for one in kind.fields]

    for message in get_args(FromServer):
        spell(inspect.type_info(message))
    requests = [ROUTES[tag].request for tag in sorted(ROUTES)]
    found["Requests"] = [
        f"{request.tag()}: {{ ask: {{ {'; '.join(members(inspect.type_info(request)))} }}; "
        f"result: {spell(inspect.type_info(request.result_type()))} }}"
        for request in requests
    ]
    found["RetrySafe"] = []
    for request in requests:
        if request.facts.retry_safe:
            found["RetrySafe"].append(f"{request.tag()}: unknown")
        elif field := request.facts.retry_safe_with:
            found["RetrySafe"].append(f"{request.tag()}: {{ {field}: NonNullable<unknown> }}")
    return found


if __name__ == "__main__":
    blocks = [
        f"export interface {name} {{\n{''.join(f'  {line};{chr(10)}' for line in lines)}}}\n"
        for name, lines in sorted(declarations().items())
    ]
    heading = "// Written by tools/web_types.py from corehill_arena.protocol.\n\nexport as namespace Wire;\n"
    TARGET.write_text("\n".join([heading, *blocks]))
