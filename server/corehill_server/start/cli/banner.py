"""What `serve` prints once it is listening: commands that work as they stand, in another terminal."""

import shlex
import shutil
import sys
import sysconfig
from pathlib import Path

from corehill_arena.bundled import EXAMPLES
from corehill_arena.protocol.messages import DEFAULT_PORT
from corehill_server.edge.net.listening import authority
from corehill_server.start.app import Started
from corehill_server.support.server_settings import LOOPBACK_FOR


def banner(started: Started) -> str:
    host, secure = LOOPBACK_FOR.get(started.host, started.host), started.certified_names is not None
    names = [name for name in started.certified_names or [] if "*" not in name]
    if names and host not in names:
        host = names[0]
    address = f"{'tls://' if secure else ''}{authority(host, started.port)}"
    url = f"{'https' if secure else 'http'}://{authority(host, started.web_port)}"
    steps = [f'export PATH={shlex.quote(str(folder))}:"$PATH"'] if (folder := _folder_for_path()) else []
    if address != f"127.0.0.1:{DEFAULT_PORT}":
        steps.append(f"export COREHILL_SERVER={shlex.quote(address)}")
    steps.append("corehill register YOUR_NAME")
    if "beginner" in started.leagues:
        challenger = shlex.quote(str(EXAMPLES / "challenger.core"))
        steps += [f"corehill submit {challenger} --league beginner --wait", "corehill leaderboard beginner"]
    else:
        steps.append("corehill leagues")
    steps.append("corehill watch")
    reach = " Other computers can connect too." if started.host in LOOPBACK_FOR else ""
    return "\n".join(
        [
            f"Corehill is listening on {address}, and for browsers on {url}",
            f"Its database is {started.database}.{reach}",
            "",
            "Open that page, or play from another terminal:",
            "",
            *(f"  {step}" for step in steps),
            "",
            "Ctrl-C stops the server.",
            "",
        ]
    )


def _folder_for_path() -> Path | None:
    """Where the client is, unless a new terminal finds it anyway. That one has no environment activated."""
    beside = Path(sys.argv[0]).resolve().parent
    folder = beside if (beside / "corehill").is_file() else Path(sysconfig.get_path("scripts"))
    found = shutil.which("corehill")
    if found is None or Path(found).resolve() != (folder / "corehill").resolve():
        return folder
    in_environment = sys.prefix != sys.base_prefix or (Path(sys.prefix) / "conda-meta").exists()
    return folder if in_environment and Path(found).parent.resolve() == folder.resolve() else None
