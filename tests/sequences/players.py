"""What players do."""

from corehill import requests
from corehill_arena.protocol.tournaments import FORMATS
from corehill_server.store.arrivals import LONGEST_WAIT_SECONDS
from tests.sequences.world import action, saw
from tests.support.golf import solution
from tests.support.servers import PASSWORD


def marked(mark, program, *comments, sign=";", colon=""):
    """The checks look for `name-7`, `notes-7` and `text-7` in what others are told."""
    lines = [f"name{colon} name-{mark}", f"strategy{colon} notes-{mark}", f" text-{mark}", *comments]
    return "".join(f"{sign}{line}\n" for line in lines) + program


def warrior(world, mark, *comments):
    is_twin = world.one_in(10)
    return marked(mark, f"jmp 0, {0 if is_twin else mark}\n" * (1 + (mark % 3 == 0)), *comments)


def a_solution(mark):
    return marked(mark, solution(mark % 9, mark % 7), sign="#", colon=":")


def submit_to(world, player, season, slow=False, comments=()):
    mark, tasks = next(world.marks), world.rows.tasks_of(season)
    task = world.choose(tasks).name if tasks else None
    source = a_solution(mark) if task else warrior(world, mark, *comments)
    sent_at = world.domain.now

    def accepted(receipt):
        saw("a submission stored after its deadline", not world.rows.seasons[season.id].open)
        saw("a warrior retired by ;kill", receipt.retired)

    def refused(why):
        was_in_time = season.open and sent_at + 1 < (season.closes_at or 0)
        has_hung = world.domain.now - sent_at >= LONGEST_WAIT_SECONDS
        assert not (was_in_time and "time is up" in str(why)) or has_hung, "sent in time, and refused as late"

    request = requests.Submit(league=season.league, task=task, source=source, key=f"key-{mark}")
    world.send(player, request, accepted, refused, slow)


def _in_play(world, *statuses):
    rows = world.rows
    entries = (
        one for season in rows.seasons.values() if season.open for one in rows.entries_in(season, *statuses)
    )
    return [entry for entry in entries if entry.player_id in world.connections]


@action("register")
def register(world):
    world.register()


@action("submit", weight=4)
def submit(world):
    season = world.mostly(world.rows.seasons.values(), lambda one: one.open)
    submit_to(world, world.player(), season, slow=world.one_in(4))


@action("submit", weight=6)
def submit_to_a_contest(world):
    seasons = world.rows.seasons_of(world.contest("running"))
    submit_to(world, world.player(), world.choose(seasons), slow=world.one_in(4))


@action("submit", weight=2)
def submit_with_kill(world):
    rows = world.rows
    old = world.choose(one for one in _in_play(world, "ranked", "waiting") if one.task_id is None)
    player, season = rows.players[old.player_id], rows.seasons[old.season_id]
    submit_to(world, player, season, slow=world.one_in(4), comments=[f"kill {old.name}"])


@action("retire")
def retire(world):
    entry = world.entry(_in_play(world, "ranked").__contains__)
    world.send(world.rows.players[entry.player_id], requests.Retire(entry=entry.id))


@action("open_source")
def open_source(world):
    active = {player.id for player in world.rows.active()}
    entry = world.entry(lambda one: one.sharing == "sealed" and one.player_id in active and one.public)
    request = requests.OpenSource(entry=entry.id)
    world.send(world.rows.players[entry.player_id], request, lambda _: world.opened.add(entry.id))


@action("play_friendly")
def play_friendly(world):
    seated = [world.entry(lambda one: one.public).id for _ in range(2)]
    world.send(world.player(), requests.PlayFriendly(league=world.choose(["tiny", "melee"]), entries=seated))


def leave(world, player):
    request = requests.DeleteAccount(password=PASSWORD)
    world.send(player, request, lambda _: world.erased_names.add(player.name))


@action("delete_account")
def delete_account(world):
    entered = {entry.player_id for entry in world.rows.entries.values()}
    leave(world, world.mostly(world.rows.active(), lambda one: one.id in entered))


def pace(world):
    return requests.Pace(led_by=world.choose(["organiser", "broadcast"]), seconds=1, featured=1)


@action("create_tournament")
def create_tournament(world):
    organiser = world.player()
    request = requests.CreateTournament(
        name=f"cup{next(world.marks)}",
        league=world.choose(["tiny", "melee"]),
        format=world.choose(FORMATS),
        starts_at=world.choose([None, world.domain.now + 10]),
        pace=None if world.one_in(3) else pace(world),
        ranked=organiser.host,
    )
    world.send(organiser, request)


def enter(world, player, tournament, slow=False):
    mark = next(world.marks)
    request = requests.EnterTournament(
        tournament=tournament.name, source=warrior(world, mark), key=f"key-{mark}"
    )
    world.send(player, request, slow=slow)


@action("enter_tournament", weight=4)
def enter_tournament(world):
    enter(world, world.player(), world.tournament("open"), slow=world.one_in(4))


@action("withdraw_from_tournament")
def withdraw(world):
    tournament = world.tournament("open", "running")
    entrant = world.choose(one for one in world.rows.entrants if one.tournament_id == tournament.id)
    request = requests.WithdrawFromTournament(tournament=tournament.name)
    world.send(world.rows.players[entrant.player_id], request)


def organise(world, kind, *statuses, **fields):
    """Its organiser or a host does so."""
    tournament = world.tournament(*statuses)
    in_charge = (one for one in world.rows.active() if one.host or one.id == tournament.organiser_id)
    world.send(world.choose(in_charge), kind(tournament=tournament.name, **fields))


@action("start_tournament", weight=2)
def start_tournament(world):
    organise(world, requests.StartTournament, "open")


@action("next_round", weight=2)
def next_round(world):
    organise(world, requests.NextRound, "running")


@action("set_pace")
def set_pace(world):
    organise(world, requests.SetPace, "open", "running", led_by=pace(world).led_by)


@action("cancel_tournament")
def cancel_tournament(world):
    organise(world, requests.CancelTournament, "open", "running")
