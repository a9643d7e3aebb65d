from corehill_arena.protocol.requests import *
