from corehill_arena.protocol.manual import *
