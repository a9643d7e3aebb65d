"""Finds the benchmarks, runs them and prints one table."""

import argparse
import json
import os
import platform
import re
import sys
import traceback
from collections.abc import Iterator
from importlib import import_module, metadata
from pathlib import Path

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from benchmarks import Row
from corehill_arena.support.diagnostics import suggest


def main() -> int:
    known = sorted(path.stem.removeprefix("bench_") for path in Path(__file__).parent.glob("bench_*.py"))
    parser = argparse.ArgumentParser(
        prog="python -m benchmarks",
        description="Measure Corehill's speed, on an idle computer. Exits with 1 only on a wrong result.",
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)} (default: all)")
    form = parser.add_mutually_exclusive_group()
    form.add_argument("--markdown", action="store_true", help="print a Markdown table")
    form.add_argument("--json", action="store_true", help="print JSON")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in known:
            fix = suggest(name, known, f"Choose from {', '.join(known)}.")
            parser.error(f"There is no benchmark named {name!r}. {fix}")

    rows = [row for name in arguments.names or known for row in _rows_of(name)]
    if arguments.json:
        print(json.dumps({"hardware": _hardware(), "rows": [row._asdict() for row in rows]}, indent=1))
    else:
        _print_table(rows, arguments.markdown)
    return int(any(row.wrong for row in rows))


def _rows_of(name: str) -> Iterator[Row]:
    print(f"Measuring {name}...", file=sys.stderr, flush=True)
    try:
        yield from import_module(f"benchmarks.bench_{name}").measure()
    except Exception as error:  # The other benchmarks' figures are still worth having.
        traceback.print_exc()
        yield Row(name, "failed", repr(error), wrong=True)


def _print_table(rows: list[Row], markdown: bool) -> None:
    table = Table("work", "measured", "detail", box=box.MARKDOWN if markdown else box.SIMPLE)
    for row in rows:
        table.add_row(
            Text(row.work), Text(f"WRONG: {row.measured}" if row.wrong else row.measured), Text(row.detail)
        )
    console = Console(width=None if sys.stdout.isatty() and not markdown else 1000)
    console.print(table)
    console.print(Text(_hardware()))


def _hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text()) if cpuinfo.exists() else None
    processor = model[1] if model else platform.processor() or platform.machine()
    load = f", load average {os.getloadavg()[0]:.1f}" if hasattr(os, "getloadavg") else ""
    return (
        f"{processor}, {os.cpu_count()} cores{load}; {platform.system()} {platform.machine()}, "
        f"Python {platform.python_version()}, Numba {metadata.version('numba')}"
    )


if __name__ == "__main__":
    sys.exit(main())
