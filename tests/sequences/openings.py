"""Where runs begin. From an empty server, a short random run would seldom get as far as a final."""

from corehill import requests
from corehill_arena.protocol.tournaments import FORMATS
from tests.sequences import background, hosts, operators, players, waiting


def new_server(world):
    operators.install(world)
    operators.find_a_host(world)
    for _ in range(4):
        world.register()
    background.play_all_matches(world)


def closed_seasons(world):
    new_server(world)
    for _ in range(9):
        players.submit_to(
            world, world.player(), world.choose(one for one in world.rows.seasons.values() if one.open)
        )
    background.play_all_matches(world)
    for league in ("tiny", "course"):
        world.send(world.host(), requests.StartSeason(league=league))


def show_led_by_a_player(world):
    new_server(world)
    pace = requests.Pace(led_by="organiser", seconds=1, featured=1)
    request = requests.CreateTournament(name="show", league="tiny", format=world.choose(FORMATS), pace=pace)
    world.send(world.rows.active()[-1], request)
    _start_tournament(world)


def finished_tournament(world):
    new_server(world)
    players.create_tournament(world)
    _start_tournament(world)
    waiting.wind_down(world)


def running_contest(world, with_final=None):
    new_server(world)
    plan = hosts.plan(world, with_final=world.one_in(2) if with_final is None else with_final)
    world.send(world.host(), requests.SaveContest(plan=plan))
    if world.one_in(3):
        world.send(world.host(), hosts.hole_for(world, _night(world)))
    _run(world, "start")
    hill, *holes = world.rows.seasons_of(_night(world))
    for player in [*world.rows.active()[1:], *(world.player() for _ in range(3))]:
        players.submit_to(world, player, hill)
        background.play_all_matches(world)
    for season in holes * 3:
        players.submit_to(world, world.player(), season)


def contest_at_its_deadline(world):
    running_contest(world)
    for _ in range(2):
        players.submit_to(
            world, world.player(), world.choose(world.rows.seasons_of(_night(world))), slow=True
        )
    world.send(world.host(), requests.ExtendContest(contest="night", ends_at=world.domain.now + 2))
    background.play_all_matches(world)
    background.wait(world, 3)


def recounted_contest(world):
    """The first player on the hill has had a say in all that followed."""
    running_contest(world)
    first = world.rows.active()[1]
    world.send(world.host(), requests.BanPlayer(player=first.name))
    if world.one_in(2):
        _run(world, "end")


def frozen_contest(world):
    """Some warriors are still in the line, or even in the assembler, when the boards freeze."""
    running_contest(world)
    hill = world.rows.seasons_of(_night(world))[0]
    for _ in range(2):
        players.submit_to(world, world.player(), hill, slow=world.one_in(2))
    _run(world, "freeze")
    players.submit_to(world, world.player(), hill)


def contest_in_its_final(world):
    running_contest(world, with_final=True)
    background.play_all_matches(world)
    _run(world, "end")
    _run(world, "final")


def finished_contest(world):
    running_contest(world, with_final=False)
    waiting.wind_down(world)


OPENINGS = [
    closed_seasons,
    show_led_by_a_player,
    finished_tournament,
    contest_at_its_deadline,
    recounted_contest,
    frozen_contest,
    contest_in_its_final,
    finished_contest,
]


def _night(world):
    [contest] = world.rows.contests.values()
    return contest


def _run(world, step):
    hosts.run(world, _night(world), step)


def _start_tournament(world):
    [cup] = world.rows.tournaments.values()
    for player in world.rows.active():
        players.enter(world, player, cup)
    world.send(world.host(), requests.StartTournament(tournament=cup.name))
