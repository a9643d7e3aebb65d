"""The interface between a machine and everything else.

The scheduler, store, protocol, broadcasts and debugger know only what is in this package.
"""

from corehill_arena.game.assembling import Assembly, Instruction, Language, Topic
from corehill_arena.game.breeding import Breeder, Scope, SourceLine
from corehill_arena.game.competing import LinkedMode, Mode, TaskMode, finished
from corehill_arena.game.culturing import Culturer, Genotypes, Population
from corehill_arena.game.debugging import Cursor, Debugger, Goal, RunOptions, Solo
from corehill_arena.game.explaining import Explainer, Handover, Hit, LineCost, RoundStats
from corehill_arena.game.machine import Command, Game
from corehill_arena.game.matches import Failure, Match, ModeName, Result, Round, Settings, Verdict
from corehill_arena.game.measuring import Measured, Measurer
from corehill_arena.game.viewing import (
    NOBODY,
    Noun,
    Panel,
    Row,
    Run,
    SimpleRun,
    Snapshot,
    Visible,
    Vocabulary,
)

__all__ = [
    "NOBODY",
    "Assembly",
    "Breeder",
    "Command",
    "Culturer",
    "Cursor",
    "Debugger",
    "Explainer",
    "Failure",
    "Game",
    "Genotypes",
    "Goal",
    "Handover",
    "Hit",
    "Instruction",
    "Language",
    "LineCost",
    "LinkedMode",
    "Match",
    "Measured",
    "Measurer",
    "Mode",
    "ModeName",
    "Noun",
    "Panel",
    "Population",
    "Result",
    "Round",
    "RoundStats",
    "Row",
    "Run",
    "RunOptions",
    "Scope",
    "Settings",
    "SimpleRun",
    "Snapshot",
    "Solo",
    "SourceLine",
    "TaskMode",
    "Topic",
    "Verdict",
    "Visible",
    "Vocabulary",
    "finished",
]
