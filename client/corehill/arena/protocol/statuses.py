from corehill_arena.protocol.statuses import *
