"""The routes of the web port."""

from twisted.web.resource import Resource
from twisted.web.server import Site

from corehill.server.services import Services


def make_site(services: Services) -> Site:
    return Site(Resource())
