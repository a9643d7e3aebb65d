"""nginx on loopback, which takes TLS off a server as the manual describes."""

import re
import socket
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from corehill_arena.support.bundled import DOCS
from tests.support.servers import wait_until

_CONFIG = """
daemon off;
pid nginx.pid;
worker_rlimit_nofile {files};
events {{ worker_connections {files}; }}
http {{
    access_log off;
    {temporary}
    server {{
        listen 127.0.0.1:{port} ssl;
        ssl_certificate chain.pem;
        ssl_certificate_key key.pem;
        {location}
    }}
}}
"""
_TEMPORARY = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


@contextmanager
def proxying(folder: Path, web_port: int, connections: int) -> Iterator[int]:
    """Gives its port. `folder` holds `chain.pem` and `key.pem`."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    [location] = re.findall(r"```nginx\n(.*?)```", (DOCS / "hosts" / "operating.md").read_text(), re.DOTALL)
    (folder / "nginx.conf").write_text(
        _CONFIG.format(
            files=2 * connections + 100,
            temporary=" ".join(f"{kind}_temp_path temporary;" for kind in _TEMPORARY),
            port=port,
            location=location.replace(":7451", f":{web_port}"),
        )
    )
    with subprocess.Popen(["nginx", "-p", folder, "-c", "nginx.conf", "-e", "stderr"]) as process:
        try:
            wait_until(lambda: (folder / "nginx.pid").exists() or process.poll() is not None)
            assert process.poll() is None, "nginx did not start"
            yield port
        finally:
            process.terminate()
