"""What to ask. Give a new request its examples in `reads` or `actions`, or a step in `Visitor`."""

from tests.privacy.planting import JOIN_CODE, NEW_HOLE
from tests.support.golf import solution
from tests.support.servers import PASSWORD, scorer

PLAYERS = ("ada", "eve", "hal", "ben", "house")


class Things:
    """All that the server holds, whether or not anyone is told of it."""

    def __init__(self, rows):
        seasons = {season.id: season for season in rows["seasons"]}
        self.entries = [entry.id for entry in rows["entries"]]
        [ada] = [player.id for player in rows["players"] if player.name == "ada"]
        self.adas_entries = [entry.id for entry in rows["entries"] if entry.player_id == ada]
        self.matches = [match.id for match in rows["matches"]]
        sealed = {entry.id for entry in rows["entries"] if entry.sharing == "sealed" and not entry.task_id}
        self.sealed_duels = sorted({seat.match_id for seat in rows["seats"] if seat.entry_id in sealed})
        self.tournaments = [tournament.name for tournament in rows["tournaments"]]
        self.contests = [contest.name for contest in rows["contests"]]
        self.hills = [season.league for season in seasons.values() if season.format == "hill"]
        self.leagues = sorted({season.league for season in seasons.values()} | {"soon.tle"})
        self.tasks = [{"league": seasons[task.season_id].league, "task": task.name} for task in rows["tasks"]]
        self.tasks.append({"league": "soon.tle", "task": NEW_HOLE["title"].lower()})


def each(name, values, **fixed):
    return [{name: value, **fixed} for value in values]


def reads(things):
    """Requests that change nothing and need no worker, about everything that they can be asked about."""
    leagues, players = each("league", things.leagues), each("player", PLAYERS)
    entries, tournaments = each("entry", things.entries), each("tournament", things.tournaments)
    plain = (
        "ping list_games get_manual get_door get_queue list_tournaments list_contests list_ratings "
        "list_tokens list_drafts list_players find_entries list_set_aside list_actions list_compiling "
        "list_wrong_solutions"
    )
    return {
        **{kind: [{}] for kind in plain.split()},
        "get_site": [{}],
        "get_site_page": each("page", ["rules"]),
        "list_examples": each("game", ["cores", "tle"]),
        "check": [{"game": "tle", "source": solution(), **task} for task in things.tasks],
        "list_leagues": [{}, *each("contest", things.contests)],
        "get_league": leagues,
        "get_titles": [
            {"subjects": [f"{kind}:{name}" for name in names]}
            for kind, names in {
                "league": things.leagues,
                "task": [f"{task['league']}/{task['task']}" for task in things.tasks],
                "contest": things.contests,
                "tournament": things.tournaments,
            }.items()
        ],
        "get_leaderboard": [*leagues, *things.tasks, *(task | {"metric": "steps"} for task in things.tasks)],
        "get_matrix": [*each("league", things.hills), *each("league", things.hills, entries=things.entries)],
        "list_members": each("league", things.hills),
        "get_matrix_block": each("league", things.hills, rows=things.entries, columns=things.entries),
        "get_rivals": entries,
        "get_files": [{"entries": things.entries}],
        "get_author": each("name", PLAYERS),
        "get_challenge_history": each("league", things.hills),
        "list_history": [{}, *each("league", things.hills)],
        "get_hall_of_fame": [{}, *each("league", things.hills)],
        "list_tasks": [{}, *leagues],
        "get_task": things.tasks,
        "list_entries": [{"limit": 200}, *leagues, *players],
        "get_entry": entries,
        "list_matches": [{}, *leagues, *players, *tournaments, *entries],
        "get_match": each("match", things.matches),
        "get_tournament": tournaments,
        "list_pairings": tournaments,
        "get_contest": [*each("contest", things.contests), *each("contest", things.contests, live=True)],
        "get_written_hole": [{"contest": "soon", "hole": f"soon.tle/{NEW_HOLE['title'].lower()}"}],
        "get_clip": [
            *each("match", things.matches, format="png"),
            *each("match", things.sealed_duels[:1], format="html"),
        ],
        "get_profile": [*players, {"player": "ada", "rival": "eve"}],
        "list_news": [{}, *players],
        "get_draft": each("revision", [None, 1], key="hers"),
    }


def analyses(things):
    """Requests that play a match again to look inside it."""
    against = each("opponents", [[entry] for entry in things.entries], league="tiny", source=scorer(1))
    return {
        "explain_match": each("match", things.matches),
        "explain": against,
        "debug": [
            *(fields | {"seat": 1} for fields in against),
            *(task | {"source": solution()} for task in things.tasks),
        ],
    }


def actions(things, role, reset_key):
    """Requests that change something. Those that could rightly let a secret out are made to be refused."""
    adas = each("entry", [] if role == "author" else things.adas_entries)
    program = {"source": scorer(3, role), "key": f"key-{role}"}
    draft = {"key": "hers", "league": "tiny", "name": "Mine", "source": "NOP"}
    ada, hal = {"player": "ada"}, {"player": "hal"}
    return {
        "register": [{"name": "ada", "password": PASSWORD}],
        "log_in": [{"name": "ada", "password": "a wrong one"}],
        "change_password": [{"old": "a wrong one", "new": PASSWORD}],
        "delete_account": [{"password": "a wrong one"}],
        "get_reset_link": [{"key": reset_key}],
        "use_reset_link": [{"key": "a wrong one", "password": PASSWORD}],
        "make_recovery_codes": [{"password": "a wrong one"}],
        "get_recovery_status": [{}],
        "use_recovery_code": [{"name": "ada", "code": "a wrong one", "password": PASSWORD}],
        "revoke_token": [{"token_id": 999}],
        "claim_host": [{"key": "a wrong one"}],
        "subscribe": [{"topic": "contests"}],
        "unsubscribe": [{"topic": "contests"}],
        "submit": [{"league": "tiny", **program}, {"league": "soon.tle", "task": "show", **program}],
        "retire": adas,
        "open_source": adas,
        "play_friendly": each("entries", [[entry, entry] for entry in things.entries], league="tiny"),
        "save_passes": [{"tasks": things.tasks}],
        "save_draft": [draft],
        "delete_draft": [{"key": "another"}],
        "mark_news_read": [{"through": 1}],
        "create_tournament": [{"name": "cup", "league": "private", "format": "swiss"}],
        "enter_tournament": [{"tournament": "cup", **program, "key": f"cup-{role}"}],
        "withdraw_from_tournament": [{"tournament": "called-off"}],
        "start_tournament": [{"tournament": "called-off"}],
        "cancel_tournament": [{"tournament": "called-off"}],
        "next_round": [{"tournament": "show", "after": 0}],
        "set_pace": [{"tournament": "show", "led_by": "organiser"}],
        "set_registration": [{"registration": "code", "join_code": JOIN_CODE}],
        "reset_password": [hal | {"password": PASSWORD}],
        "make_reset_link": [hal],
        "set_approval": [{"required": False}],
        "approve_player": [ada],
        "rename_player": [ada | {"name": "eve"}],
        "ban_player": [hal],
        "unban_player": [hal],
        "delete_player": [hal],
        "hide_entry": [{"entry": 999}],
        "remove_entry": [{"entry": 999}],
        "disqualify_entry": [{"entry": 999}],
        "preview_disqualification": [{"entry": 999}, hal],
        "retry_matches": [{}],
        "reload": [{"dry_run": True}],
        "carry_over": [{"league": "night.hill"}],
        "start_season": [{"league": "night.hill"}],
        "save_contest": [{"contest": "night", "plan": {"title": "Night", "seconds": 3600}}],
        "write_hole": [{"contest": "night", "solution": solution(), **NEW_HOLE, "title": "Another"}],
        "drop_hole": [{"contest": "soon", "league": "soon.tle", "task": "another"}],
        "run_contest": [{"contest": "night", "action": "open_sources"}],
        "extend_contest": [{"contest": "night", "ends_at": 0}],
        "delete_contest": [{"contest": "night"}],
    }


def pages(things):
    """The paths of all that has a preview of its own, by route."""
    return {
        "matches/{match}": [f"matches/{one}" for one in things.matches],
        "tournaments/{tournament}": [f"tournaments/{one}" for one in things.tournaments],
        "contests/{contest}": [f"contests/{one}" for one in things.contests],
        "entries/{entry}": [f"entries/{one}" for one in things.entries],
        "leagues/{league}": [f"leagues/{one}" for one in things.leagues],
        "leagues/{league}/tasks/{task}": [
            "leagues/{league}/tasks/{task}".format(**one) for one in things.tasks
        ],
        "players/{player}": [f"players/{one}" for one in PLAYERS],
        "author": ["author?name=ada"],
    }
