"""There may be no Docker engine, so the file is validated, and its commands run as plain processes."""

import json
import os
import re
import shlex
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml

from corehill import Client
from tests.support.plays import challenge, names
from tests.support.postgres import PASSWORD, free_port
from tests.support.servers import BIN, PATIENCE, tiny_hill, wait_until

ROOT = Path(__file__).parents[2]
DOCKERFILE = (ROOT / "Dockerfile").read_text().replace("\\\n", " ")
MANUAL = (ROOT / "docs" / "hosts" / "deployment.md").read_text()


def compose(*arguments, **variables):
    if not shutil.which("docker-compose"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("docker-compose is not installed")
    text = (ROOT / "docker-compose.yml").read_text()
    if subprocess.check_output(["docker-compose", "version", "--short"]).startswith(b"1."):
        # Debian 12's is too old for a variable as another's default, so that step is done here.
        text = text.replace(":-${PUBLISH_ON:-127.0.0.1}}", f":-{variables.get('PUBLISH_ON', '127.0.0.1')}}}")
    Path("docker-compose.yml").write_text(text)  # Away from any .env of the developer's.
    environment = {"PATH": os.environ["PATH"], **variables}
    return subprocess.run(["docker-compose", *arguments], env=environment, capture_output=True, text=True)


@pytest.fixture
def services():
    return yaml.safe_load(compose("config", POSTGRES_PASSWORD=PASSWORD).stdout)["services"]


def instruction(name):
    return re.findall(rf"^{name} (.*)", DOCKERFILE, re.MULTILINE)


def test_the_file_is_valid_only_with_a_secret_of_the_operators():
    assert compose("config", "-q", POSTGRES_PASSWORD="x").returncode == 0
    refused = compose("config", "-q")
    assert refused.returncode != 0
    assert "Put a password in .env" in refused.stderr


@pytest.mark.parametrize(
    ("variables", "hosts"),
    [
        ({}, ["127.0.0.1", "127.0.0.1"]),
        ({"PUBLISH_ON": "0.0.0.0"}, ["0.0.0.0", "0.0.0.0"]),
        ({"PUBLISH_WEB_ON": "0.0.0.0"}, ["127.0.0.1", "0.0.0.0"]),
    ],
)
def test_the_two_ports_are_published_together_or_apart(variables, hosts):
    ports = yaml.safe_load(compose("config", POSTGRES_PASSWORD="x", **variables).stdout)["services"][
        "server"
    ]["ports"]
    assert [re.search(r"\d+(\.\d+){3}", str(port))[0] for port in ports] == hosts


def test_every_service_is_checked_workers_can_scale_and_the_image_is_not_roots(services):
    assert all("healthcheck" in service for service in services.values())
    assert not {"ports", "container_name"} & (services["worker"].keys() | services["postgres"].keys())
    assert all(
        service["logging"]["options"].keys() == {"max-size", "max-file"} for service in services.values()
    )
    assert instruction("USER") == ["10001"]
    admitted = re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    copied = [name for line in instruction("COPY") if "--from" not in line for name in line.split()[:-1]]
    assert sorted(copied) == sorted(admitted)
    assert all((ROOT / name).exists() for name in copied)


def test_its_commands_and_health_checks_work_with_its_environment(services, postgres, tmp_path):
    [entrypoint], [image_variables] = instruction("ENTRYPOINT"), instruction("ENV")
    database, port = postgres.new_database().rpartition("/")[2], free_port()
    Path("data").mkdir(), Path("leagues").mkdir()
    Path("leagues/tiny.toml").write_text(tiny_hill())
    Path("corehill.toml").write_text("[site]\nname = 'Ours'")
    # What a container's own file system and network would give it.
    outside = {"PATH": str(BIN), "COREHILL_DATA": str(tmp_path / "data"), "COREHILL_HOST": "127.0.0.1"}
    outside |= {
        "COREHILL_PORT": str(port),
        "COREHILL_WEB_PORT": str(free_port()),
        "COREHILL_BUNDLED_LEAGUES": "0",
    }
    outside |= {"COREHILL_CACHE": ""} | {
        name: os.environ[name]
        for name in ("HOME", "COREHILL_CACHE", "NUMBA_BOUNDSCHECK")
        if name in os.environ
    }

    def environment(service):
        variables = (
            dict(pair.split("=") for pair in image_variables.split()) | services[service]["environment"]
        )
        url = variables["COREHILL_DATABASE"].replace(
            "postgres:5432/corehill", f"127.0.0.1:{postgres.port}/{database}"
        )
        assert "127.0.0.1" in url
        return variables | outside | {"COREHILL_DATABASE": url}

    def healthy(service):
        form, *check = services[service]["healthcheck"]["test"]
        assert form == "CMD"
        return subprocess.run(check, env=environment(service), capture_output=True).returncode == 0

    def as_documented(ending):
        """Runs the line of the manual that ends so, as the `server` container would."""
        [line] = set(re.findall(rf"^.*docker compose .* {re.escape(ending)}$", MANUAL, re.MULTILINE))
        for outside_it, inside_it in [
            (r" /data\b", f" {tmp_path}/data"),
            (r"docker compose run --rm -T --entrypoint (\S+) server", r"\1"),
            (r"docker compose run --rm( -T)? server", shlex.join(json.loads(entrypoint))),
            ("docker compose exec server", ""),
        ]:
            line = re.sub(outside_it, inside_it, line)
        variables = environment("server") | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}
        subprocess.run(line, shell=True, env=variables, check=True)

    with ExitStack() as stack:
        running = {}

        def start(name, service):
            log = stack.enter_context(Path(f"{name}.log").open("w"))
            command = [*json.loads(entrypoint), *services[service]["command"]]
            running[name] = subprocess.Popen(command, env=environment(service), stdout=log, stderr=log)
            stack.enter_context(running[name])
            stack.callback(running[name].kill)

        as_documented("-x -C /data"), as_documented("server check")
        start("server", "server"), start("first", "worker"), start("second", "worker")
        wait_until(lambda: Path("server.log").read_text().count("at a time") >= 2)
        assert healthy("server")
        assert healthy("worker")
        with Client(f"127.0.0.1:{port}") as ada:
            ada.register("ada", "correct horse")
            challenge(ada, 1)
            as_documented("corehill-server reload"), as_documented("backup /data/backup.db")
            Path("data/backup.db").rename("backup.db")
            assert challenge(ada, 2).info.rank == 1

            running["server"].terminate()
            assert running["server"].wait(PATIENCE) == 0
            as_documented("restore - --replace < backup.db")
            start("server", "server")
            wait_until(lambda: "listening" in Path("server.log").read_text())
            assert challenge(ada, 3).info.rank == 1
            assert names(ada) == ["scorer-3", "scorer-1"]
        for name, process in running.items():
            process.terminate()
            assert process.wait(PATIENCE) == 0
            log = Path(f"{name}.log").read_text()
            assert [json.loads(line) for line in log.splitlines()][-1]["message"] == "stopped"
            assert PASSWORD not in log

        database = postgres.new_database().rpartition("/")[2]
        shutil.rmtree("data")
        as_documented("restore - < backup.db")
        start("moved", "server")
        wait_until(lambda: "listening" in Path("moved.log").read_text())
        with Client(f"127.0.0.1:{port}") as guest:
            assert names(guest) == ["scorer-1"]
