import os
import re
import subprocess
import sys
from pathlib import Path

from corehill_arena.protocol.messages import ErrorCode
from tests.support.servers import tiny_hill
from tools.message_reference import PAGE, Reference

DOCS = Path(__file__).parents[2] / "docs"


def block(page, language):
    return re.search(f"```{language}\n(.*?)```", (DOCS / page).read_text(), re.DOTALL)[1]


def test_the_message_reference_is_up_to_date():
    assert PAGE.read_text() == Reference().page(), "run python -m tools.message_reference"


def test_every_error_code_is_explained():
    assert re.findall(r"^\| `(\w+)` \|", (DOCS / "bots/protocol.md").read_text(), re.MULTILINE) == list(
        ErrorCode
    )


def test_the_protocol_pages_client_and_the_league_pages_file_work(start_server):
    leagues = {"standard.toml": block("players/leagues.md", "toml"), "tiny.toml": tiny_hill()}
    server = start_server(leagues=leagues).wait_until_idle()
    environment = os.environ | {"COREHILL_SERVER": server.address}
    printed = subprocess.check_output(
        [sys.executable, "-c", block("bots/protocol.md", "python")], env=environment, text=True
    )
    board = server.client().leaderboard("standard")
    assert len(board) == 2
    assert printed.splitlines() == [f"{line.rank} {line.name} {line.score}" for line in board]


def test_links_between_pages_lead_somewhere():
    for page in [DOCS.parent / "README.md", *DOCS.rglob("*.md")]:
        for target in re.findall(r"\]\((?!https?:)([^)#\s]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
