from corehill_arena.protocol.news import *
