"""Nobody reads what is private or acts for someone else, by any request or route.

Ada has one of everything that is private, each with a marker in it. A guest, the player Eve and the host Hal
try every row of `ACCESS`. The outcome must be the stated one, no marker may be in anything that they are
sent, and Ada must find all as she left it.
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

from corehill import requests
from corehill_arena.bundled import BUNDLED_LEAGUES
from corehill_arena.registry import game_named
from corehill_server.edge.handlers import ROUTES
from corehill_server.edge.web.api import API
from tests.limits.lines import Tcp
from tests.server.test_tasks import hole, solution
from tests.servers import PASSWORD, PATIENCE, ServerProcess, scorer, tiny_hill, wait_until

pytestmark = pytest.mark.slow

OK, LOGIN, FORBIDDEN, ABSENT = "ok", "login_required", "forbidden", "not_found"
WRONG, CONFLICT, BAD = "bad_credentials", "conflict", "bad_request"

# A value such as "$solution" is the id of that thing of Ada's.
SOLUTIONS = ("$solution", "$failure", "$mission")
ENTRANTS = ("$entrant", "$replaced", "$cancelled")
RUNS = ("$solution_run", "$failure_run", "$mission_run", "$contest_solution_run")
SEALED = ("$sealed", "$contestant", "$finalist")
OWN = {"source": scorer(3), "key": "warrior"}  # Ada has used that key.

HOLE = {
    "inputs": [{"name": "a"}],
    "answer": "a",
    "step_limit": 50,
    "examples": [{"input": "1", "output": "1"}],
}
NEW_HOLE = {"game": "tle", "title": "SOON-hole", "statement": "MARK-statement", "settings": HOLE}

# What Hal gets. These leave Ada alone; other tests have hosts do each in earnest.
FOR_HOSTS = {
    "set_registration": ({"registration": "code", "join_code": "JOIN-code"}, OK),
    **{kind: ({}, OK) for kind in ("list_players", "list_set_aside", "retry_matches", "list_actions")},
    "reset_password": ({"player": "hal", "password": PASSWORD}, FORBIDDEN),
    "rename_player": ({"player": "ada", "name": "eve"}, CONFLICT),
    **{kind: ({"player": "hal"}, FORBIDDEN) for kind in ("ban_player", "unban_player", "delete_player")},
    "remove_entry": ({"entry": 9999}, BAD),
    "start_season": ({"league": "on.hill"}, BAD),
    "save_contest": ({"contest": "on", "plan": {"title": "On", "seconds": 60}}, OK),
    "write_hole": ({"contest": "on", "solution": solution(), **NEW_HOLE}, CONFLICT),
    "drop_hole": ({"contest": "soon", "league": "soon.tle", "task": "other"}, ABSENT),
    "run_contest": ({"contest": "on", "action": "open_sources"}, CONFLICT),
    "extend_contest": ({"contest": "on", "ends_at": 0}, BAD),
    "delete_contest": ({"contest": "on"}, CONFLICT),
}

# For each type of request: its fields, what a guest gets, what Eve gets, and what Hal gets if that differs.
ACCESS = {
    "hello": [({"protocol": 1}, OK, OK)],
    "ping": [({}, OK, OK)],
    "register": [
        *(
            ({"name": name, "password": PASSWORD, "join_code": "JOIN-code"}, CONFLICT, CONFLICT)
            for name in ("ADA", "house")
        ),
        *(
            ({"name": "newcomer", "password": PASSWORD, "join_code": code}, FORBIDDEN, FORBIDDEN)
            for code in ("", "$host_key")
        ),
    ],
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
    "list_leagues": [(by, OK, OK) for by in ({}, {"contest": "on"}, {"contest": "soon"})],
    "get_league": [
        *(({"league": league}, OK, OK) for league in ("tiny", "course", "quests", "secret", "on.hill")),
        ({"league": "soon.tle"}, ABSENT, ABSENT),
    ],
    "get_leaderboard": [
        *(({"league": league}, OK, OK) for league in ("tiny", "course", "quests")),
        ({"league": "course", "task": "show", "metric": "steps"}, OK, OK),
        ({"league": "quests", "task": "score"}, OK, OK),
    ],
    "get_matrix": [({"league": league}, OK, OK) for league in ("tiny", "secret", "on.hill")],
    "list_history": [({}, OK, OK), ({"league": "tiny"}, OK, OK)],
    "list_tasks": [({}, OK, OK), ({"league": "course"}, OK, OK)],
    "get_task": [
        ({"league": "course", "task": "show"}, OK, OK),
        ({"task": "score"}, OK, OK),
        ({"league": "soon.tle", "task": "soon-hole"}, ABSENT, ABSENT),
    ],
    "submit": [({"league": "tiny", **OWN}, LOGIN, OK, CONFLICT)],
    "trial": [
        ({"league": "course", "task": "show", "source": solution(padding=4)}, OK, OK),
        ({"league": "tiny", "source": scorer(0x77) + "5EC2\n"}, OK, OK),  # Nor is a twin told of hers.
        *(({"league": league, "source": "ISC !1"}, OK, OK) for league in ("secret", "on.hill")),
        ({"league": "tiny", "source": "NOP", "opponents": ["$sealed"]}, OK, OK),
        ({"league": "tiny", "source": "NOP", "opponents": ["$finalist"]}, CONFLICT, CONFLICT),
        *(
            ({"league": "tiny", "source": "NOP", "opponents": [entry]}, ABSENT, ABSENT)
            for entry in (*SOLUTIONS, *ENTRANTS)
        ),
    ],
    "retire": [
        *(({"entry": entry}, LOGIN, FORBIDDEN) for entry in ("$warrior", *SOLUTIONS)),
        *(({"entry": entry}, LOGIN, ABSENT) for entry in ENTRANTS),
    ],
    "open_source": [({"entry": entry}, LOGIN, FORBIDDEN) for entry in (*SEALED, *SOLUTIONS)],
    "get_entry": [
        *(({"entry": entry}, OK, OK) for entry in ("$warrior", *SOLUTIONS, *SEALED, "$contest_solution")),
        *(({"entry": entry}, ABSENT, ABSENT) for entry in ENTRANTS),
    ],
    "list_entries": [
        (by, OK, OK) for by in ({}, {"player": "ada"}, {"league": "tiny"}, {"league": "course"})
    ],
    "play_friendly": [
        *(
            ({"league": "tiny", "entries": ["$warrior", entry]}, LOGIN, ABSENT)
            for entry in (*SOLUTIONS, *ENTRANTS)
        ),
        ({"league": "tiny", "entries": ["$warrior", "$finalist"]}, LOGIN, CONFLICT),
    ],
    "list_matches": [
        *((by, OK, OK) for by in ({}, {"player": "ada"}, {"league": "course"}, {"tournament": "cup"})),
        *(({"entry": entry}, OK, OK) for entry in SOLUTIONS),
        *(({"entry": entry}, ABSENT, ABSENT) for entry in ENTRANTS),
    ],
    "get_match": [
        *(({"match": match}, OK, OK) for match in ("$duel", "$friendly", "$final")),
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
        ({"match": "$duel"}, OK, OK),
        ({"match": "$final"}, CONFLICT, CONFLICT),
        *(({"match": run}, FORBIDDEN, FORBIDDEN) for run in RUNS),
        ({"match": "$trial", "trial": True}, ABSENT, ABSENT),
    ],
    "control": [({"stream": "$stream", "paused": False}, ABSENT, ABSENT)],
    "inspect": [({"stream": "$stream"}, ABSENT, ABSENT)],
    "unwatch": [({"stream": "$stream"}, ABSENT, ABSENT)],
    "create_tournament": [
        ({"name": "cup", "league": "tiny", "format": "swiss", "key": "cup"}, LOGIN, CONFLICT),
        ({"name": "cup", "league": "tiny", "format": "swiss", "ranked": True}, LOGIN, FORBIDDEN, CONFLICT),
    ],
    "enter_tournament": [({"tournament": "other", **OWN, "key": "entrant"}, LOGIN, OK)],
    "withdraw_from_tournament": [({"tournament": "cup"}, LOGIN, ABSENT)],
    "start_tournament": [({"tournament": "cup"}, LOGIN, FORBIDDEN, CONFLICT)],
    "next_round": [({"tournament": "show", "after": 0}, LOGIN, FORBIDDEN, OK)],
    "set_pace": [({"tournament": "show", "led_by": "organiser"}, LOGIN, FORBIDDEN, OK)],
    "cancel_tournament": [({"tournament": "called-off"}, LOGIN, FORBIDDEN, OK)],
    "list_tournaments": [({}, OK, OK)],
    "get_tournament": [({"tournament": name}, OK, OK) for name in ("cup", "other", "called-off", "show")],
    "list_pairings": [({"tournament": "cup"}, OK, OK)],
    "get_profile": [({"player": "ada"}, OK, OK), ({"player": "ada", "rival": "eve"}, OK, OK)],
    "list_ratings": [({}, OK, OK)],
    "get_hall_of_fame": [({}, OK, OK)],
    "explain_match": [
        *(({"match": run}, BAD, BAD) for run in RUNS),
        *(({"match": "$duel", "seat": seat}, OK, OK) for seat in (0, 1)),
        ({"match": "$final"}, CONFLICT, CONFLICT),
    ],
    **{
        kind: [
            ({"league": "tiny", "source": "NOP", "opponents": ["$warrior"]}, OK, OK),
            ({"league": "tiny", "source": "NOP", "opponents": ["$sealed"], "seat": 1}, sealed, sealed),
            ({"league": "tiny", "source": "NOP", "opponents": ["$finalist"]}, CONFLICT, CONFLICT),
            *(
                ({"league": "tiny", "source": "NOP", "opponents": [entry]}, ABSENT, ABSENT)
                for entry in (*SOLUTIONS, *ENTRANTS)
            ),
        ]
        for kind, sealed in (("explain", OK), ("debug", FORBIDDEN))
    },
    "list_drafts": [({}, LOGIN, OK)],
    "get_draft": [({"key": "hers"}, LOGIN, ABSENT), ({"key": "hers", "revision": 1}, LOGIN, ABSENT)],
    "save_draft": [({"key": "hers-too", "league": "tiny", "name": "Eve's", "source": "NOP"}, LOGIN, OK)],
    "delete_draft": [({"key": "hers"}, LOGIN, OK)],
    "list_news": [({"player": "ada"}, OK, OK)],
    "mark_news_read": [({"through": 99}, LOGIN, OK)],
    "get_manual": [({}, OK, OK), ({"page": "../../data/corehill"}, ABSENT, ABSENT)],
    "get_door": [({}, OK, OK)],
    "claim_host": [({"key": key}, LOGIN, FORBIDDEN) for key in ("", "$host_key")],
    "list_contests": [({}, OK, OK)],
    "get_contest": [
        *(({"contest": name}, OK, OK) for name in ("on", "soon")),
        ({"contest": "on", "live": True}, FORBIDDEN, FORBIDDEN, OK),
    ],
    **{kind: [(fields, LOGIN, FORBIDDEN, outcome)] for kind, (fields, outcome) in FOR_HOSTS.items()},
}
HOSTS_ARE_TOLD = {"get_door": [b"JOIN-"], "get_contest": [b"SOON-"]}

STATUSES = {OK: 200, BAD: 400, FORBIDDEN: 403, ABSENT: 404, CONFLICT: 409}
TLE_NOTES = "\n# author: MARK-author\n# strategy: MARK-strategy\n# MARK-comment\n"
CORE_NOTES = ";author MARK-author\n;strategy MARK-strategy\n; MARK-comment\n"
PROGRAMS = {
    "solution": ("tle", solution(skipped=1) + TLE_NOTES),
    "failure": ("tle", solution().replace("00000000 1", "00000001 1") + TLE_NOTES),
    "mission": ("cores", CORE_NOTES + "work: ISC !FF\nNXT work\n5EC0\n"),
    "replaced": ("cores", CORE_NOTES + scorer(0x77, "MARK-name") + "5EC1\n"),
    "entrant": ("cores", CORE_NOTES + scorer(0x77, "MARK-name") + "5EC2\n"),
    "cancelled": ("cores", CORE_NOTES + scorer(0x77, "MARK-name") + "5EC3\n"),
    **{
        name: ("cores", f"{CORE_NOTES}MARK_label: ISC !{0x70 + at:X}\nNXT MARK_label\n5ED{at}\n")
        for at, name in enumerate(["sealed", "contestant", "finalist"])
    },
    "contest_solution": ("tle", solution(skipped=2) + TLE_NOTES),
}


@pytest.fixture(scope="module")
def world(tmp_path_factory):
    # With three inputs its cases are drawn, from a secret seed.
    drawn = hole().replace('{ name = "a" }', '{ name = "a" }, { name = "b" }, { name = "c" }')
    leagues = {
        "tiny.toml": tiny_hill(),
        "secret.toml": tiny_hill(sources="private"),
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
    hal = server.host("hal")
    things |= _plant_contests(server, ada, eve, hal)
    for name in ("solution", "failure", "mission", "contest_solution"):
        things[f"{name}_run"] = ada.call("get_entry", entry=things[name])["report"]["matches"][0]["id"]
    trial = ada.call("trial", league="tiny", source=PROGRAMS["entrant"][1])
    things["trial"] = trial["matches"][0]["id"]
    things["stream"] = ada.call("watch_match", match=things["solution_run"], paused=True)

    with closing(sqlite3.connect(server.data / "corehill.db")) as database:
        ((seed,),) = database.execute("SELECT seed FROM tasks WHERE name = 'show' ORDER BY id LIMIT 1")
        ((things["token_digest"],),) = database.execute(
            "SELECT sha256 FROM tokens WHERE label = 'MARK-label'"
        )
    assert seed > 2**32
    codes = [game_named(game).assemble(source).code for game, source in PROGRAMS.values()]
    markers = [
        b"MARK-",
        b"MARK_",
        b"JOIN-",
        b"SOON-",
        b"debug_options",
        b"$argon2",
        token.encode(),
        things["token_digest"].encode(),
    ]
    markers += [*codes, *map(base64.b64encode, codes), str(seed).encode(), seed.to_bytes(8)]
    return SimpleNamespace(
        server=server, ada=ada, things=things, markers=markers, seed=seed, eve=eve.token, hal=hal.token
    )


def _plant_contests(server, ada, eve, hal):
    """Eve has a better solution than Ada's, and a warrior wherever Ada has one."""
    hal.call(requests.SetRegistration(registration="code", join_code="JOIN-code"))
    for title in ("On", "Soon"):
        plan = requests.ContestPlan(
            title=title, seconds=3600, tasks=["show"], hill=requests.ContestHill(like="tiny")
        )
        hal.call(requests.SaveContest(plan=plan))
    assert hal.call(requests.WriteHole(contest="soon", solution=solution() + TLE_NOTES, **NEW_HOLE)).passed
    hal.call(requests.RunContest(contest="on", action="start"))
    things = {"host_key": server.host_key}
    for name, league, task, eves in [
        ("sealed", "secret", None, scorer(2)),
        ("contestant", "on.hill", None, scorer(2)),
        ("contest_solution", "on.tle", "show", solution()),
    ]:
        things[name] = ada.call("submit", league=league, task=task, source=PROGRAMS[name][1], key=name)["id"]
        eve.submit(eves, league, task)
    warrior = eve.submit(scorer(4), "tiny").id
    things["friendly"] = eve.call(
        requests.PlayFriendly(league="tiny", entries=[warrior, things["sealed"]])
    ).id
    server.wait_until_idle()
    things["duel"] = eve.call(requests.ListMatches(league="secret"))[0].id

    ada.call("create_tournament", name="show", league="tiny", format="swiss", pace={"seconds": 300})
    things["finalist"] = ada.call(
        "enter_tournament", tournament="show", source=PROGRAMS["finalist"][1], key="a"
    )["id"]
    eve.call(requests.EnterTournament(tournament="show", source=scorer(2), key="a"))
    ada.call("start_tournament", tournament="show")
    wait_until(lambda: ada.call("get_tournament", tournament="show")["cues"])
    return things | {"final": ada.call("list_pairings", tournament="show")[0]["match"]}


def filled(fields, things):
    def fill(value):
        if isinstance(value, list):
            return list(map(fill, value))
        return things[value[1:]] if isinstance(value, str) and value.startswith("$") else value

    return {name: fill(value) for name, value in fields.items()}


def markers_in(world, sent, allowed=()):
    return [marker for marker in world.markers if marker in sent and marker not in allowed]


def with_hals(outcomes):
    return [*outcomes, outcomes[-1]][:3]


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

    for entry in (*SOLUTIONS, *ENTRANTS, *SEALED):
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


@pytest.mark.parametrize("role", [None, "eve", "hal"])
def test_no_stream_or_trial_looks_inside_a_private_warrior(world, dial, role):
    line = dial(world.server)
    if role:
        line.call("resume", token=getattr(world, role))
    trials = [
        line.call("trial", league=league, source="ISC !1", opponents=opponents)["matches"][0]
        for league, opponents in [("tiny", [world.things["sealed"]]), ("on.hill", [])]
    ]
    assert all(line.call("get_match", match=one["id"], trial=True)["private"] for one in trials)
    watched = [("watch_match", {"match": one["id"], "trial": True}) for one in trials]
    watched += [("watch_match", {"match": world.things[name]}) for name in ("duel", "friendly")]
    watched += [
        ("watch_channel", {"channel": name})
        for name in ("league:secret", "league:on.hill", "tournament:show")
    ]
    for kind, fields in watched:
        stream = line.call(kind, **fields)
        while (frame := line.next_frame())["stream"] != stream:
            pass
        assert not markers_in(world, msgpack.packb(frame))
        assert [panel["title"] for panel in line.call("inspect", stream=stream)] == ["Private"]
        line.call("unwatch", stream=stream)


@pytest.mark.parametrize("kind", ACCESS)
def test_over_a_connection(world, dial, transport, kind):
    before = as_ada_sees_it(world)
    for fields, *outcomes in ACCESS[kind]:
        guest, eve, hal = (dial(world.server, transport) for _ in range(3))
        for line, name in ((eve, "eve"), (hal, "hal")):
            if kind == "log_out":
                line.call("log_in", name=name, password=PASSWORD)
            else:
                line.call("resume", token=getattr(world, name))
        for line, outcome in zip([guest, eve, hal], with_hals(outcomes), strict=True):
            answer = line.ask(kind, **filled(fields, world.things))
            assert answer.get("code", OK) == outcome, (fields, answer)
            line.call("ping")
            allowed = HOSTS_ARE_TOLD.get(kind, ()) if line is hal else ()
            assert not markers_in(world, msgpack.packb([answer, *line.events]), allowed), (fields, answer)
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
        for token, outcome in zip([None, world.eve, world.hal], with_hals(outcomes), strict=True):
            status, body = get(url, {"Authorization": f"Bearer {token}"} if token else {})
            assert status == STATUSES[outcome], (url, body)
            allowed = HOSTS_ARE_TOLD.get(API[route].tag(), ()) if token == world.hal else ()
            assert not markers_in(world, body, allowed), url


@pytest.mark.parametrize(
    "path",
    [
        "/",
        "/api",
        "/healthz",
        "/metrics",
        "/feeds/ada.atom",
        "/results/on.csv",
        "/results/soon.csv",
        "/corehill.db",
        "/static/../corehill.db",
    ],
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
