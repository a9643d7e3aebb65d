"""What travels in each message, whatever the Python classes are called, and whether two versions agree.

A shape maps each path, such as `.seats[].name`, to what may stand there: kinds such as `int` and `nil`,
fixed values such as `=open`, and `?` if it may be left out.
"""

from msgspec import inspect

_KINDS = {
    inspect.AnyType: "any",
    inspect.NoneType: "nil",
    inspect.BoolType: "bool",
    inspect.IntType: "int",
    inspect.FloatType: "float",
    inspect.StrType: "text",
    inspect.BytesType: "bytes",
}


def shape(python_type):
    found = {}
    for path, kind in _walk("", inspect.type_info(python_type)):
        found.setdefault(path, set()).add(kind)
    return {path: " ".join(sorted(kinds)) for path, kinds in found.items()}


def _walk(path, info):
    match info:
        case inspect.Metadata():
            yield from _walk(path, info.type)
        case inspect.UnionType():
            for member in info.types:
                yield from _walk(path, member)
        case inspect.LiteralType():
            yield from ((path, f"={value}") for value in info.values)
        case inspect.EnumType():
            yield from ((path, f"={member.value}") for member in info.cls)
        case inspect.CollectionType():
            yield path, "list"
            yield from _walk(f"{path}[]", info.item_type)
        case inspect.TupleType():
            yield path, f"list-of-{len(info.item_types)}"
            for item in info.item_types:
                yield from _walk(f"{path}[]", item)
        case inspect.DictType():
            yield path, "map"
            yield from _walk(f"{path}{{}}", info.value_type)
        case inspect.StructType():
            yield path, "list" if info.array_like else "map"
            for field in info.fields:
                if not field.required:
                    yield f"{path}.{field.encode_name}", "?"
                yield from _walk(f"{path}.{field.encode_name}", field.type)
        case _:
            yield path, _KINDS[type(info)]


def breaks(now, then, *, is_request):
    """The paths at which a peer that knows the shape `then` would fail."""
    gone = then.keys() - now.keys()
    added = {path for path in now.keys() - then.keys() if path.rpartition(".")[0] in then}
    required = {path for path in added if "?" not in now[path].split() and path[-1] not in "]}"}
    changed = {path for path in then.keys() & now.keys() if not _agrees(now[path], then[path], is_request)}
    return sorted(gone | required | changed)


def _agrees(now, then, is_request):
    now, then = set(now.split()), set(then.split())
    if "?" in then - now:
        return False
    sent, read = (then, now) if is_request else (now, then)
    return all(kind in read or (kind[0] == "=" and "text" in read) for kind in sent - {"?"}) or "any" in read
