"""A request declares its facts once, and everything that lists requests follows from them."""

import pkgutil
from importlib import import_module

import pytest

from corehill import requests
from corehill_arena import protocol
from corehill_arena.protocol.messages import Access, Facts, Request
from corehill_server.edge.handlers import ROUTES, routing
from tools import request_exports

MODULES = [module.name for module in pkgutil.iter_modules(protocol.__path__)]
SERVED = {route.request for route in ROUTES.values()}


def test_every_request_of_the_protocol_has_a_handler_and_a_public_name():
    public = [vars(import_module(f"corehill.arena.protocol.{name}")) for name in MODULES]
    found = {one for names in public for one in names.values() if getattr(one, "__base__", None) is Request}
    assert found == SERVED


def test_the_module_of_requests_is_up_to_date():
    listed = {getattr(requests, name) for name in requests.__all__}
    assert listed == request_exports.exported() > SERVED, "run make generate"


def test_the_facts_name_real_fields():
    for request in SERVED:
        named = {part.strip("{}") for path in request.facts.routes for part in path.split("/") if "{" in part}
        assert named | {request.facts.retry_safe_with} <= {*request.__struct_fields__, None}, request


def test_no_two_requests_share_a_route():
    paths = [path for request in SERVED for path in request.facts.routes]
    assert len(paths) == len(set(paths))


def test_every_request_with_a_password_says_so():
    assert all(one.facts.sends_password for one in SERVED if "password" in one.__struct_fields__)


class Undeclared(Request[None]):
    pass


class Inheriting(requests.Ping):
    pass


class ForHosts(Request[None]):
    facts = Facts(Access.HOST, retry_safe=False)


class Routed(Request[None]):
    facts = Facts(Access.ANYONE, retry_safe=True, routes=["routed"])


@pytest.mark.parametrize(
    ("decorator", "kind", "fix"),
    [
        (routing.command, Undeclared, "Add `facts = "),
        (routing.handles, Inheriting, "Add `facts = "),
        (routing.query, ForHosts, "with `player_query`, `command` or `acts`"),
        (routing.handles, ForHosts, "with `player_query`, `command` or `acts`"),
        (routing.command, Routed, "with `query`, `reads` or `handles`"),
        (routing.handles, Routed, "with `query` or `reads`"),
    ],
)
def test_a_handler_that_would_not_keep_to_the_facts_is_refused(decorator, kind, fix):
    with pytest.raises(TypeError, match=fix):
        decorator(kind)(lambda *_: None)
    assert kind.tag() not in ROUTES
