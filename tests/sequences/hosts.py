"""What hosts do."""

from collections import Counter

from corehill import requests
from corehill_arena.protocol.tournaments import FORMATS
from tests.sequences import background, boards
from tests.sequences.players import a_solution, pace
from tests.sequences.world import action, saw


def plan(world, starts_at=None, with_final=True):
    return requests.ContestPlan(
        title="Night",
        starts_at=starts_at,
        seconds=world.choose([30, 400]),
        private=not world.one_in(4),
        tasks=world.choose([[], ["course/show"]]),
        hill=requests.ContestHill(like="melee" if world.one_in(3) else "tiny", refuse_copies=False),
        final=requests.ContestFinal(format=world.choose(FORMATS), pace=pace(world)) if with_final else None,
    )


@action("save_contest")
def save_contest(world):
    name = world.choose(world.rows.contests.values()).name if world.one_in(3) else None
    terms = plan(world, world.choose([None, world.domain.now + 2]), not world.one_in(3))
    world.send(world.host(), requests.SaveContest(plan=terms, contest=name))


def hole_for(world, contest):
    mark = next(world.marks)
    return requests.WriteHole(
        contest=contest.name,
        game="tle",
        title=f"hole-{mark}",
        statement="Show it.",
        settings={
            "inputs": [{"name": "a"}],
            "answer": "a",
            "step_limit": 50,
            "examples": [{"input": "1", "output": "1"}],
        },
        solution=a_solution(mark),
    )


@action("write_hole")
def write_hole(world):
    world.send(world.host(), hole_for(world, world.contest("planned")))


@action("drop_hole", "delete_contest")
def drop_a_hole_or_the_contest(world):
    contest = world.contest("planned")
    tasks = (task for task in world.rows.contest_tasks.values() if task.contest_id == contest.id)
    drops = [requests.DropHole(contest=contest.name, league=one.league, task=one.name) for one in tasks]
    world.send(world.host(), world.choose([*drops, requests.DeleteContest(contest=contest.name)]))


def run(world, contest, step):
    world.send(world.host(), requests.RunContest(contest=contest.name, action=step))


@action("run_contest", weight=6)
def run_contest(world):
    host, contest = world.host(), world.choose(world.rows.contests.values())
    offered = world.ask(requests.GetContest(contest=contest.name), host).actions
    steps = requests.RunContest.__annotations__["action"].__args__
    run(world, contest, world.mostly(steps, offered.__contains__))


@action("extend_contest", weight=2)
def extend_contest(world):
    rows, contest = world.rows, world.choose(world.rows.contests.values())

    def extended(_):
        world.extended.add(contest.id)
        world.opened -= {entry.id for season in rows.seasons_of(contest) for entry in rows.entries_in(season)}
        saw("a finished contest reopened", contest.status == "finished")

    ends_at = world.domain.now + world.choose([3, 30])
    world.send(world.host(), requests.ExtendContest(contest=contest.name, ends_at=ends_at), extended)


def counting(world):
    """An entry, most often one that has a say in a contest or a tournament."""
    rows = world.rows
    in_event = not world.one_in(4)
    return world.entry(
        lambda one: (
            one.status != "removed"
            and (not in_event or one.status == "entered" or rows.seasons[one.season_id].contest)
        )
    )


@action("hide_entry")
def hide_entry(world):
    world.send(world.host(), requests.HideEntry(entry=counting(world).id))


@action("remove_entry", weight=3)
def remove_entry(world):
    world.send(world.host(), requests.RemoveEntry(entry=counting(world).id))


@action("disqualify_entry", "preview_disqualification", weight=2)
def disqualify_entry(world):
    entry = counting(world)
    preview = requests.PreviewDisqualification(entry=entry.id)
    _judge(world, entry.player_id, preview, requests.DisqualifyEntry(entry=entry.id))


@action("ban_player", "preview_disqualification", weight=2)
def ban_player(world):
    player = world.mostly(world.rows.people(), lambda one: not one.host)
    terms = {"player": player.name, "remove_entries": world.one_in(3)}
    _judge(world, player.id, requests.PreviewDisqualification(**terms), requests.BanPlayer(**terms))


@action("unban_player", weight=2)
def unban_player(world):
    player = world.mostly(world.rows.people(), lambda one: one.banned)
    world.send(world.host(), requests.UnbanPlayer(player=player.name), lambda _: world.judged.add(player.id))


@action("rename_player")
def rename_player(world):
    player = world.choose(world.rows.people())
    request = requests.RenamePlayer(player=player.name, name=f"person-{next(world.marks)}")
    world.send(world.host(), request, lambda _: world.erased_names.add(player.name))


@action("delete_player")
def delete_player(world):
    player = world.choose(world.rows.people())
    request = requests.DeletePlayer(player=player.name)
    world.send(world.host(), request, lambda _: world.erased_names.add(player.name))


@action("retry_matches")
def retry_matches(world):
    world.send(world.host(), requests.RetryMatches())


@action("start_season")
def start_season(world):
    world.send(world.host(), requests.StartSeason(league=world.choose(["tiny", "melee", "course"])))


@action("carry_over", "carry-over", weight=2)
def carry_over(world):
    league = world.mostly(world.rows.seasons.values(), lambda one: one.number > 1).league
    world.send(world.host(), requests.CarryOver(league=league), slow=world.one_in(4))


def _judge(world, player_id, preview, request):
    """Half the time, other actions get in before the recount. Otherwise the preview must come true."""
    host, is_previewed = world.host(), world.one_in(2)
    if is_previewed:
        background.finish_recounts(world)
        before, foretold = boards.previewed(world), world.send(host, preview)
        assert boards.previewed(world) == before, "a preview changed a board"
    has_line = any(entry.status == "waiting" for entry in world.rows.entries.values())
    world.send(host, request, lambda _: world.judged.add(player_id))
    if is_previewed and foretold and player_id in world.judged:
        events = _challenges(world)
        background.finish_recounts(world)
        if not (has_line and _challenges(world) != events):
            _check_preview(foretold, before, boards.previewed(world))


def _challenges(world):
    return sum(event.kind == "challenge" for event in world.rows.hill_events.values())


def _check_preview(foretold, before, after):
    moved = {
        line: (*before.get(line, (None, None)), *after.get(line, (None, None))) for line in before | after
    }
    moved = {line: move for line, move in moved.items() if move[:2] != move[2:]}
    said = Counter(
        (move.rank_before, move.score_before, move.rank_after, move.score_after)
        for board in foretold.boards
        for move in board.moves
    )
    assert said == Counter(moved.values()), f"these lines moved: {moved}, but the preview said {foretold}"
    saw("a preview that foretold moves", said)
