"""What `serve` prints once it is listening: commands that work as they stand, in another terminal."""

import shlex
import shutil
import sys
import sysconfig
from pathlib import Path

from corehill_arena.competition.hills.newcomers import ListedHill, hills_for_newcomers
from corehill_arena.competition.league_files import League, LeagueFile
from corehill_arena.game.assemblies import assembly_of
from corehill_arena.game.registry import game_named
from corehill_arena.protocol.messages import DEFAULT_PORT
from corehill_arena.support.bundled import EXAMPLES
from corehill_arena.support.source import read_source
from corehill_server.start.app import Started
from corehill_server.support import joining
from corehill_server.support.server_settings import LOOPBACK_FOR


def banner(started: Started) -> str:
    secure, url = started.certified_names is not None, _own_url(started)
    name = joining.certified_name(started.host, started.certified_names)
    address = f"{'tls://' if secure else ''}{joining.authority(name, started.port)}"
    steps = [f'export PATH={shlex.quote(str(folder))}:"$PATH"'] if (folder := _folder_for_path()) else []
    if address != f"127.0.0.1:{DEFAULT_PORT}":
        steps.append(f"export COREHILL_SERVER={shlex.quote(address)}")
    code = started.join_code if started.registration == "code" else None
    steps.append(f"corehill register YOUR_NAME{f' --join-code {shlex.quote(code)}' if code else ''}")
    steps += _first_challenge(started.leagues)
    steps.append("corehill watch")
    reach = " Other computers can connect too." if {started.host, started.web_host} & {*LOOPBACK_FOR} else ""
    return "\n".join(
        [
            f"Corehill is listening on {address}, and for browsers on {url}",
            f"Its database is {started.database}.{reach}",
            "",
            "Open that page, or play from another terminal:",
            "",
            *(f"  {step}" for step in steps),
            "",
            *_invitation(started, code),
            "Ctrl-C stops the server.",
            "",
        ]
    )


def host_link(started: Started) -> str | None:
    return started.host_key and f"{started.addresses.public or _own_url(started)}/host?key={started.host_key}"


def _first_challenge(leagues: list[League]) -> list[str]:
    hills = {league.name: league.file for league in leagues if league.file.format.has_hill}
    if not hills:
        return ["corehill leagues"]
    name = hills_for_newcomers([ListedHill(name, file.game, file.hill) for name, file in hills.items()])[0]
    board = f"corehill leaderboard {name}"
    if challenger := _example_challenger(hills[name]):
        return [f"corehill submit {shlex.quote(str(challenger))} --league {name} --wait", board]
    return ["corehill leagues", board]


def _example_challenger(file: LeagueFile) -> Path | None:
    """The bundled first warrior of the hill's machine, if there is one and the hill would accept it."""
    game = game_named(file.game)
    for path in EXAMPLES.rglob(f"challenger{game.extensions[0]}"):
        assembly = assembly_of(game, read_source(path), file.settings)
        if assembly.ok and (file.hill.max_size is None or assembly.size <= file.hill.max_size):
            return path
    return None


def _invitation(started: Started, code: str | None) -> list[str]:
    lines = []
    if started.registration == "closed":
        lines += ["Registration is closed.", ""]
    elif address := started.addresses.public or started.addresses.local:
        with_code = f", with the code {code}" if code else ""
        lines += [
            f"Players join at {address}{with_code}",
            joining.qr_text(joining.link(address, code)),
            f"Their `corehill` command takes the same address: export COREHILL_SERVER={shlex.quote(address)}",
            "",
        ]
    if link := host_link(started):
        lines += [
            "To run this server from a browser, open this link. It works once, so keep it to yourself:",
            link,
            "",
        ]
    return lines


def _own_url(started: Started) -> str:
    return joining.own_url(started.web_host or started.host, started.web_port, started.certified_names)


def _folder_for_path() -> Path | None:
    """Where the client is, unless a new terminal finds it anyway. That one has no environment activated."""
    beside = Path(sys.argv[0]).resolve().parent
    folder = beside if (beside / "corehill").is_file() else Path(sysconfig.get_path("scripts"))
    found = shutil.which("corehill")
    if found is None or Path(found).resolve() != (folder / "corehill").resolve():
        return folder
    in_environment = sys.prefix != sys.base_prefix or (Path(sys.prefix) / "conda-meta").exists()
    return folder if in_environment and Path(found).parent.resolve() == folder.resolve() else None
