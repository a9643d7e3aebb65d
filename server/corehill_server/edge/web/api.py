"""The read-only JSON API. A route is a protocol request, so it shares its privacy rules and limits."""

import math
from typing import Any
from urllib.parse import urlencode

import msgspec
from twisted.web.resource import Resource
from twisted.web.server import NOT_DONE_YET

from corehill_arena.protocol.messages import ErrorCode, Refusal, Request
from corehill_arena.support.contact import with_contact
from corehill_server.domain import accounts
from corehill_server.edge.caller import Caller
from corehill_server.edge.handlers import ROUTES, answer, parse_request
from corehill_server.edge.services import Services
from corehill_server.edge.web.http import client_of, header, named_parts
from corehill_server.edge.web.origins import Proxies
from corehill_server.store.threaded import OUTAGES
from corehill_server.support.threads import in_background

API = {path: route.request for route in ROUTES.values() for path in route.request.facts.routes}

_NOT_IN_URLS = ("id", "trial", "among", "entries")
_STATUSES: dict[str, int] = {
    ErrorCode.LOGIN_REQUIRED: 401,
    ErrorCode.FORBIDDEN: 403,
    ErrorCode.NOT_FOUND: 404,
    ErrorCode.CONFLICT: 409,
    ErrorCode.LIMIT: 429,
    ErrorCode.INTERNAL: 500,
    ErrorCode.UNAVAILABLE: 503,
}
_HEADERS = {
    "Cache-Control": "no-store",
    # There are no cookies, so another site's page can read only what anyone can.
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Expose-Headers": "Link, Retry-After",
}


class Api(Resource):
    isLeaf = True

    def __init__(self, services: Services, proxies: Proxies) -> None:
        super().__init__()  # type: ignore[no-untyped-call]
        self._services = services
        self._proxies = proxies

    def render_GET(self, http: Any) -> int:
        gone: list[object] = []
        http.notifyFinish().addErrback(gone.append)

        async def respond() -> None:
            try:
                result = await self._answer(http)
            except Refusal as refusal:
                result = _refused(http, refusal, self._services.site.contact)
            if not gone:
                for name, value in _HEADERS.items():
                    http.setHeader(name, value)
                kind, body = self._encode(http, result)
                http.setHeader("Content-Type", kind)
                if http.code != 304:
                    http.setHeader("Content-Length", str(len(body)))
                http.write(body)
                http.finish()

        in_background(respond())
        return NOT_DONE_YET

    render_HEAD = render_GET

    def _encode(self, http: Any, result: Any) -> tuple[str, bytes]:
        return "application/json", msgspec.json.encode(result)

    def _caller(self, http: Any) -> Caller:
        caller = Caller(self._services, client_of(http, self._proxies))
        caller.count_request()
        http.notifyFinish().addErrback(lambda _: caller.leave())
        return caller

    async def _answer(self, http: Any) -> Any:
        caller = self._caller(http)
        path = [_text(part) for part in http.postpath if part]
        if not path:
            return {f"/api/{route}": _describe(route, kind) for route, kind in API.items()}
        query = {_text(key): _text(values[-1]) for key, values in http.args.items()}
        request = _request_for(path, query)
        await self._log_in(caller, http)
        result = await answer(caller, request)
        if following := _next_page(request, result):
            http.setHeader("Link", f'<?{urlencode(query | following)}>; rel="next"')
        return result

    async def _log_in(self, caller: Caller, http: Any) -> None:
        """A wrong token is refused, rather than quietly given a guest's view."""
        scheme, _, token = (header(http, "Authorization") or "").partition(" ")
        if scheme.lower() != "bearer":  # Any other scheme is meant for a proxy in front.
            return
        caller.token_digest = accounts.token_digest(token.strip())
        try:
            caller.player_name = (await self._services.store.read(accounts.actor, caller.token_digest)).name
        except OUTAGES as error:
            message = "The server cannot use its database just now. Try again shortly."
            raise Refusal(ErrorCode.UNAVAILABLE, message, retry_after=1) from error


def _text(part: bytes) -> str:
    return part.decode(errors="replace")


def _request_for(path: list[str], query: dict[str, str]) -> Request[Any]:
    for route, kind in API.items():
        if (named := named_parts(route, path)) is not None:
            return parse_request(query | named | {"type": kind.tag()}, strict=False)
    raise Refusal(ErrorCode.NOT_FOUND, "There is no such route. GET /api lists them.")


def _describe(route: str, kind: type[Request[Any]]) -> dict[str, Any]:
    free = [
        name for name in kind.__struct_fields__ if name not in _NOT_IN_URLS and f"{{{name}}}" not in route
    ]
    return {"summary": (kind.__doc__ or "").partition("\n")[0], "parameters": free}


def _next_page(request: Any, result: Any) -> dict[str, int] | None:
    """Boards are paged by offset, pairings by revision, and lists that grow at the front by id."""
    if not isinstance(result, list) or len(result) != getattr(request, "limit", None):
        return None
    if hasattr(request, "offset"):
        return {"offset": request.offset + len(result)}
    return {"since": result[-1].revision} if hasattr(request, "since") else {"before": result[-1].id}


def _refused(http: Any, refusal: Refusal, contact: str) -> dict[str, str]:
    http.setResponseCode(_STATUSES.get(refusal.code, 400))
    if refusal.retry_after is not None:
        http.setHeader("Retry-After", str(math.ceil(refusal.retry_after)))
    if refusal.code == ErrorCode.LOGIN_REQUIRED:
        http.setHeader("WWW-Authenticate", "Bearer")
    return {"code": refusal.code, "message": with_contact(refusal.message, contact)}
