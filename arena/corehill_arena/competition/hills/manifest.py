"""What `corehill dump`, which lists a hill's files in a CSV file, shares with the import that reads it."""

from corehill_arena.support.text import spreadsheet_text

FILE_NAME = "warriors.csv"


def escaped(text: str) -> str:
    """As `spreadsheet_text`, but it can be undone: a text that looks escaped already is escaped again."""
    bare = text.lstrip("'")
    return text.removesuffix(bare) + spreadsheet_text(bare)


def unescaped(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and escaped(cell[1:]) == cell else cell
