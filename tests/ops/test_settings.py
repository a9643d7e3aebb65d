import re
from pathlib import Path

import pytest

from corehill_arena.support.diagnostics import InputError
from corehill_server.support import database_urls
from corehill_server.support.server_settings import ServerSettings
from corehill_server.support.settings_sources import load_settings, misspelt_variables

MANUAL = (Path(__file__).parents[2] / "docs" / "hosts/operating.md").read_text()


def write(path, text, encoding="utf-8"):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text, encoding)


def test_flags_beat_the_environment_which_beats_the_file(monkeypatch):
    write("data/corehill.toml", "port = 1\nweb_port = 1\nworkers = 1\n[limits]\nreplays = 1\nconnections = 1")
    for name in ("PORT", "WEB_PORT", "LIMITS_REPLAYS"):
        monkeypatch.setenv(f"COREHILL_{name}", "2")
    config = load_settings(port=3, host=None)
    assert (config.port, config.web_port, config.workers, config.host) == (3, 2, 1, "127.0.0.1")
    assert (config.limits.replays, config.limits.connections, config.limits.subscriptions) == (2, 1, 64)


def test_variables_of_every_type_and_those_of_the_client(monkeypatch):
    write("elsewhere/corehill.toml", "port = 9", "utf-16")
    variables = {
        "DATA": "elsewhere",
        "TRUSTED_PROXIES": "::1, 10.0.0.0/8",
        "BUNDLED_LEAGUES": "No",
        "HOST": "",
    }
    variables |= {"LIMITS_IDLE_SECONDS": "2.5", "SERVER": "a:1", "CONFIG": "b", "CA": "c", "WEBPORT": "4"}
    for name, value in variables.items():
        monkeypatch.setenv(f"COREHILL_{name}", value)
    config = load_settings()
    assert (config.port, config.trusted_proxies, config.bundled_leagues) == (9, ["::1", "10.0.0.0/8"], False)
    assert (config.limits.idle_seconds, config.host) == (2.5, "127.0.0.1")
    [remark] = misspelt_variables()
    assert remark.endswith("Did you mean COREHILL_WEB_PORT?")


def test_a_files_paths_start_from_its_own_folder():
    write("etc/server.toml", 'data = "state"\ntls_certificate = "chain.pem"\ntls_key = "/keys/key.pem"')
    config = load_settings(Path("etc/server.toml"))
    assert (config.data, config.tls_certificate, config.tls_key) == (
        "etc/state",
        "etc/chain.pem",
        "/keys/key.pem",
    )


@pytest.mark.parametrize(
    ("file", "variables", "words"),
    [
        ("prot = 1", {}, "corehill.toml: Unknown key `prot`. Did you mean port?"),
        ("port = 70000", {}, "corehill.toml: Bad `port`"),
        ("[limits]\nreplay = 1", {}, "[limits]: Unknown key `replay`. Did you mean replays?"),
        ("limits = 1", {}, "Bad `limits`"),
        ('data = "other"', {}, "Remove `data`"),
        ("port = ", {}, "not valid TOML"),
        ("", {"COREHILL_PORT": "tcp://10.0.0.1:7450"}, "COREHILL_PORT: Expected `int`"),
        ("", {"COREHILL_LOG_FORMAT": "xml"}, "COREHILL_LOG_FORMAT"),
        ("", {"COREHILL_LIMITS_REPLAYS": "0"}, "COREHILL_LIMITS_REPLAYS: Expected `int` >= 1"),
        ("", {"COREHILL_LIMITS_REPLAY": "1"}, "Did you mean COREHILL_LIMITS_REPLAYS?"),
    ],
)
def test_a_bad_setting_is_refused_with_its_source(monkeypatch, file, variables, words):
    write("data/corehill.toml", file)
    for name, value in variables.items():
        monkeypatch.setenv(name, value)
    with pytest.raises(InputError, match=re.escape(words)):
        load_settings()


def test_the_manual_lists_every_setting_and_its_example_loads():
    section = MANUAL.split("## Settings")[1].split("\n## ")[0]
    assert re.findall(r"^\| `(\w+)` \|", section, re.MULTILINE) == list(ServerSettings.__struct_fields__)
    write("data/corehill.toml", re.search("```toml\n(.*?)```", section, re.DOTALL)[1])
    assert load_settings() != ServerSettings()


@pytest.mark.parametrize("scheme", ["postgres", "postgresql", "postgresql+psycopg", "postgresql+psycopg2"])
def test_every_spelling_of_postgresql_is_understood_and_shown_without_secrets(scheme):
    url = database_urls.parse_url(f"{scheme}://ada:p%40ss@db:6000/hill?sslmode=require&sslpassword=x")
    options = database_urls.postgresql_options(url)
    assert (url.drivername, options["password"], options["sslmode"]) == (
        "postgresql+psycopg",
        "p@ss",
        "require",
    )
    assert database_urls.describe(url) == "postgresql://ada@db:6000/hill"


@pytest.mark.parametrize(
    "url",
    [
        "hunter2",
        "mysql://a:hunter2@b/c",
        "postgresql://a:x@hunter2@b/c",
        "postgres://a:hunter2/c",
        "sqlite://",
    ],
)
def test_a_bad_url_is_refused_without_being_repeated(url):
    with pytest.raises(InputError) as caught:
        database_urls.parse_url(url)
    assert "hunter2" not in str(caught.value)


def test_postgresql_without_the_extra_names_the_fix(monkeypatch):
    monkeypatch.setattr(database_urls, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install .*\[postgres\]"):
        database_urls.parse_url("postgresql://db/hill")
