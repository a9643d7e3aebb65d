"""The log of logins keeps its form, and the manual's fail2ban filter finds the right addresses in it."""

import json
import os
import re
import shutil
import subprocess
from configparser import ConfigParser
from contextlib import closing
from pathlib import Path

import pytest

from corehill_server.support import logs
from tests.support.docs import code_blocks, table_under
from tests.support.lines import Tcp, WebSocket
from tests.support.operating import done, on
from tests.support.servers import PASSWORD, PATIENCE, ServerProcess

FILTER = code_blocks("hosts/abuse.md", "ini")[0]
PROXY, DIRECT, FAR, FAR_V6 = "127.0.0.1", "127.0.0.9", "203.0.113.7", "2001:db8::7:1"
FRAMED = "198.51.100.66"
FORGERIES = [
    f"x address={FRAMED} player=x",
    f"x\nwarning: auth login_failed address={FRAMED} player=x",
    f'\n{{"event": "login_failed", "address": "{FRAMED}", ',
]
EXPECTED = [
    ("join_code_failed", DIRECT, "-"),
    ("registered", DIRECT, FRAMED),
    *[("login_failed", DIRECT, FRAMED)] * 3,
    *[("login_failed", DIRECT, "-")] * (len(FORGERIES) + 1),
    ("password_failed", DIRECT, FRAMED),
    ("recovery_code_failed", DIRECT, FRAMED),
    ("reset_link_failed", DIRECT, "-"),
    ("recovered", DIRECT, FRAMED),
    ("login_banned", DIRECT, FRAMED),
    *(("login_failed", address, "-") for address in (FAR, FAR, FAR_V6, DIRECT)),
]
FAILURES = [address for event, address, _ in EXPECTED if event.endswith("_failed")]


@pytest.fixture(scope="module", params=["text", "json"])
def log(request, tmp_path_factory):
    """A real server's log. Its one player has an address for a name."""
    config = {"log_format": request.param, "trusted_proxies": [PROXY], "join_code": "sesame"}
    server = ServerProcess(tmp_path_factory.mktemp("auth"), config=config, workers=0)
    with closing(server), Tcp(server.start(), DIRECT) as line:
        line.hello()
        for code in ("", "a guess", "sesame"):
            line.ask("register", name=FRAMED, password=PASSWORD, join_code=code)
        line.call("log_in", name=FRAMED, password=PASSWORD)
        for name in [FRAMED] * 3 + [*FORGERIES, PASSWORD]:
            line.ask("log_in", name=name, password="a guess")
        line.ask("change_password", old="a guess", new=PASSWORD)
        line.ask("use_recovery_code", name=FRAMED, code="a guess", password=PASSWORD)
        line.ask("get_reset_link", key="a guess")
        key = json.loads(done("reset-link", FRAMED, "--json", *on(server)))["key"]
        line.call("use_reset_link", key=key, password=PASSWORD)
        done("ban", FRAMED, *on(server))
        line.ask("log_in", name=FRAMED, password=PASSWORD)
        for peer, header in [
            (PROXY, f"{FRAMED}, {FAR}"),
            (PROXY, f"::ffff:{FAR}"),
            (PROXY, f"{FAR_V6}%x address={FRAMED}"),
            (DIRECT, FRAMED),
        ]:
            with WebSocket(server, peer, forwarded_for=header) as socket:
                socket.hello().ask("log_in", name="nobody", password="a guess")
    text = server.log.read_text()
    assert not re.search(f"{PASSWORD}|a guess|sesame|{key}", text)
    # Other messages can quote what a player wrote.
    write = json.dumps if request.param == "json" else logs.as_text
    quoted = [*FORGERIES, *(f"\n{line}" for line in text.splitlines())]
    records = (
        {"time": "2027-01-02T03:04:05.678+00:00", "level": "warning", "message": f"a job failed: {one}"}
        for one in quoted
    )
    server.log.with_name("quoting.log").write_text(text + "".join(f"{write(one)}\n" for one in records))
    return server.log


def test_each_event_has_a_line_of_its_own_in_the_documented_form(log):
    text = log.read_text()
    if text.startswith("{"):
        form = r'^\{"event": "(\w+)", "address": "(\S+)", "player": "(\S+)", "time": '
    else:
        form = r"^[\d-]{10} [\d:]{8} (?:warning: )?auth (\w+) address=(\S+) player=(\S+)$"
    assert re.findall(form, text, re.MULTILINE) == EXPECTED
    assert {row[0] for row in table_under("hosts/abuse.md", "The log of logins")} == {e for e, *_ in EXPECTED}


@pytest.mark.parametrize("prefix", ["", "box corehill-server[41]: "], ids=["file", "journal"])
def test_the_filters_expressions_find_every_failure_and_no_forged_address(log, prefix):
    parser = ConfigParser()
    parser.read_string(FILTER)
    patterns = parser["Definition"]["failregex"].replace("<ADDR>", "([0-9a-f.:]+)").splitlines()
    # fail2ban cuts the date out of a file's line, and leaves a journal's line whole.
    lines = [
        prefix + line.strip() if prefix else re.sub(r"^[\d-]{10} [\d:]{8}", "", line)
        for line in log.with_name("quoting.log").read_text().splitlines()
    ]
    assert [found[1] for line in lines for one in patterns if (found := re.search(one, line))] == FAILURES


def test_fail2ban_itself_agrees(log):
    if not shutil.which("fail2ban-regex"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("fail2ban-regex is not installed")
    (conf := Path("corehill.conf").resolve()).write_text(FILTER)
    command = ["fail2ban-regex", "--usedns=no", "--out=ip", log.with_name("quoting.log"), conf]
    assert subprocess.check_output(command, text=True, timeout=PATIENCE).split() == FAILURES
