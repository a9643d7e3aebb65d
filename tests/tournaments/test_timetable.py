"""A series keeps its time of day. In 2030, Berlin's summer time runs from 31 March to 27 October."""

import time
from types import SimpleNamespace

import pytest
import tzlocal
from sqlalchemy import update
from typer.testing import CliRunner

from corehill_arena.support.diagnostics import InputError
from corehill_server.domain.tournaments import lifecycle, timetable
from corehill_server.start.cli import options
from corehill_server.start.cli.tournaments import app
from corehill_server.store.tournament_models import Tournament

BERLIN = timetable.Clock("Europe/Berlin")


@pytest.fixture
def move_to():
    """Sets this process's time zone."""

    def move_to(zone):
        patch.setenv("TZ", zone)
        time.tzset()
        tzlocal.reload_localzone()

    with pytest.MonkeyPatch.context() as patch:
        yield move_to
    time.tzset()


@pytest.fixture
def create(domain, monkeypatch):
    def create(today, *flags):
        domain.now = BERLIN.fromisoformat(today).timestamp()
        monkeypatch.setattr(options, "time", SimpleNamespace(time=lambda: domain.now))
        words = ["create", "cup", "--league=tiny", f"--data={domain.folder}", *flags]
        return CliRunner().invoke(app, words, catch_exceptions=False).output

    return create


def starts(domain, count):
    """In Berlin, as each edition comes due in turn."""
    found = []
    for _ in range(count):
        domain.now = domain.get("cup").starts_at
        found.append(f"{BERLIN.fromtimestamp(domain.now):%d %H:%M %Z}")
        domain.tick()
    return ", ".join(found)


@pytest.mark.parametrize(
    ("today", "at", "every", "expected"),
    [
        ("2030-03-28", "18:00", "1w", "28 18:00 CET, 04 18:00 CEST, 11 18:00 CEST"),
        ("2030-10-24", "18:00", "1w", "24 18:00 CEST, 31 18:00 CET, 07 18:00 CET"),
        ("2030-03-30", "02:30", "1d", "30 02:30 CET, 31 03:30 CEST, 01 02:30 CEST"),
        ("2030-03-31", "02:30", "1d", "31 03:30 CEST, 01 02:30 CEST, 02 02:30 CEST"),
        ("2030-10-26", "02:30", "1d", "26 02:30 CEST, 27 02:30 CEST, 28 02:30 CET"),
        ("2030-10-27", "01:30", "1h", "27 01:30 CEST, 27 02:30 CEST, 27 02:30 CET"),
        ("2030-03-30", "18:00", "12h", "30 18:00 CET, 31 07:00 CEST, 31 19:00 CEST"),
        ("2030-03-30", "+18h", "1d", "30 18:00 CET, 31 18:00 CEST, 01 18:00 CEST"),
        ("2030-03-28", "17:00Z", "1w", "28 18:00 CET, 04 19:00 CEST, 11 19:00 CEST"),
        ("2030-03-28", "18:00+01:00", "1w", "28 18:00 CET, 04 19:00 CEST, 11 19:00 CEST"),
    ],
)
def test_a_series_keeps_to_its_operator_s_clock(domain, create, move_to, today, at, every, expected):
    move_to("Europe/Berlin")
    create(today, f"--at={at}", f"--every={every}")
    move_to("Asia/Tokyo")
    assert starts(domain, 3) == expected


@pytest.mark.parametrize("at", ["18:00", "17:00Z"])
def test_a_zone_can_be_named(domain, create, move_to, at):
    move_to("UTC")
    said = create("2030-03-28", f"--at={at}", "--every=1w", "--zone=europe/berlin")
    assert "18:00:00 CET, and recurs every 1w, by the clock of Europe/Berlin." in said
    assert starts(domain, 2) == "28 18:00 CET, 04 18:00 CEST"


def test_an_early_start_and_downtime_leave_the_timetable_alone(domain, create):
    create("2030-03-21", "--at=18:00", "--every=1w", "--zone=Europe/Berlin")
    domain.on("cup", lifecycle.cancel, "")
    domain.now = BERLIN.fromisoformat("2030-04-11 18:30").timestamp()
    domain.tick()
    assert (domain.get("cup").name, starts(domain, 1)) == ("cup-3", "18 18:00 CEST")


def test_a_series_without_a_zone_returns_to_its_first_time_by_the_server_s_clock(domain, create, move_to):
    create("2030-03-28", "--at=17:00Z", "--every=1w")
    starts(domain, 1)
    domain.write(lambda change: change.session.execute(update(Tournament).values(zone=None, first_at=None)))
    move_to("Europe/Berlin")
    assert starts(domain, 3) == "04 19:00 CEST, 11 18:00 CEST, 18 18:00 CEST"


def test_an_unknown_zone_is_refused():
    with pytest.raises(InputError, match="Did you mean Europe/Berlin"):
        timetable.zone_named("Europe/Berln")
    for spelling in ("", "../zone", "Europe", "+02:00"):
        with pytest.raises(InputError, match="There is no time zone"):
            timetable.zone_named(spelling)
