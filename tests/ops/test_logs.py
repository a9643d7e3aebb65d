import json
import subprocess
import sys

FORGERY = "x\\n2030-01-01 00:00:00 error: forged\\r\\x1b[2J\\u2028{nothing}"
SCRIPT = f"""
import logging, sys
from twisted.logger import Logger
from corehill_server.support import logs
logs.begin(sys.argv[1])
log = Logger("corehill_server")
log.info("player {{name}} has {{count}}", name="{FORGERY}", count=3)
for _ in range(3):
    log.warn("cannot reach {{url}}", url="postgresql://ada:hunter2@db/x?password=hunter2")
log.debug("too fine")
Logger("twisted.internet").info("Starting factory")
logging.getLogger("library").error("{{braces}} stay")
try:
    raise ValueError("{FORGERY} password='hunter2 too'\\nDETAIL:  Failing row contains (a,\\nhunter2)")
except ValueError:
    log.failure("it failed")
"""


def logged(form):
    ran = subprocess.run([sys.executable, "-c", SCRIPT, form], capture_output=True, check=True)
    text = ran.stderr.decode()
    for unwanted in ("hunter2", "too fine", "Starting factory", "\x1b", "\r"):
        assert unwanted not in text
    return text.splitlines()


def test_only_a_records_first_line_starts_at_the_margin():
    starts = [line[20:] for line in logged("text") if not line.startswith("    | ")]
    assert starts == [
        "player x",
        "warning: cannot reach postgresql://ada:***@db/x?password=***",
        "error: {braces} stay",
        "error: it failed",
    ]


def test_json_lines_carry_the_values_of_their_messages():
    records = [json.loads(line) for line in logged("json")]
    assert [record["level"] for record in records] == ["info", "warning", "error", "error"]
    assert records[0]["count"] == 3
    assert "ValueError" in records[3]["traceback"]
