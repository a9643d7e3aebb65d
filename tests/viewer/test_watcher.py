import signal
from contextlib import ExitStack

import pytest

from corehill.network.client import Client, ServerUnreachable
from corehill.viewer import captions
from corehill.viewer.local import LocalStream
from corehill.viewer.tuner import Position, Tuner
from corehill.viewer.watcher import Watcher
from corehill_arena.game import Vocabulary
from corehill_arena.game.registry import game_named, play
from corehill_arena.protocol.messages import Refusal
from corehill_arena.support.bundled import BUNDLED_LEAGUES
from tests.support import crawlers
from tests.support.cold_cache import SENTENCE, compiling_cores
from tests.support.servers import PATIENCE, scorer, tiny_hill
from tests.viewer.screens import battle_of, example, in_a_loop, shows, text_of, until

pytestmark = pytest.mark.slow

MARKUP = "[red]x[/]"


def hill_with_a_duel(start_server, **options):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, **options)
    return server, play_a_duel(server.player("ada"))


def play_a_duel(player, league="tiny"):
    for source in (scorer(3, MARKUP), scorer(9, "Nine")):
        report = player.wait(player.submit(source, league).id).report
    return player.match(report.matches[0].id).info


def watching(client, match=None, channel="main"):
    return Watcher(Tuner.of_server(client, match, channel, 0))


async def reaches(app, **expected):
    def there():
        at = app.tuner.view and Position.of(app.tuner.view.picture.frame)
        return at and at._replace(**expected) == at

    await until(app, there)


@in_a_loop
async def test_a_stored_match_is_paused_stepped_sped_and_sought(shared_server, ada):
    server, match = shared_server, play_a_duel(ada)
    app = watching(server.client(), match.id)
    async with app.run_test() as pilot:
        await shows(app, MARKUP, "players")
        await pilot.press("space", "5")
        await reaches(app, paused=True, tick=4000)
        await pilot.press(*".....,")
        await reaches(app, tick=4000 + 4 * 16)
        await pilot.press("0", "]", "]", "[", "+", "+", "-")
        await reaches(app, tick=400, speed=2)
        await shows(app, "paused 2x", "status")
        await pilot.press("n", "n", "p")
        await shows(app, f"round 2/{match.rounds}", "title")

        bar = captions.bar_width(app.tuner.view.picture.frame, 80)
        await pilot.click("#status", offset=(captions.BAR_START + bar - 1, 0))
        await shows(app, "★ Nine wins the round", "title")
        scores = server.client().match(match.id).rounds[1].scores
        for seat, line, score in zip(
            match.seats, text_of(app, "players").splitlines()[1:], scores, strict=True
        ):
            assert line.split()[-3:] == [str(score), "2" if seat.wins else "0", "1"]
            assert ("▲" in line) == bool(seat.wins)

        await pilot.press("p", "p", "end")
        await reaches(app, round=match.rounds - 1, tick=8000)
        await pilot.press("space")
        await reaches(app, round=0, paused=False)


@in_a_loop
async def test_a_channel_waits_then_plays_and_can_be_left_for_a_replay(shared_server, ada):
    app = watching(shared_server.client(), channel="league:later")
    async with app.run_test() as pilot:
        await shows(app, "Nothing to show yet")
        await pilot.press("space", "right", "n")
        play_a_duel(ada, "later")
        await shows(app, "Newest challenge on later", "title")
        assert "LIVE" in text_of(app, "title")
        await shows(app, "ISC", "inspector")

        await pilot.press("space")
        await shows(app, "l live", "keys")
        await reaches(app, paused=True)
        assert "LIVE" not in text_of(app, "title")
        for _ in range(5):
            await pilot.press("l")
            await until(app, lambda: app.tuner.live and app.tuner.view)
            await pilot.press("space")
            await until(app, lambda: not app.tuner.live)
        assert (app.tuner.notice, app.tuner.failure) == ("", None)


@in_a_loop
async def test_a_replay_survives_a_restart_and_a_stopped_server_ends_it(start_server):
    server, match = hill_with_a_duel(start_server)
    with Client(server.address, patience=PATIENCE) as client:
        app = watching(client, match.id)
        async with app.run_test() as pilot:
            await shows(app, "Nine")
            await pilot.press("space", "3")
            await reaches(app, paused=True, tick=2400)
            server.stop()
            await shows(app, "Reconnecting", "status")
            server.start()
            await shows(app, "2,400/8,000", "status")
            await pilot.press(".")
            await reaches(app, tick=2416)
            client.patience = 0
            server.stop()
            await until(app, lambda: app.failure)
    assert isinstance(app.failure, ServerUnreachable)


@in_a_loop
async def test_the_screen_answers_while_the_server_is_frozen(shared_server, ada, request):
    server, match = shared_server, play_a_duel(ada, "frozen")
    request.addfinalizer(lambda: server.process.send_signal(signal.SIGCONT))
    app = watching(server.client(), match.id)
    async with app.run_test() as pilot:
        await shows(app, "Nine")
        server.process.send_signal(signal.SIGSTOP)
        await pilot.press("n", "down", "?")
        await shows(app, "half or double the speed", "help")
        await pilot.press("q")
    assert (app.return_code, app.failure) == (0, None)


@in_a_loop
async def test_a_refused_seek_is_a_notice_and_an_unknown_round_is_refused_at_once(start_server):
    server, match = hill_with_a_duel(start_server, limits={"seeks_per_minute": 2, "loopback_allowance": 1})
    with pytest.raises(Refusal, match="rounds"):
        Tuner.of_server(server.client(), match.id, "main", 999)
    app = watching(server.client(), match.id)
    async with app.run_test() as pilot:
        await shows(app, "Nine")
        await pilot.press("n")
        await shows(app, "Too many replay seeks", "status")
        assert app.failure is None


@pytest.mark.parametrize(
    ("game", "task", "source", "seen"),
    [
        ("tle", "multiply", "multiply.tle", "expected 15"),
        ("dice", "reverse", "reverse.dice", "pad out  ECID"),
    ],
)
@in_a_loop
async def test_a_solution_is_watched_to_its_verdict(ada, game, task, source, seen):
    solution = (BUNDLED_LEAGUES / game / source).read_text()
    [match] = ada.wait(ada.submit(solution, game, task).id).report.matches
    app = watching(ada, match.id)
    async with app.run_test() as pilot:
        await shows(app, "example 1/3", "title")
        await pilot.press("space", "end")
        await shows(app, "★ Right after", "title")
        assert seen in text_of(app, "board")


@in_a_loop
async def test_a_long_line_of_a_machine_that_the_client_lacks(ada):
    app = watching(ada, crawlers.race(ada, "long"))
    async with app.run_test() as pilot:
        await shows(app, "slabs a spot", "board")
        await pilot.press("space", "end")
        await shows(app, "★ Fast wins the round", "title")
        assert text_of(app, "players").split()[:3] == ["score", "wins", "paint"]
        first = app.selected  # It depends on which frame was drawn first.
        await pilot.press("z", "left")
        await shows(app, f"Slab {(first - 1) % 55440}", "inspector")
        assert crawlers.MARKUP in text_of(app, "board")
        await pilot.press("z", "?")
        await shows(app, "select a slab", "help")
    assert app.tuner.vocabulary_of("unlisted") == Vocabulary()


@pytest.mark.parametrize(("league", "seen"), [("bare", "gone     40 80"), ("odd", "90 slabs")])
@in_a_loop
async def test_a_machine_with_no_grid_or_an_odd_one(ada, league, seen):
    app = watching(ada, crawlers.race(ada, league))
    async with app.run_test() as pilot:
        await shows(app, f"was painted with {crawlers.MARKUP}", "inspector")
        await pilot.press("space", "up", "left", "v", "end")
        await shows(app, "★ Fast wins the round", "title")
        assert seen in text_of(app, "board")
        assert "80" in text_of(app, "players").split()


@in_a_loop
async def test_a_local_battle_with_its_tally_and_cores_chosen_by_key_and_mouse():
    match = battle_of("cores", [example("warden.core"), example("driller.core")], rounds=4)
    app = Watcher(Tuner(LocalStream(match, ["\x1b]0;owned\x07", "二番"])))
    async with app.run_test() as pilot:
        await shows(app, "wins", "players")
        await pilot.press("space", "p", "end")
        whole = [str(play(match).tally(seat)[0]) for seat in (0, 1)]
        await until(
            app, lambda: [row.split()[-2] for row in text_of(app, "players").splitlines()[1:]] == whole
        )
        await pilot.press("space")
        await reaches(app, round=0, paused=False)
        await shows(app, " v ", "title")
        assert "\ufffd]0;owned\ufffd v 二番" in text_of(app, "title")

        await pilot.press("space", "home")
        await shows(app, "Core 0,0", "inspector")
        await pilot.press("up", "left")
        await shows(app, "Core 7,7", "inspector")
        await pilot.click("#board", offset=(11, 6))
        await shows(app, "Core 2,3", "inspector")
        for size in ((1, 1), (12, 5), (45, 40), (240, 70)):
            await pilot.resize_terminal(*size)
            await pilot.press("v", "a", "pagedown")
        await pilot.press("9")
        await shows(app, "288,000/320,000", "status")


@in_a_loop
async def test_a_dish_shows_population_and_a_cells_genes_and_stacks():
    match = battle_of("genes", ["gene main\n41 42\n", "gene main\n1 Drop\n"])
    app = Watcher(Tuner(LocalStream(match, ["One", "Two"])))
    async with app.run_test(size=(120, 40)) as pilot:
        await shows(app, "population", "charts")
        await pilot.press("space", "home")
        await shows(app, "Cell of A", "inspector")
        for text in ("wall", "stack", "Gene"):
            assert text in text_of(app, "inspector")
        assert [line.split()[:2] for line in text_of(app, "players").splitlines()[1:]] == [
            ["A", "One"],
            ["B", "Two"],
        ]


@in_a_loop
async def test_redcode_leads_with_cells_and_marks_who_is_ahead():
    redcode = game_named("redcode")
    codes = [redcode.assemble(source, {}).checked().code for source in ("jmp 0", redcode.starter)]
    app = Watcher(Tuner(LocalStream(redcode.new_match("battle", codes, {"cycles": 400}), ["Still", "Dwarf"])))
    async with app.run_test() as pilot:
        await shows(app, "cells", "players")
        await pilot.press("space", "5")
        await shows(app, "▲Dwarf", "players")
        assert text_of(app, "players").split()[:2] == ["cells", "wins"]
        assert text_of(app, "charts").split()[0].lower() == "territory"


@in_a_loop
async def test_a_channel_says_that_its_machine_is_being_compiled(start_server):
    server, _ = hill_with_a_duel(start_server)
    with ExitStack() as compiling:
        compiling.enter_context(compiling_cores(server))
        app = watching(server.client())
        async with app.run_test():
            await shows(app, SENTENCE, "status")
            compiling.close()
            await shows(app, "playing", "status")
