"""No secret reaches anyone who may not see it, by any request, route, feed or stream.

One server is filled with marked secrets, and a visitor in each role asks it everything. The tests then search
what they were sent. Ranks and scores can carry no marker, so answers from before and after are compared.
"""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from types import SimpleNamespace

import msgpack
import pytest

from corehill_server.edge.handlers import ROUTES
from tests.privacy import examples
from tests.privacy.planting import FROZEN, LEAGUES, OPENED_PAR_MARKERS, ROLES, SECRETS, World, forms_of
from tests.privacy.visitor import Visitor
from tests.support.processes import workers_frozen
from tests.support.servers import ServerProcess

pytestmark = pytest.mark.slow

LIMITS = {f"{what}_per_minute": 100_000 for what in ("requests", "work_seconds", "submissions", "clips")}
LIMITS |= {"preview_seconds_per_minute": 600, "preview_wait_seconds": 60}
OUTSIDERS = ("guest", "rival", "host")


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    server = ServerProcess(tmp_path_factory.mktemp("secrets"), leagues=LEAGUES, limits=LIMITS)
    with closing(server), ExitStack() as lines:
        world = World(server.write_site(rules="Be kind.").start())

        def arrive(role):
            visitor = Visitor(server, role, world.tokens[role])
            lines.enter_context(visitor.line)
            return visitor

        visitors = {role: arrive(role) for role in ROLES}  # Ben is logged in when he is banned.
        world.plant()
        before, after, previews = _around_the_hidden_results(world, visitors)
        things = examples.Things(world.rows())
        with ThreadPoolExecutor(len(ROLES)) as threads:
            list(threads.map(lambda visitor: _look_at_everything(visitor, things), visitors.values()))
        previews |= {
            role: visitors[role].preview(things, with_pictures=True) for role in ("guest", "author", "host")
        }
        for role, visitor in visitors.items():
            visitor.ask_all(examples.actions(things, role, world.reset_key))

        secrets, told = world.disclose(), arrive("author")
        told.ask_all(examples.reads(examples.Things(rows := world.rows())))
        for visitor in visitors.values():
            visitor.ask("log_out_everywhere")
            visitor.ask("log_out")
        return SimpleNamespace(
            answers={role: visitor.answers for role, visitor in visitors.items()},
            once_disclosed=told.answers,
            stored=msgpack.packb([list(map(list, table)) for table in rows.values()]),
            secrets=secrets,
            before=before,
            after=after,
            previews=previews,
        )


def _around_the_hidden_results(world, visitors):
    """What outsiders are told before and after the show's match and Ada's late entries are played."""
    with workers_frozen(world.server):
        world.start_show()
        things = examples.Things(world.rows())
        questions, previews = examples.reads(things), {"before": visitors["guest"].preview(things)}
        before = {role: visitors[role].ask_all(questions) for role in OUTSIDERS}
        world.submit_after_the_freeze()
        for visitor in visitors.values():
            visitor.ask_all({kind: questions[kind] for kind in ("get_queue", "list_entries")})
    world.wait_for_results()
    previews["after"] = visitors["guest"].preview(things)
    return before, {role: visitors[role].ask_all(questions) for role in OUTSIDERS}, previews


def _look_at_everything(visitor, things):
    visitor.ask_all(examples.reads(things) | examples.analyses(things))
    visitor.browse(things)
    visitor.watch_everything(things)
    visitor.try_everything(things)


def holds(sent, marker):
    return any(form in sent for form in forms_of(marker))


def sightings(answers, markers):
    """A refusal may repeat the words of the question, which tells the asker nothing."""
    return [
        (answer.kind, answer.question, marker)
        for marker in markers
        for form in forms_of(marker)
        for answer in answers
        if form in answer.sent and (answer.outcome == "ok" or form not in answer.question.encode())
    ]


@pytest.mark.parametrize("name", SECRETS)
def test_only_its_readers_are_sent_a_secret(seen, name):
    secret = seen.secrets[name]
    leaks = {
        role: found[:5]
        for role, answers in seen.answers.items()
        if role not in secret.readers and (found := sightings(answers, secret.shown + secret.stored))
    }
    assert leaks == {}


@pytest.mark.parametrize("name", SECRETS)
def test_the_search_finds_each_marker_where_it_belongs(seen, name):
    secret = seen.secrets[name]
    rightful = [answer for role in secret.readers for answer in seen.answers[role]] + seen.once_disclosed
    assert secret.shown + secret.stored
    assert [marker for marker in secret.shown if not sightings(rightful, [marker])] == []
    assert [marker for marker in secret.stored if not holds(seen.stored, marker)] == []


def test_the_search_finds_code_in_each_form_that_it_travels_in(seen):
    secret = SECRETS["mission solution"]
    kinds = {marker: set() for marker in secret.shown + secret.stored}
    for kind, _, marker in sightings(seen.answers["author"], kinds):
        kinds[marker].add(kind)
    [code], instruction = secret.stored, secret.shown[-1]
    assert kinds[code] == {"get_match", "GET"}
    assert "inspect" in kinds[instruction]


def test_opening_a_contests_sources_shows_the_par_of_a_hole_that_was_written_for_it(seen):
    assert all(sightings(seen.answers["guest"], [marker]) for marker in OPENED_PAR_MARKERS.shown)


@pytest.mark.parametrize("role", OUTSIDERS)
def test_results_after_a_freeze_or_before_their_broadcast_change_no_answer(seen, role):
    def comparable(kind, reply):
        if kind == "get_tournament" and "result" in reply:  # The broadcast is planned once all is played.
            return reply["result"] | {"cues": None, "next_round_at": None}
        return reply

    changed = {
        (kind, fields)
        for (kind, fields), reply in seen.before[role].items()
        if comparable(kind, reply) != comparable(kind, seen.after[role][kind, fields]) and kind != "get_queue"
    }
    # A host may look past a freeze, and moderates the entries that arrive during one.
    for_hosts = {("get_contest", json.dumps({"contest": name, "live": True})) for name in FROZEN}
    assert changed == (
        for_hosts | {("list_players", "{}"), ("find_entries", "{}")} if role == "host" else set()
    )


def test_everyone_gets_a_guests_clips_and_only_of_what_a_guest_may_watch(seen):
    """No marker can be found in a picture, so the files are compared."""

    def latest(role, kind):
        return {one.question: one for one in seen.answers[role] if one.kind == kind}

    def clips(role):
        replies = {asked: msgpack.unpackb(one.sent)[0][0] for asked, one in latest(role, "get_clip").items()}
        return {asked: reply.get("result") or reply["code"] for asked, reply in replies.items()}

    def allowed(role, kind):
        asked = [json.loads(one.question) for one in latest(role, kind).values() if one.outcome == "ok"]
        return {one["match"] for one in asked if not one.get("trial")}

    assert [role for role in ROLES if clips(role) != clips("guest")] == []
    assert {one["format"] for one in clips("guest").values() if isinstance(one, dict)} == {"png", "html"}
    assert allowed("author", "get_clip") == allowed("guest", "watch_match") < allowed("author", "watch_match")


def test_hidden_results_change_no_preview_and_no_badge(seen):
    before, after = seen.previews["before"], seen.previews["after"]
    assert [path for path in before if before[path] != after[path]] == []
    assert any(b"#1 of 2 (frozen)" in body for path, (_, body) in after.items() if path.endswith(".svg"))
    assert b"no result yet" in b"".join(body for _, body in after.values())


def test_everyone_gets_a_guests_previews_and_only_of_what_a_guest_may_read(seen):
    guests = seen.previews["guest"]
    assert seen.previews["author"] == seen.previews["host"] == guests
    read = {one.question: one.outcome for one in seen.answers["guest"]}
    for path in (one for one in guests if one.startswith(("/matches/", "/entries/"))):
        is_public = read[f"/api{path}?"] == "ok"
        assert (b"og:url" in guests[path][1]) == is_public == (guests[f"/previews{path}.png"][0] == "ok"), (
            path
        )


def test_every_request_was_sent(seen):
    asked = {answer.kind for answers in seen.answers.values() for answer in answers} - {"GET"}
    assert asked == ROUTES.keys(), "add examples to tests/privacy/examples.py"


def test_the_examples_are_well_formed_and_the_server_answered_them(seen):
    answers = [answer for answers in seen.answers.values() for answer in answers]
    failures = ("internal", "limit", "unavailable", "429", "500", "503")
    assert [one[:3] for one in answers if one.outcome in failures or b"In `" in one.sent[:200]] == []
    answered = {one.kind for one in answers if one.outcome == "ok"}
    looking = {kind for kind in ROUTES if kind.startswith(("get_", "list_", "watch_"))}
    answered.add("get_author")  # Nothing here is imported. tests/client/test_reading_hills.py has authors.
    assert {*looking, "trial", "explain", "explain_match", "debug", "inspect", "control"} <= answered
