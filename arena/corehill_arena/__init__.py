"""What both sides share: the machines, the protocol and the mathematics of rankings."""

from corehill_arena.support.moved import redirect

redirect(
    {
        "corehill_arena.assembling": ["corehill_arena.toolkit.assembling"],
        "corehill_arena.diagnostics": ["corehill_arena.support.diagnostics"],
        "corehill_arena.protocol.desk": [
            "corehill_arena.protocol.drafts",
            "corehill_arena.protocol.manual",
            "corehill_arena.protocol.news",
        ],
        "corehill_arena.protocol.studies": ["corehill_arena.protocol.analysis"],
    }
)
