import json
import os
import re
import resource
import signal
import socket
import stat
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pytest

from corehill.network.client import Client
from corehill_arena.protocol.messages import DEFAULT_PORT, DEFAULT_WEB_PORT
from corehill_server.start.app import Started
from corehill_server.start.cli.banner import banner
from corehill_server.support import system
from corehill_server.support.limits import Limits
from corehill_server.support.server_settings import ServerSettings
from tests.support.disks import no_file_grows
from tests.support.operating import done, fetch, health, metric, refusal
from tests.support.plays import challenge, refused
from tests.support.postgres import PASSWORD, free_port
from tests.support.servers import BIN, PATIENCE, tiny_hill, wait_until

SEEDED = 'house = ["miner.core", "settler.core"]\n' + tiny_hill()


def refused_start(*flags):
    command = [BIN / "corehill-server", "serve", "--port=0", "--web-port=0", "--workers=0", *flags]
    environment = os.environ | {"COREHILL_BUNDLED_LEAGUES": "false", "COREHILL_CACHE": "an empty cache"}
    ran = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, env=environment)
    assert (ran.returncode, ran.stdout, ran.stderr.count("\n")) == (1, "", 1), ran
    return ran.stderr


def test_the_log_is_quiet_the_probes_answer_and_a_second_server_is_refused(start_server):
    server = start_server(leagues={"tiny.toml": SEEDED}, config={"trusted_proxies": ["127.0.0.1"]})
    wait_until(lambda: "is seeded" in server.log.read_text())
    assert health(server) == (200, {"status": "ok", "database": True, "workers": 1})
    assert '"ok"' in done("health", f"--web-port={server.web_port}")
    assert "Another Corehill server is using" in refused_start(f"--data={server.data}")

    ada = server.player("ada")
    challenge(ada, 1)
    with refused("not_found"):
        ada.leaderboard("nowhere")
    assert metric(server, "request_seconds_count", request="submit") == 1
    assert metric(server, "request_errors_total", code="not_found") == 1
    assert metric(server, "jobs_total", game="cores", pool="local", outcome="played") == 3
    assert [metric(server, name) for name in ("connections", "workers", "matches_pending")] == [1, 1, 0]
    with ada.watch():
        assert metric(server, "spectators") == 1
    assert not re.search("ada|tiny|nowhere", fetch(f"{server.url}/metrics")[1])
    assert fetch(f"{server.url}/metrics", {"X-Forwarded-For": "192.0.2.7"})[0] == 403

    assert server.stop(signal.SIGINT) == 0
    assert [line[20:] for line in server.log.read_text().splitlines() if "Compiling" not in line] == [
        "new leagues open: tiny",
        "seeding with house warriors: tiny; you can play meanwhile",
        "the tiny hill is seeded",
        "auth registered address=127.0.0.1 player=ada",
        "stopped",
    ]
    assert "No server answers" in refusal("health", f"--web-port={server.web_port}")
    assert not (server.data / "corehill.db-wal").exists()


def test_ipv6_with_a_log_of_nothing_but_json(start_server):
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        pytest.skip("this computer has no IPv6 loopback")
    server = start_server(leagues={"tiny.toml": SEEDED}, config={"host": "[::1]", "log_format": "json"})
    with Client(f"[::1]:{server.port}") as client:
        wait_until(lambda: len(client.leaderboard("tiny")) == 2)
    assert fetch(f"http://[::1]:{server.web_port}/metrics")[0] == 200
    assert fetch(f"http://[::1]:{server.web_port}/metrics", {"X-Forwarded-For": "::1"})[0] == 403
    assert server.stop() == 0
    assert [json.loads(line) for line in server.log.read_text().splitlines()][-1]["message"] == "stopped"


def test_a_busy_port_is_refused():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "choose another with --web-port" in refused_start(f"--web-port={taken.getsockname()[1]}")


def test_an_unreachable_database_is_refused_without_its_password():
    said = refused_start(f"--database=postgresql://ada:hunter2@127.0.0.1:{free_port()}/hill")
    assert "that PostgreSQL is running" in said
    assert "hunter2" not in said


def test_a_damaged_database_is_refused_and_left_as_it_is():
    done("migrate")
    file = Path("data/corehill.db")
    whole = file.read_bytes()
    file.write_bytes(damaged := whole[:8192] + b"\xff" * 4096 + whole[12288:])
    assert "Restore a backup" in refused_start()
    assert file.read_bytes() == damaged


def test_a_server_that_finds_its_database_taken_after_an_outage_stops(postgres, start_server):
    url = postgres.new_database()
    first = start_server(database=url, workers=0)
    first.process.send_signal(signal.SIGSTOP)
    name = url.rpartition("/")[2]
    postgres.sql(f"SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE datname = '{name}'")
    second = start_server(database=url, workers=0)
    first.process.send_signal(signal.SIGCONT)
    assert first.process.wait(PATIENCE) == 1
    assert "Another Corehill server" in first.log.read_text()
    assert health(second)[0] == 200


def test_the_data_folder_is_made_private_unless_it_holds_others_things():
    Path("file").touch()
    assert "choose another with --data" in refusal("migrate", "--data=file/data")
    for folder, content, mode in [("ours", "corehill.toml", 0o700), ("shared", "notes.txt", 0o755)]:
        Path(folder).mkdir()
        Path(folder).chmod(0o755)
        Path(folder, content).touch()
        done("migrate", f"--data={folder}")
        assert stat.S_IMODE(Path(folder).stat().st_mode) == mode
        assert stat.S_IMODE(Path(folder, "corehill.db").stat().st_mode) == 0o600


def test_the_open_file_limit_is_raised_to_fit_the_connections():
    usual = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (1024, usual[1]))
    try:
        system.raise_open_file_limit(ServerSettings(limits=Limits(connections=1000)))
        assert resource.getrlimit(resource.RLIMIT_NOFILE)[0] == 2000 + system.SPARE_FILES
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, usual)


def test_the_banner_asks_only_for_what_a_new_terminal_lacks(monkeypatch, tmp_path):
    started = Started("0.0.0.0", DEFAULT_PORT, DEFAULT_WEB_PORT, None, "corehill.db", [])
    monkeypatch.setattr("sys.argv", [str(BIN / "corehill-server")])
    monkeypatch.setenv("PATH", str(tmp_path))
    assert re.findall("export (.*?)=", banner(started)) == ["PATH"]
    assert "http://127.0.0.1:7451\n" in banner(started)
    Path("corehill").symlink_to(BIN / "corehill")  # As pipx and uv install it.
    assert "export" not in banner(started)
    assert "export COREHILL_SERVER='[::1]:7450'\n" in banner(started._replace(host="::"))


@pytest.mark.parametrize("cause", ["league", "worker", "surprise"])
def test_whatever_ends_a_command_is_in_the_quietest_json_log(cause, request):
    command = [BIN / "corehill-server", "serve", "--port=0", "--web-port=0"]
    Path("data/leagues").mkdir(parents=True)
    Path("data/leagues/bad.toml").write_text("game = 3")
    if cause == "worker":
        url = request.getfixturevalue("postgres").new_database().replace(PASSWORD, "wrong")
        command = [command[0], "worker", f"--database={url}", "--workers=1"]
    if cause == "surprise":
        script = "from corehill_server.start import app, cli; app.serve = lambda *_: 1 / 0; cli.main()"
        command = [sys.executable, "-c", script, "serve"]
    environment = os.environ | {"COREHILL_LOG_FORMAT": "json", "COREHILL_LOG_LEVEL": "error"}
    ran = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, env=environment)
    assert (ran.returncode, json.loads(ran.stderr)["level"]) == (1, "error")
    assert {"league": "bad.toml", "worker": "authentication", "surprise": "ZeroDivision"}[cause] in ran.stderr


def test_a_server_that_can_read_and_not_write_is_not_healthy(start_server, database, request):
    @contextmanager
    def read_only():
        postgres, name = request.getfixturevalue("postgres"), database.rpartition("/")[2]
        cut_off = f"SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '{name}'"
        postgres.sql(f"ALTER DATABASE {name} SET default_transaction_read_only = on"), postgres.sql(cut_off)
        yield
        postgres.sql(f"ALTER DATABASE {name} RESET default_transaction_read_only"), postgres.sql(cut_off)

    server = start_server(database=database, workers=0)
    with no_file_grows(server.process) if database.startswith("sqlite") else read_only():
        wait_until(lambda: health(server)[0] == 503)
        assert server.client().leagues() == []
        with refused("unavailable"):
            server.player("ada")
        assert (health(server)[0], metric(server, "database_up")) == (503, 0)
    wait_until(lambda: health(server)[0] == 200)
    assert "Traceback" not in server.log.read_text()
