"""A contest's results for a spreadsheet, at `/results/NAME.csv`. A host can add `?live=true`."""

import csv
import io
from typing import Any

from corehill_arena.competition import contest_ranking
from corehill_arena.protocol.contests import Contest
from corehill_arena.support.text import spreadsheet_text
from corehill_server.edge.handlers import answer, parse_request
from corehill_server.edge.web.api import Api


class Results(Api):
    async def _answer(self, http: Any) -> Any:
        name = b"/".join(http.postpath).decode(errors="replace").removesuffix(".csv")
        live = http.args.get(b"live", [b"false"])[-1].decode(errors="replace")
        caller = self._caller(http)
        request = parse_request({"type": "get_contest", "contest": name, "live": live}, strict=False)
        await self._log_in(caller, http)
        return await answer(caller, request)

    def _encode(self, http: Any, result: Any) -> tuple[str, bytes]:
        if not isinstance(result, Contest):
            return super()._encode(http, result)
        written = io.StringIO()
        csv.writer(written).writerows(
            [spreadsheet_text(cell) if isinstance(cell, str) else cell for cell in row]
            for row in contest_ranking.table(result)
        )
        http.setHeader("Content-Disposition", f'attachment; filename="{_file_stem(result)}.csv"')
        return "text/csv; charset=utf-8", written.getvalue().encode()


def _file_stem(contest: Contest) -> str:
    if contest.frozen_at is None:
        return contest.name
    return f"{contest.name}-{'live' if contest.live else 'frozen'}"
