"""Every way to change the server's state is an action of the state machine, or has a reason not to be."""

import typer

from corehill_server.edge.handlers.routing import ROUTES
from corehill_server.start.cli import build_app
from tests.sequences import openings  # noqa: F401 (It imports every action.)
from tests.sequences.world import COVERED

EXEMPT = {
    "it stores nothing": [
        *("compare", "stop_comparing"),
        *("hello", "ping", "check", "trial", "explain", "explain_match", "debug", "subscribe", "unsubscribe"),
        *(
            "watch_channel",
            "watch_match",
            "control",
            "inspect",
            "unwatch",
            "players",
            "log",
            "health",
            "workers",
            "announce",
        ),
    ],
    "it concerns logging in, which no board or secret depends on": [
        *("log_in", "log_out", "resume", "change_password", "reset_password", "reset-password"),
        *("log_out_everywhere", "revoke_token", "set_registration"),
        *("make_reset_link", "reset-link", "use_reset_link", "make_recovery_codes", "use_recovery_code"),
    ],
    "it only decides whether a player who has entered nothing may begin": [
        *("set_approval", "approval", "approve_player", "approve"),
    ],
    "it changes only what its own player reads": [
        *("save_draft", "delete_draft", "save_passes", "mark_news_read"),
    ],
    "it copies or converts the database whole": ["backup", "restore", "move", "migrate"],
    "another action calls the same function of the domain": [
        *("claim_host", "hide-entry", "remove-entry", "disqualify", "unban", "rename-player", "set-aside"),
        *("tournament next", "tournament cancel", "worker"),
    ],
}


def commands(group):
    for name, command in group.commands.items():
        yield from (f"{name} {one}" for one in commands(command)) if hasattr(command, "commands") else [name]


def test_every_request_and_command_that_writes_has_an_action():
    requests = {tag for tag in ROUTES if not tag.startswith(("get_", "list_", "find_"))}
    everything = requests | set(commands(typer.main.get_command(build_app())))
    exempt = {name for names in EXEMPT.values() for name in names}
    assert everything - exempt == COVERED, "Add an `@action` in tests/sequences, or a reason to `EXEMPT`."
    assert exempt <= everything
