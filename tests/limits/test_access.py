"""Nobody reads what is private or acts for someone else, by any request or route.

Ada has one of everything that is private, each with a marker in it. A guest and Eve, a player, try every row
of `ACCESS`. The outcome must be the stated one, no marker may be in anything that they are sent, and Ada must
find all as she left it.
"""

import base64
import json
import sqlite3
import urllib.error
import urllib.request
from contextlib import closing
from types import SimpleNamespace
from urllib.parse import urlencode

import msgpack
import pytest

from corehill_arena.bundled import BUNDLED_LEAGUES
from corehill_arena.registry import game_named
from corehill_server.edge.handlers import ROUTES
from corehill_server.edge.web.api import API
from tests.limits.lines import Tcp
from tests.server.test_tasks import hole, solution
from tests.servers import PASSWORD, PATIENCE, ServerProcess, scorer, tiny_hill

pytestmark = pytest.mark.slow

OK, LOGIN, FORBIDDEN, ABSENT = "ok", "login_required", "forbidden", "not_found"
WRONG, CONFLICT, BAD = "bad_credentials", "conflict", "bad_request"

# A value such as "$solution" is the id of that thing of Ada's.
SOLUTIONS = ("$solution", "$failure", "$mission")
ENTRANTS = ("$entrant", "$replaced", "$cancelled")
RUNS = ("$solution_run", "$failure_run", "$mission_run")
OWN = {"source": scorer(3), "key": "warrior"}  # Ada has used that key.

# For each type of request: its fields, what a guest gets, and what Eve gets.
ACCESS = {
    "hello": [({"protocol": 1}, OK, OK)],
    "ping": [({}, OK, OK)],
    "register": [({"name": name, "password": PASSWORD}, CONFLICT, CONFLICT) for name in ("ADA", "house")],
    "log_in": [({"name": name, "password": PASSWORD}, WRONG, WRONG) for name in ("ada", "house")],
    "resume": [({"token": token}, LOGIN, LOGIN) for token in ("", "$token_digest")],
    "log_out": [({}, OK, OK)],
    "change_password": [({"old": "$password", "new": PASSWORD}, LOGIN, WRONG)],
    "delete_account": [({"password": "$password"}, LOGIN, WRONG)],
    "list_tokens": [({}, LOGIN, OK)],
    "revoke_token": [({"token_id": "$token_id"}, LOGIN, ABSENT)],
    "list_games": [({}, OK, OK)],
    "list_examples": [({"game": game}, OK, OK) for game in ("cores", "tle")],
    "check": [({"game": "cores", "source": "NOP"}, OK, OK)],
    "list_leagues": [({}, OK, OK)],
    "get_league": [({"league": league}, OK, OK) for league in ("tiny", "course", "quests")],
    "get_leaderboard": [
        *(({"league": league}, OK, OK) for league in ("tiny", "course", "quests")),
        ({"league": "course", "task": "show", "metric": "steps"}, OK, OK),
        ({"league": "quests", "task": "score"}, OK, OK),
    ],
    "get_matrix": [({"league": "tiny"}, OK, OK)],
    "list_history": [({}, OK, OK), ({"league": "tiny"}, OK, OK)],
    "list_tasks": [({}, OK, OK), ({"league": "course"}, OK, OK)],
    "get_task": [({"league": "course", "task": "show"}, OK, OK), ({"task": "score"}, OK, OK)],
    "submit": [({"league": "tiny", **OWN}, LOGIN, OK)],
    "trial": [
        ({"league": "course", "task": "show", "source": solution(padding=4)}, OK, OK),
        ({"league": "tiny", "source": scorer(0x77) + "5EC2\n"}, OK, OK),  # Nor is a twin told of hers.
        *(
            ({"league": "tiny", "source": "NOP", "opponents": [entry]}, ABSENT, ABSENT)
            for entry in (*SOLUTIONS, *ENTRANTS)
        ),
    ],
    "retire": [
        *(({"entry": entry}, LOGIN, FORBIDDEN) for entry in ("$warrior", *SOLUTIONS)),
        *(({"entry": entry}, LOGIN, ABSENT) for entry in ENTRANTS),
    ],
    "get_entry": [
        *(({"entry": entry}, OK, OK) for entry in ("$warrior", *SOLUTIONS)),
        *(({"entry": entry}, ABSENT, ABSENT) for entry in ENTRANTS),
    ],
    "list_entries": [
        (by, OK, OK) for by in ({}, {"player": "ada"}, {"league": "tiny"}, {"league": "course"})
    ],
    "play_friendly": [
        ({"league": "tiny", "entries": ["$warrior", entry]}, LOGIN, ABSENT)
        for entry in (*SOLUTIONS, *ENTRANTS)
    ],
    "list_matches": [
        *((by, OK, OK) for by in ({}, {"player": "ada"}, {"league": "course"}, {"tournament": "cup"})),
        *(({"entry": entry}, OK, OK) for entry in SOLUTIONS),
        *(({"entry": entry}, ABSENT, ABSENT) for entry in ENTRANTS),
    ],
    "get_match": [
        *(({"match": run}, FORBIDDEN, FORBIDDEN) for run in RUNS),
        ({"match": "$trial", "trial": True}, ABSENT, ABSENT),
    ],
    "get_queue": [({}, OK, OK)],
    "subscribe": [({"topic": "tournament:cup"}, OK, OK)],
    "unsubscribe": [({"topic": "tournament:cup"}, OK, OK)],
    "watch_channel": [
        ({"channel": "tournament:cup"}, OK, OK),
        ({"channel": "league:course"}, "bad_request", "bad_request"),
    ],
    "watch_match": [
        *(({"match": run}, FORBIDDEN, FORBIDDEN) for run in RUNS),
        ({"match": "$trial", "trial": True}, ABSENT, ABSENT),
    ],
    "control": [({"stream": "$stream", "paused": False}, ABSENT, ABSENT)],
    "inspect": [({"stream": "$stream"}, ABSENT, ABSENT)],
    "unwatch": [({"stream": "$stream"}, ABSENT, ABSENT)],
    "create_tournament": [
        ({"name": "cup", "league": "tiny", "format": "swiss", "key": "cup"}, LOGIN, CONFLICT)
    ],
    "enter_tournament": [({"tournament": "other", **OWN, "key": "entrant"}, LOGIN, OK)],
    "withdraw_from_tournament": [({"tournament": "cup"}, LOGIN, ABSENT)],
    "start_tournament": [({"tournament": "cup"}, LOGIN, FORBIDDEN)],
    "cancel_tournament": [({"tournament": "cup"}, LOGIN, FORBIDDEN)],
    "list_tournaments": [({}, OK, OK)],
    "get_tournament": [({"tournament": name}, OK, OK) for name in ("cup", "other", "called-off")],
    "list_pairings": [({"tournament": "cup"}, OK, OK)],
    "get_profile": [({"player": "ada"}, OK, OK), ({"player": "ada", "rival": "eve"}, OK, OK)],
    "list_ratings": [({}, OK, OK)],
    "get_hall_of_fame": [({}, OK, OK)],
    "explain_match": [({"match": run}, BAD, BAD) for run in RUNS],
    **{
        kind: [
            ({"league": "tiny", "source": "NOP", "opponents": ["$warrior"]}, OK, OK),
            *(
                ({"league": "tiny", "source": "NOP", "opponents": [entry]}, ABSENT, ABSENT)
                for entry in (*SOLUTIONS, *ENTRANTS)
            ),
        ]
        for kind in ("explain", "debug")
    },
    "list_drafts": [({}, LOGIN, OK)],
    "get_draft": [({"key": "hers"}, LOGIN, ABSENT), ({"key": "hers", "revision": 1}, LOGIN, ABSENT)],
    "save_draft": [({"key": "hers-too", "league": "tiny", "name": "Eve's", "source": "NOP"}, LOGIN, OK)],
    "delete_draft": [({"key": "hers"}, LOGIN, OK)],
    "list_news": [({"player": "ada"}, OK, OK)],
    "mark_news_read": [({"through": 99}, LOGIN, OK)],
    "get_manual": [({}, OK, OK), ({"page": "../../data/corehill"}, ABSENT, ABSENT)],
}

STATUSES = {OK: 200, BAD: 400, FORBIDDEN: 403, ABSENT: 404}
TLE_NOTES = "\n# author: MARK-author\n# strategy: MARK-strategy\n# MARK-comment\n"
CORE_NOTES = ";author MARK-author\n;strategy MARK-strategy\n; MARK-comment\n"
PROGRAMS = {
    "solution": ("tle", solution(skipped=1) + TLE_NOTES),
    "failure": ("tle", solution().replace("00000000 1", "00000001 1") + TLE_NOTES),
    "mission": ("cores", CORE_NOTES + "work: ISC !FF\nNXT work\n5EC0\n"),
    "replaced": ("cores", CORE_NOTES + scorer(0x77, "MARK-name") + "5EC1\n"),
    "entrant": ("cores", CORE_NOTES + scorer(0x77, "MARK-name") + "5EC2\n"),
    "cancelled": ("cores", CORE_NOTES + scorer(0x77, "MARK-name") + "5EC3\n"),
}


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    # With three inputs its cases are drawn, from a secret seed.
    drawn = hole().replace('{ name = "a" }', '{ name = "a" }, { name = "b" }, { name = "c" }')
    leagues = {
        "tiny.toml": tiny_hill(),
        "course.toml": 'game = "tle"\nformat = "golf"',
        "course/show.toml": drawn.replace('input = "1"', 'input = "1 2 3"'),
        "quests.toml": 'game = "cores"\nformat = "mission"',
        **{
            f"quests/{name}": (BUNDLED_LEAGUES / "missions" / name).read_text()
            for name in ("score.toml", "score.xml")
        },
    }
    server = ServerProcess(tmp_path_factory.mktemp("access"), leagues=leagues)
    with closing(server), Tcp(server.start()) as ada:
        yield _plant(server, ada.hello())


def _plant(server, ada):
    things = {"password": "MARK-password"}
    token = ada.call("register", name="ada", password=things["password"], label="MARK-label")["token"]
    things["token_id"] = ada.call("list_tokens")[0]["id"]
    things["warrior"] = ada.call("submit", league="tiny", source=scorer(1), key="warrior")["id"]
    for name, league, task in [
        ("solution", "course", "show"),
        ("failure", "course", "show"),
        ("mission", "quests", "score"),
    ]:
        things[name] = ada.call("submit", league=league, task=task, source=PROGRAMS[name][1], key=name)["id"]
    for name in ("cup", "other", "called-off"):
        ada.call("create_tournament", name=name, league="tiny", format="swiss", key=name)
    for name, cup in [
        ("entrant", "other"),
        ("replaced", "cup"),
        ("entrant", "cup"),
        ("cancelled", "called-off"),
    ]:
        things[name] = ada.call("enter_tournament", tournament=cup, source=PROGRAMS[name][1], key=name)["id"]
    ada.call("cancel_tournament", tournament="called-off")
    for key in ("hers", "hers-too"):
        ada.call("save_draft", key=key, league="tiny", name="MARK-draft", source=CORE_NOTES)

    eve = server.player("eve")
    assert eve.wait(eve.submit(solution(padding=3), "course", "show").id).info.status == "passed"
    server.wait_until_idle()
    for name in ("solution", "failure", "mission"):
        things[f"{name}_run"] = ada.call("get_entry", entry=things[name])["report"]["matches"][0]["id"]
    trial = ada.call("trial", league="tiny", source=PROGRAMS["entrant"][1])
    things["trial"] = trial["matches"][0]["id"]
    things["stream"] = ada.call("watch_match", match=things["solution_run"], paused=True)

    with closing(sqlite3.connect(server.data / "corehill.db")) as database:
        ((seed,),) = database.execute("SELECT seed FROM tasks WHERE name = 'show'")
        ((things["token_digest"],),) = database.execute(
            "SELECT sha256 FROM tokens WHERE label = 'MARK-label'"
        )
    assert seed > 2**32
    codes = [game_named(game).assemble(source).code for game, source in PROGRAMS.values()]
    markers = [b"MARK-", b"debug_options", b"$argon2", token.encode(), things["token_digest"].encode()]
    markers += [*codes, *map(base64.b64encode, codes), str(seed).encode(), seed.to_bytes(8)]
    return SimpleNamespace(server=server, ada=ada, things=things, markers=markers, seed=seed, eve=eve.token)


def filled(fields, things):
    def fill(value):
        if isinstance(value, list):
            return list(map(fill, value))
        return things[value[1:]] if isinstance(value, str) and value.startswith("$") else value

    return {name: fill(value) for name, value in fields.items()}


def markers_in(world, sent):
    return [marker for marker in world.markers if marker in sent]


def as_ada_sees_it(world):
    ada = world.ada
    entries = [(entry["id"], entry["status"]) for entry in ada.call("list_entries", player="ada")]
    return entries, [
        ada.call("list_tokens"),
        *(ada.call("get_draft", key=key) for key in ("hers", "hers-too")),
        ada.call("get_tournament", tournament="cup"),
        ada.call("get_match", match=world.things["trial"], trial=True),
        ada.call("inspect", stream=world.things["stream"]),
    ]


def test_every_request_has_a_row():
    assert ACCESS.keys() == ROUTES.keys()


def test_the_markers_are_there_for_their_owner_but_the_seed_is_not(world):
    def found(kind, **fields):
        return set(markers_in(world, msgpack.packb(world.ada.call(kind, **filled(fields, world.things)))))

    for entry in (*SOLUTIONS, *ENTRANTS):
        assert b"MARK-" in found("get_entry", entry=entry)
    assert found("get_match", match="$failure_run") == {b"debug_options"}
    assert found("get_match", match="$solution_run") == set()
    assert game_named("cores").assemble(PROGRAMS["mission"][1]).code in found(
        "get_match", match="$mission_run"
    )
    assert b"MARK-" in found("get_tournament", tournament="cup") & found("list_tokens")


def test_a_trial_does_not_give_away_the_seed(world, dial):
    guest = dial(world.server)
    report = guest.call("trial", league="course", task="show", source=solution())
    assert guest.call("get_match", match=report["matches"][0]["id"], trial=True)["definition"] is None


@pytest.mark.parametrize("kind", ACCESS)
def test_over_a_connection(world, dial, transport, kind):
    before = as_ada_sees_it(world)
    for fields, *outcomes in ACCESS[kind]:
        guest, eve = dial(world.server, transport), dial(world.server, transport)
        if kind == "log_out":
            eve.call("log_in", name="eve", password=PASSWORD)
        else:
            eve.call("resume", token=world.eve)
        for line, outcome in zip([guest, eve], outcomes, strict=True):
            answer = line.ask(kind, **filled(fields, world.things))
            assert answer.get("code", OK) == outcome, (fields, answer)
            line.call("ping")
            assert not markers_in(world, msgpack.packb([answer, *line.events])), (fields, answer)
    assert as_ada_sees_it(world) == before


@pytest.mark.parametrize("route", API)
def test_over_http(world, route):
    needed = {part.strip("{}") for part in route.split("/") if "{" in part}
    rows = [row for row in ACCESS[API[route].tag()] if needed <= row[0].keys()]
    assert rows, f"no row of ACCESS fits {route}"
    for fields, *outcomes in rows:
        values = filled(fields, world.things)
        query = urlencode(
            {name: json.dumps(v).strip('"') for name, v in values.items() if name not in needed}
        )
        url = f"{world.server.url}/api/{route.format(**values)}?{query}"
        for headers, outcome in zip([{}, {"Authorization": f"Bearer {world.eve}"}], outcomes, strict=True):
            status, body = get(url, headers)
            assert status == STATUSES[outcome], (url, body)
            assert not markers_in(world, body), url


@pytest.mark.parametrize(
    "path", ["/", "/api", "/healthz", "/metrics", "/feeds/ada.atom", "/corehill.db", "/static/../corehill.db"]
)
def test_the_other_routes(world, path):
    assert not markers_in(world, get(world.server.url + path, {})[1])


def get(url, headers):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        response = direct.open(urllib.request.Request(url, headers=headers), timeout=PATIENCE)
    except urllib.error.HTTPError as error:
        response = error
    with response:
        return response.status, response.read()
