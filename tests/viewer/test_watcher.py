import signal

import pytest

from corehill.api import Client, ServerUnreachable
from corehill.viewer import captions
from corehill.viewer.local import LocalStream
from corehill.viewer.tuner import Position, Tuner
from corehill.viewer.watcher import Watcher
from corehill_arena.bundled import BUNDLED_LEAGUES
from corehill_arena.protocol import requests
from corehill_arena.protocol.messages import Refusal
from corehill_arena.registry import play
from tests.servers import PATIENCE, scorer, tiny_hill
from tests.viewer.screens import battle_of, example, in_a_loop, shows, text_of, until

MARKUP = "[red]x[/]"


def hill_with_a_duel(start_server, **options):
    server = start_server(leagues={"tiny.toml": tiny_hill()}, **options)
    return server, play_a_duel(server)


def play_a_duel(server):
    player = server.player("ada")
    for source in (scorer(3, MARKUP), scorer(9, "Nine")):
        player.wait(player.submit(source, "tiny").id)
    return player.call(requests.ListMatches())[0]


def watching(client, match=None):
    return Watcher(Tuner.of_server(client, match, "main", 0))


async def reaches(app, **expected):
    def there():
        at = app.tuner.view and Position.of(app.tuner.view.picture.frame)
        return at and at._replace(**expected) == at

    await until(app, there)


@in_a_loop
async def test_a_stored_match_is_paused_stepped_sped_and_sought(start_server):
    server, match = hill_with_a_duel(start_server)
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
            assert line.split()[-3:] == [str(score), "1", str(seat.wins)]

        await pilot.press("p", "p", "end")
        await reaches(app, round=match.rounds - 1, tick=8000)
        await pilot.press("space")
        await reaches(app, round=0, paused=False)


@in_a_loop
async def test_a_channel_waits_then_plays_and_can_be_left_for_a_replay(start_server):
    server = start_server(leagues={"tiny.toml": tiny_hill()})
    app = watching(server.client())
    async with app.run_test() as pilot:
        await shows(app, "Nothing to show yet")
        await pilot.press("space", "right", "n")
        play_a_duel(server)
        await shows(app, "Newest challenge on tiny", "title")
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
async def test_the_screen_answers_while_the_server_is_frozen(start_server):
    server, match = hill_with_a_duel(start_server)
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
async def test_a_solution_is_watched_to_its_verdict(start_server, game, task, source, seen):
    hole = (BUNDLED_LEAGUES / game / f"{task}.toml").read_text()
    solution = (BUNDLED_LEAGUES / game / source).read_text()
    files = {"golf.toml": f'game = "{game}"\nformat = "golf"\n', f"golf/{task}.toml": hole}
    player = start_server(leagues=files | {f"golf/{source}": solution}).player("ada")
    [match] = player.wait(player.submit(solution, "golf", task).id).report.matches
    app = watching(player, match.id)
    async with app.run_test() as pilot:
        await shows(app, "example 1/3", "title")
        await pilot.press("space", "end")
        await shows(app, "★ Right after", "title")
        assert seen in text_of(app, "board")


@in_a_loop
async def test_a_local_battle_with_its_tally_and_cores_chosen_by_key_and_mouse():
    match = battle_of("cores", [example("warden.core"), example("driller.core")], rounds=4)
    app = Watcher(Tuner(LocalStream(match, ["\x1b]0;owned\x07", "二番"])))
    async with app.run_test() as pilot:
        await shows(app, "wins", "players")
        rows = text_of(app, "players").splitlines()[1:]
        assert [int(row.split()[-1]) for row in rows] == [play(match).tally(seat)[0] for seat in (0, 1)]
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
