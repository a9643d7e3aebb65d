"""`[site]`: its files, and what the command and a bot are told of it."""

import re
from contextlib import closing

import pytest

from corehill import InputError, Refusal, requests
from corehill_arena.support.contact import OPERATOR, with_contact
from corehill_server.support.settings_sources import load_settings
from corehill_server.support.site import load_site
from tests.client.wires import Wire
from tests.support.commands import corehill, refused
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill

CONTACT = "ops@hill.example"
LEAGUES = {"tiny.toml": tiny_hill()}


@pytest.fixture
def site_of(tmp_path):
    def load(settings, **files):
        for name, data in files.items():
            (tmp_path / f"{name}.md").write_bytes(data)
        (tmp_path / "corehill.toml").write_text(f"[site]\n{settings}")
        return load_site(load_settings(tmp_path / "corehill.toml"))

    return load


@pytest.fixture(scope="module")
def named(tmp_path_factory):
    with closing(ServerProcess(tmp_path_factory.mktemp("named"), leagues=LEAGUES)) as server:
        site = {
            "name": "Night club",
            "contact": CONTACT,
            "welcome": "Hello,\x1b[2J all.",
            "rules": "Be kind.",
        }
        yield server.write_site(**site).start()


def test_a_page_is_read_however_it_was_saved_and_the_environment_overrides_the_file(site_of, monkeypatch):
    monkeypatch.setenv("COREHILL_SITE_NAME", "Night\nclub")
    site = site_of('name = "Day club"\nrules = "r.md"', r="# Règles\r\n\r\nBe kind.\r\n".encode("utf-16"))
    assert (site.name, site.pages["rules"].title) == ("Night club", "Règles")
    assert site.pages["rules"].blocks == [["p", {}, "Be kind."]]


@pytest.mark.parametrize(
    ("target", "address"),
    [
        ("http://hill.example/a#b", "http://hill.example/a#b"),
        ("mailto:ops@hill.example", "mailto:ops@hill.example"),
        ("/learn/leagues#hills", "/learn/leagues#hills"),
        ("./r.md", "/rules"),
        ("/rules#names", "/rules#section-names"),
        ("#names", "#section-names"),
        ("other.md", None),
        ("ssh://hill.example", None),
    ],
)
def test_where_a_link_leads(site_of, target, address):
    [[_, _, link]] = site_of('rules = "r.md"', r=f"[text]({target})".encode()).pages["rules"].blocks
    assert link == (["a", {"href": address}, "text"] if address else "text")


@pytest.mark.parametrize(
    ("settings", "data", "words"),
    [
        ('rules = "absent.md"', b"", "`site.rules`: Cannot read"),
        ('rules = "r.md"', b" \n", "r.md: The file has no text"),
        ('rules = "r.md"', b"PK\x03\x04", "office document"),
        pytest.param('rules = "r.md"', b"x" * 70_000, "longer than the limit", id="long"),
        pytest.param('rules = "r.md"', b"\n" + b"> " * 99 + b"x", "Line 2 nests", id="quotations"),
        pytest.param('rules = "r.md"', b"*a " * 999 + b"a* " * 999, "Line 1 nests", id="emphasis"),
        ('rule = "r.md"', b"", "[site]: Unknown key `rule`. Did you mean"),
        (f'name = "{"x" * 61}"', b"", "at most 60"),
    ],
)
def test_a_bad_site_is_refused_with_its_cause(site_of, settings, data, words):
    with pytest.raises(InputError, match=re.escape(words)):
        site_of(settings, r=data)


def test_the_contact_is_added_once_and_only_where_the_operator_is_meant():
    told = with_contact(f"Tell {OPERATOR}.", CONTACT)
    assert told == with_contact(told, CONTACT) == f"Tell the server's operator ({CONTACT})."
    assert with_contact("An operator is missing.", CONTACT) == "An operator is missing."


def test_the_command_greets_a_new_player_and_shows_the_rules(named, monkeypatch):
    monkeypatch.setenv("COREHILL_SERVER", named.address)
    greeting = corehill("register", "ada", "--password-stdin", stdin=f"{PASSWORD}\n".encode()).out
    for part in ("ada at Night club", "Hello,\ufffd[2J all.", CONTACT, "corehill about rules"):
        assert part in greeting
    assert corehill("about", "rules").out == "Be kind.\n"
    assert corehill("about", "--json").json["pages"] == ["welcome", "rules"]
    assert refused("about", "privacy").count(CONTACT) == 1


def test_the_commands_own_messages_give_the_contact(named):
    player = named.player("bob")
    for points in (1, 2):
        matches = player.wait(player.submit(scorer(points), "tiny").id).report.matches
    with Wire(named) as wire:
        wire.change_answer_to("get_match", lambda match: match["info"].update(state_sha256="0" * 64))
        assert f"Tell {OPERATOR} ({CONTACT})." in refused("verify", matches[0].id, "--server", wire.address)


def test_a_bot_reads_the_site_and_its_refusals_give_the_contact(named):
    client = named.client()
    assert client.site() == client.welcome.site
    assert (client.site().name, client.site_page("rules")) == ("Night club", "Be kind.")
    assert client.site_page("privacy") is None
    with pytest.raises(Refusal, match=CONTACT):
        client.call(requests.GetSitePage(page="privacy"))


def test_the_web_port_can_listen_on_another_address(start_server):
    server = start_server(leagues=LEAGUES, config={"web_host": "127.0.0.2"}, workers=1)
    url = f"http://127.0.0.2:{server.web_port}"
    assert f"on {server.address}, and for browsers on {url}\n" in (server.data / "server.out").read_text()
    assert corehill("about", "--json", "--server", url).json["name"] == ""
    assert "connection refused" in refused("about", "--server", server.url)
    assert server.admin("health", "--web-port", server.web_port).returncode == 0
