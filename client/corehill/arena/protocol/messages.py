from corehill_arena.protocol.messages import *
