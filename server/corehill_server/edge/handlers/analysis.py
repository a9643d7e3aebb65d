"""Explaining a battle, and debugging a program."""

from msgspec import structs

from corehill_arena.protocol.analysis import Debug, DebugView, Explain, ExplainMatch, Explanation
from corehill_arena.protocol.messages import ErrorCode, Refusal
from corehill_arena.support.labels import labels
from corehill_server.domain.leagues import analysis_inputs
from corehill_server.domain.leagues.analysis_inputs import AnalysisInput
from corehill_server.edge.caller import Caller, Peer, abandonable
from corehill_server.edge.handlers.entries import assemble_for
from corehill_server.edge.handlers.routing import handles, read_as, reads
from corehill_server.running import analysis


@reads(ExplainMatch)
@abandonable
async def explain_match(caller: Caller, request: ExplainMatch) -> Explanation:
    services = caller.services
    caller.spend(services.rates.explanations)
    subject = await read_as(caller, analysis_inputs.of_match, request.match, request.seat)
    return await services.explaining.run(
        analysis.explain, await _with_listings(caller, subject), request.round
    )


@handles(Explain)
@abandonable
async def explain(peer: Peer, request: Explain) -> Explanation:
    services = peer.services
    peer.spend(services.rates.explanations)
    if not request.opponents:
        raise Refusal(ErrorCode.BAD_REQUEST, "There is no battle to explain. Name an opponent.")
    program = await assemble_for(peer, request.league, None, request.source, request.name)
    subject = await read_as(
        peer, analysis_inputs.of_program, program, request.league, None, request.opponents, request.seat
    )
    return await services.explaining.run(analysis.explain, await _with_listings(peer, subject), request.round)


@handles(Debug)
@abandonable
async def debug(peer: Peer, request: Debug) -> DebugView:
    services = peer.services
    peer.spend(services.rates.seeks)
    debugging = services.debuggers.find(peer, request)
    if debugging is None:
        program = await assemble_for(peer, request.league, request.task, request.source, "Yours")
        subject = await read_as(
            peer,
            analysis_inputs.of_program,
            program,
            request.league,
            request.task,
            request.opponents,
            request.seat,
        )
        if any(subject.sealed):
            private = labels(subject.seated)[subject.sealed.index(True)]
            raise Refusal(
                ErrorCode.FORBIDDEN,
                f"The debugger would show the code of {private}, which is "
                "private. Debug against a house warrior, or one of your own.",
            )
        debugging = await services.debugging.run(
            analysis.DebugSession, await _with_listings(peer, subject), request
        )
        services.debuggers.keep(peer, debugging)
        if request.move == "on":
            request = structs.replace(request, move="look")
    async with debugging.lock:
        return await services.debugging.run(debugging.move, request)


async def _with_listings(caller: Caller, subject: AnalysisInput) -> AnalysisInput:
    """Each source takes a turn of its own, so that the explainer and the debugger find it assembled."""
    listings = [
        await caller.services.assembling.run(analysis_inputs.listing_of, subject.match, seat, source)
        for seat, source in enumerate(subject.sources)
    ]
    return subject._replace(sources=listings)
