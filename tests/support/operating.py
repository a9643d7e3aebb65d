"""What an operator does in these tests: run commands, and read the web port."""

import io
import json
import sys
import urllib.error
import urllib.request
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest import mock

from prometheus_client.parser import text_string_to_metric_families

from corehill_server.start.cli import main
from tests.support.servers import PATIENCE, wait_until


class Ran(NamedTuple):
    code: int
    out: str
    err: str


def run(*arguments, stdin=b""):
    """`corehill-server`, in this process, which saves its start-up time. It cannot serve or work."""
    out, err = io.StringIO(), io.StringIO()
    piped = mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
    with redirect_stdout(out), redirect_stderr(err), piped:
        try:
            main([str(argument) for argument in arguments])
        except SystemExit as ending:
            return Ran(ending.code, out.getvalue(), err.getvalue())
    raise AssertionError("the command did not exit")


def done(*arguments, **options):
    ran = run(*arguments, **options)
    assert ran.code == 0, ran.err
    return ran.out


def refusal(*arguments, **options):
    """The one line with which the command refuses."""
    ran = run(*arguments, **options)
    assert (ran.code, ran.out, ran.err.count("\n")) == (1, "", 1), ran
    return ran.err


def on(server):
    return [f"--data={server.data}", f"--database={server.database_url}"]


def fetch(url, headers=None, context=None):
    opener = urllib.request.build_opener(
        urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=context)
    )
    try:
        response = opener.open(urllib.request.Request(url, headers=headers or {}), timeout=PATIENCE)
    except urllib.error.HTTPError as error:
        response = error
    with response:
        return response.status, response.read().decode()


def health(server):
    status, body = fetch(f"{server.url}/healthz")
    return status, json.loads(body)


def metric(server, name, **labels):
    """The sum of the samples that have these labels."""
    families = text_string_to_metric_families(fetch(f"{server.url}/metrics")[1])
    return sum(
        sample.value
        for family in families
        for sample in family.samples
        if sample.name == f"corehill_{name}" and labels.items() <= sample.labels.items()
    )


def wait_for_workers(server, count):
    wait_until(lambda: health(server)[1]["workers"] == count)


def sql(store, statement):
    with store.writing(0) as change:
        change.session.connection().exec_driver_sql(statement)
