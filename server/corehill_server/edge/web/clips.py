"""A stored match as a file, at `/clips/MATCH.gif`, `.png` or `.html`. Its rounds count from 1."""

from typing import Any

from msgspec import structs

from corehill_arena.protocol.clips import MEDIA_TYPES, Clip, GetClip
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_server.edge.handlers import answer, parse_request
from corehill_server.edge.web.api import Api


class Clips(Api):
    async def _answer(self, http: Any) -> Any:
        caller = self._caller(http)
        match, _, form = b"/".join(http.postpath).decode(errors="replace").partition(".")
        if form not in MEDIA_TYPES:
            raise Refusal(ErrorCode.NOT_FOUND, "There is no such clip. End its name in .gif, .png or .html.")
        query = {
            name: http.args[name.encode()][-1].decode(errors="replace")
            for name in ("round", "tick")
            if name.encode() in http.args
        }
        request = parse_request(query | {"type": GetClip.tag(), "match": match, "format": form}, strict=False)
        assert isinstance(request, GetClip)
        if request.round == 0:
            raise Refusal(ErrorCode.BAD_REQUEST, "There is no round 0. In this address, count from 1.")
        clip = await answer(caller, structs.replace(request, round=request.round and request.round - 1))
        # A page is for saving: none but the site's own runs on its origin.
        handling, name = "attachment" if form == "html" else "inline", f"match-{request.match}.{form}"
        http.setHeader("Content-Disposition", f'{handling}; filename="{name}"')
        return clip

    def _encode(self, http: Any, result: Any) -> tuple[str, bytes]:
        if not isinstance(result, Clip):
            return super()._encode(http, result)
        return MEDIA_TYPES[result.format], result.data
