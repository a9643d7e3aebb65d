from corehill_arena.protocol.framing import *
