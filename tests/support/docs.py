"""Reading examples and tables out of the manual."""

import re
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def code_blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)


def table_under(page, heading):
    """The body rows of the first table after a heading, without backquotes."""
    section = (DOCS / page).read_text().split(f"\n## {heading}\n")[1]
    table = re.search(r"(^\|.*\n)+", section, re.MULTILINE)[0]
    return [
        [cell.strip().replace("`", "") for cell in row.split("|")[1:-1]] for row in table.splitlines()[2:]
    ]
