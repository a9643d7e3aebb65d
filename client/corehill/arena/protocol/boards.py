from corehill_arena.protocol.boards import *
