"""Each request and route admits and refuses the right people, and nobody acts for someone else.

Ada has one of everything that is private. A guest, the player Eve and the host Hal try every row of `ACCESS`.
The outcome must be the stated one, and Ada must find all as she left it. `tests/privacy` searches what the
answers hold.
"""

import json
import sqlite3
from contextlib import closing
from types import SimpleNamespace
from urllib.parse import urlencode

import pytest

from corehill import requests
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from corehill_server.edge.handlers import ROUTES
from corehill_server.edge.web.api import API
from tests.support.golf import hole, solution
from tests.support.lines import Tcp
from tests.support.operating import fetch
from tests.support.servers import PASSWORD, ServerProcess, scorer, tiny_hill, wait_until

pytestmark = pytest.mark.slow

OK, LOGIN, FORBIDDEN, ABSENT = "ok", "login_required", "forbidden", "not_found"
WRONG, CONFLICT, BAD = "bad_credentials", "conflict", "bad_request"

# A value such as "$solution" is the id of that thing of Ada's.
SOLUTIONS = ("$solution", "$failure", "$mission")
ENTRANTS = ("$entrant", "$replaced", "$cancelled")
RUNS = ("$solution_run", "$failure_run", "$mission_run", "$contest_solution_run")
SEALED = ("$sealed", "$contestant", "$finalist")
VERSIONS = {"old": "NOP", "new": "ISC !1", "max_matches": 12}
OWN = {"source": scorer(3), "key": "warrior"}  # Ada has used that key.

HOLE = {
    "inputs": [{"name": "a"}],
    "answer": "a",
    "step_limit": 50,
    "examples": [{"input": "1", "output": "1"}],
}
NEW_HOLE = {"game": "tle", "title": "Soon hole", "statement": "Show it.", "settings": HOLE}

# What Hal gets. These leave Ada alone; other tests have hosts do each in earnest.
FOR_HOSTS = {
    "set_registration": ({"registration": "code", "join_code": "join-code"}, OK),
    **{
        kind: ({}, OK)
        for kind in ("list_players", "find_entries", "list_set_aside", "retry_matches", "list_actions")
    },
    "reload": ({}, OK),
    "list_wrong_solutions": ({}, OK),
    "reset_password": ({"player": "hal", "password": PASSWORD}, FORBIDDEN),
    "make_reset_link": ({"player": "hal"}, FORBIDDEN),
    "set_approval": ({"required": False}, OK),
    "approve_player": ({"player": "ada"}, OK),
    "rename_player": ({"player": "ada", "name": "eve"}, CONFLICT),
    **{kind: ({"player": "hal"}, FORBIDDEN) for kind in ("ban_player", "unban_player", "delete_player")},
    **{
        kind: ({"entry": 9999}, BAD)
        for kind in ("hide_entry", "remove_entry", "disqualify_entry", "preview_disqualification")
    },
    "carry_over": ({"league": "on.hill"}, BAD),
    "start_season": ({"league": "on.hill"}, BAD),
    "save_contest": ({"contest": "on", "plan": {"title": "On", "seconds": 60}}, OK),
    "write_hole": ({"contest": "on", "solution": solution(), **NEW_HOLE}, CONFLICT),
    "get_written_hole": ({"contest": "soon", "hole": "soon.tle/soon-hole"}, OK),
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
            ({"name": name, "password": PASSWORD, "join_code": "join-code"}, CONFLICT, CONFLICT)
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
    "log_out_everywhere": [({}, LOGIN, OK)],
    "change_password": [({"old": "$password", "new": PASSWORD}, LOGIN, WRONG)],
    "delete_account": [({"password": "$password"}, LOGIN, WRONG)],
    "get_reset_link": [({"key": key}, WRONG, WRONG) for key in ("", "$token_digest")],
    "use_reset_link": [({"key": "$host_key", "password": PASSWORD}, WRONG, WRONG)],
    "make_recovery_codes": [({"password": "$password"}, LOGIN, WRONG)],
    "get_recovery_status": [({}, LOGIN, OK)],
    "use_recovery_code": [({"name": "ada", "code": "", "password": PASSWORD}, WRONG, WRONG)],
    "list_tokens": [({}, LOGIN, OK)],
    "revoke_token": [({"token_id": "$token_id"}, LOGIN, ABSENT)],
    "list_games": [({}, OK, OK)],
    "list_examples": [({"game": game}, OK, OK) for game in ("cores", "tle")],
    "check": [({"game": "cores", "source": "NOP"}, OK, OK)],
    "list_leagues": [(by, OK, OK) for by in ({}, {"contest": "on"}, {"contest": "soon"})],
    "get_titles": [({"subjects": ["league:tiny", "task:soon.tle/soon-hole"]}, OK, OK)],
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
    "list_members": [({"league": league}, OK, OK) for league in ("tiny", "secret", "on.hill")],
    "get_matrix_block": [({"league": "on.hill", "rows": [1, 2], "columns": [1, 2]}, OK, OK)],
    "get_rivals": [
        *(({"entry": entry}, OK, OK) for entry in ("$warrior", *SOLUTIONS, *SEALED)),
        *(({"entry": entry}, ABSENT, ABSENT) for entry in ENTRANTS),
    ],
    "get_files": [({"entries": [1, 2]}, OK, OK)],
    "get_author": [({"name": "ada"}, ABSENT, ABSENT)],
    "get_challenge_history": [({"league": league}, OK, OK) for league in ("tiny", "secret", "on.hill")],
    "list_history": [({}, OK, OK), ({"league": "tiny"}, OK, OK)],
    "list_tasks": [({}, OK, OK), ({"league": "course"}, OK, OK)],
    "get_task": [
        ({"league": "course", "task": "show"}, OK, OK),
        ({"task": "score"}, OK, OK),
        ({"league": "soon.tle", "task": "soon-hole"}, ABSENT, ABSENT),
    ],
    "submit": [({"league": "tiny", **OWN}, LOGIN, OK, CONFLICT)],
    "compare": [
        *(({"league": league, **VERSIONS}, OK, OK) for league in ("secret", "on.hill")),
        ({"league": "tiny", **VERSIONS, "opponents": ["$sealed"]}, OK, OK),
        ({"league": "tiny", **VERSIONS, "opponents": ["$finalist"]}, CONFLICT, CONFLICT),
        *(
            ({"league": "tiny", **VERSIONS, "opponents": [entry]}, ABSENT, ABSENT)
            for entry in (*SOLUTIONS, *ENTRANTS)
        ),
    ],
    "stop_comparing": [({}, OK, OK)],
    "trial": [
        ({"league": "course", "task": "show", "source": solution(padding=4)}, OK, OK),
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
    "list_compiling": [({}, OK, OK)],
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
    "get_clip": [
        ({"match": "$duel", "format": "png"}, OK, OK),
        ({"match": "$final"}, CONFLICT, CONFLICT),
        *(({"match": run}, FORBIDDEN, FORBIDDEN) for run in RUNS),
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
    "save_passes": [({"tasks": [{"league": "tiny", "task": "none"}]}, LOGIN, OK)],
    "delete_draft": [({"key": "hers"}, LOGIN, OK)],
    "list_news": [({"player": "ada"}, OK, OK)],
    "mark_news_read": [({"through": 99}, LOGIN, OK)],
    "get_manual": [({}, OK, OK), ({"page": "../../data/corehill"}, ABSENT, ABSENT)],
    "get_site": [({}, OK, OK)],
    "get_site_page": [({"page": "rules"}, ABSENT, ABSENT)],
    "get_door": [({}, OK, OK)],
    "claim_host": [({"key": key}, LOGIN, FORBIDDEN) for key in ("", "$host_key")],
    "list_contests": [({}, OK, OK)],
    "get_contest": [
        *(({"contest": name}, OK, OK) for name in ("on", "soon")),
        ({"contest": "on", "live": True}, FORBIDDEN, FORBIDDEN, OK),
    ],
    **{kind: [(fields, LOGIN, FORBIDDEN, outcome)] for kind, (fields, outcome) in FOR_HOSTS.items()},
}

STATUSES = {OK: 200, BAD: 400, FORBIDDEN: 403, ABSENT: 404, CONFLICT: 409}
SOURCES = {
    "solution": solution(skipped=1),
    "failure": solution().replace("00000000 1", "00000001 1"),
    "mission": "work: ISC !FF\nNXT work\n",
    "contest_solution": solution(skipped=2),
    **{
        name: scorer(points)
        for points, name in enumerate(
            ["replaced", "entrant", "cancelled", "sealed", "contestant", "finalist"], 20
        )
    },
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
    things = {"password": "her own password"}
    ada.call("register", name="ada", password=things["password"], label="laptop")
    things["token_id"] = ada.call("list_tokens")[0]["id"]
    things["warrior"] = ada.call("submit", league="tiny", source=scorer(1), key="warrior")["id"]
    for name, league, task in [
        ("solution", "course", "show"),
        ("failure", "course", "show"),
        ("mission", "quests", "score"),
    ]:
        things[name] = ada.call("submit", league=league, task=task, source=SOURCES[name], key=name)["id"]
    for name in ("cup", "other", "called-off"):
        ada.call("create_tournament", name=name, league="tiny", format="swiss", key=name)
    for name, cup in [
        ("entrant", "other"),
        ("replaced", "cup"),
        ("entrant", "cup"),
        ("cancelled", "called-off"),
    ]:
        things[name] = ada.call("enter_tournament", tournament=cup, source=SOURCES[name], key=name)["id"]
    ada.call("cancel_tournament", tournament="called-off")
    for key in ("hers", "hers-too"):
        ada.call("save_draft", key=key, league="tiny", name="Idea", source="NOP")

    eve = server.player("eve")
    assert eve.wait(eve.submit(solution(padding=3), "course", "show").id).info.status == "passed"
    hal = server.host("hal")
    things |= _plant_contests(server, ada, eve, hal)
    for name in ("solution", "failure", "mission", "contest_solution"):
        things[f"{name}_run"] = ada.call("get_entry", entry=things[name])["report"]["matches"][0]["id"]
    trial = ada.call("trial", league="tiny", source=SOURCES["entrant"])
    things["trial"] = trial["matches"][0]["id"]
    things["stream"] = ada.call("watch_match", match=things["solution_run"], paused=True)

    with closing(sqlite3.connect(server.data / "corehill.db")) as database:
        ((things["token_digest"],),) = database.execute("SELECT sha256 FROM tokens WHERE label = 'laptop'")
    return SimpleNamespace(server=server, ada=ada, things=things, eve=eve.token, hal=hal.token)


def _plant_contests(server, ada, eve, hal):
    """Eve has a better solution than Ada's, and a warrior wherever Ada has one."""
    hal.call(requests.SetRegistration(registration="code", join_code="join-code"))
    for title in ("On", "Soon"):
        plan = requests.ContestPlan(
            title=title, seconds=3600, tasks=["show"], hill=requests.ContestHill(like="tiny")
        )
        hal.call(requests.SaveContest(plan=plan))
    assert hal.call(requests.WriteHole(contest="soon", solution=solution(), **NEW_HOLE)).passed
    hal.call(requests.RunContest(contest="on", action="start"))
    things = {"host_key": server.host_key}
    for name, league, task, eves in [
        ("sealed", "secret", None, scorer(2)),
        ("contestant", "on.hill", None, scorer(2)),
        ("contest_solution", "on.tle", "show", solution()),
    ]:
        things[name] = ada.call("submit", league=league, task=task, source=SOURCES[name], key=name)["id"]
        eve.submit(eves, league, task)
    warrior = eve.submit(scorer(4), "tiny").id
    things["friendly"] = eve.call(
        requests.PlayFriendly(league="tiny", entries=[warrior, things["sealed"]])
    ).id
    server.wait_until_idle()
    things["duel"] = eve.call(requests.ListMatches(league="secret"))[0].id

    ada.call("create_tournament", name="show", league="tiny", format="swiss", pace={"seconds": 300})
    things["finalist"] = ada.call("enter_tournament", tournament="show", source=SOURCES["finalist"], key="a")[
        "id"
    ]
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
        while line.next_frame()["stream"] != stream:
            pass
        assert [panel["title"] for panel in line.call("inspect", stream=stream)] == ["Private"]
        line.call("unwatch", stream=stream)


@pytest.mark.parametrize("kind", ACCESS)
def test_over_a_connection(world, dial, transport, kind):
    before = as_ada_sees_it(world)
    for fields, *outcomes in ACCESS[kind]:
        guest, eve, hal = (dial(world.server, transport) for _ in range(3))
        for line, name in ((eve, "eve"), (hal, "hal")):
            if kind == "log_out_everywhere":  # It would end the logins that the other tests share.
                own = f"{name}-{transport.__name__.lower()}"
                line.call("register", name=own, password=PASSWORD, join_code="join-code")
            elif kind == "log_out":
                line.call("log_in", name=name, password=PASSWORD)
            else:
                line.call("resume", token=getattr(world, name))
        for line, outcome in zip([guest, eve, hal], with_hals(outcomes), strict=True):
            answer = line.ask(kind, **filled(fields, world.things))
            assert answer.get("code", OK) == outcome, (fields, answer)
            if ROUTES[kind].request.facts.retry_safe:
                assert line.ask(kind, **filled(fields, world.things)).get("code", OK) == outcome, fields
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
            status, body = fetch(url, {"Authorization": f"Bearer {token}"} if token else {})
            assert status == STATUSES[outcome], (url, body)
