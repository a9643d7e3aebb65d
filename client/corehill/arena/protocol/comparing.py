from corehill_arena.protocol.comparing import *
