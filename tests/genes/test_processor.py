import random

import pytest

from corehill_arena.machines.genes import genome
from corehill_arena.machines.genes.biology import MAX_GENE_WORDS, MAX_GENES, MAX_PROCESSORS, TURN_STEPS
from corehill_arena.machines.genes.lone import LoneCell
from corehill_arena.machines.genes.words import INSTRUCTIONS, TRUE, nearest_instruction
from tests.genes import model
from tests.genes.cultures import PAD, CellView, alone, code_of, dish, scripts

WORDS = {one.mnemonic: one.word for one in INSTRUCTIONS}


def outcome(source, steps=None):
    report = alone(source, steps or len(source.split()))
    return report["stack"], report["failures"]


def after(source, steps):
    cell = LoneCell(code_of(source), steps, None)
    cell.step(steps)
    return CellView(cell, 0)


@pytest.mark.parametrize(
    ("source", "stack"),
    [
        ("3 4 Add", [7]),
        ("4 3 Sub", [1]),
        ("65535 65537 Mul", [TRUE]),
        ("7 2 Div", [3]),
        ("0 Not 2 Div", [TRUE // 2]),
        ("5 Dup", [5, 5]),
        ("5 6 Drop", [5]),
        ("5 6 Swap", [6, 5]),
        ("5 6 Over", [5, 6, 5]),
        ("5 6 7 Rot", [6, 7, 5]),
        ("2 2 Eq 2 3 Eq", [TRUE, 0]),
        ("2 2 Ne 2 3 Ne", [0, TRUE]),
        ("3 2 Gt 2 2 Gt 0 Not 1 Gt", [TRUE, 0, TRUE]),
        ("2 3 Lt 2 2 Lt", [TRUE, 0]),
        ("1 2 And 1 0 And", [TRUE, 0]),
        ("0 2 Or 0 0 Or", [TRUE, 0]),
        ("0 Not 9 Not", [TRUE, 0]),
        ("0xFFFFFF 0x03000000 0xFFFFFFFF", [0xFFFFFF]),
        ("0 9 JF 1 0 JF 0 9 JB 1 0 JB", []),
        ("3 4 0x01000101", [7]),
        ("4 3 0x01000108", [7]),
        ("4 3 0x01000109", [1]),
    ],
)
def test_words_that_work(source, stack):
    assert outcome(source) == (stack, 0)


@pytest.mark.parametrize(
    ("source", "stack"),
    [
        ("9 0 Not 1 Add", [9]),
        ("9 3 4 Sub", [9]),
        ("9 65536 65536 Mul", [9]),
        ("9 0 Not Dup Mul", [9]),
        ("9 1 0 Div", [9]),
        ("9 1 1 JF 66", [9, 66]),
        ("9 1 4 JB", [9]),
        ("9 0 Call", [9]),
        ("9 16 0 GeneRead", [9]),
        ("9 0 Lookup 5 GeneRead", [9]),
        ("9 7 7 GeneWrite", [9]),
        ("9 7 GeneComplete", [9]),
        ("9 7 GeneDestroy", [9]),
        ("9 7 0 ProcCreate", [9]),
        ("9 0 Lookup 5 ProcCreate", [9]),
        ("9 1 GeneCreate Call", [9]),
        ("9 1 GeneCreate 0 ProcCreate", [9]),
        ("9 1 GeneCreate Dup GeneComplete 5 GeneWrite", [9]),
        ("9 1 GeneCreate Dup GeneDestroy 0 GeneRead", [9]),
    ],
)
def test_a_failure_keeps_what_it_popped_and_pushes_nothing(source, stack):
    assert outcome(source) == (stack, 1)


@pytest.mark.parametrize("one", [one for one in INSTRUCTIONS if one.operands], ids=lambda one: one.mnemonic)
def test_too_few_values_empty_the_stack(one):
    assert outcome("1 " * (len(one.operands) - 1) + one.mnemonic) == ([], 1)


def test_jumps_count_as_the_rules_say():
    assert outcome("1 1 JF 66 77", 4) == ([77], 0)
    assert outcome("88 1 3 JB", 5) == ([88, 88], 0)


def test_a_full_stack_loses_its_bottom_half():
    assert outcome(" ".join(map(str, range(65)))) == (list(range(32, 65)), 1)
    run = dish("gene main\n1 2 3 4 5 ProcDestroy", stack_limit=4)
    run.step(1)
    first = run.world.dish["first"]
    assert (first["stack"][: first["depth"]].tolist(), first["failures"]) == ([3, 4, 5], 1)


def test_a_full_call_stack_loses_its_bottom_half():
    cell = after("gene main\nmain()", 65)
    assert (cell.record["processors"][0]["call_depth"], cell.failures) == (33, 1)


def test_calls_return_and_a_last_call_ends_its_caller_too():
    source = "gene main\n1 twice() 100 Lookup Call\ngene twice\n200 inner()\ngene inner\n101"
    assert outcome(source, 10) == ([1, 200, 101, 101, 1], 0)


def test_a_caller_that_is_gone_fails_and_the_next_is_tried():
    source = "gene main\n1 middle() 2\ngene middle\n100 last() 3\ngene last\n200 middle Lookup GeneDestroy"
    assert outcome(source, 9) == ([1, 100, 200, 2], 1)


def test_lookup_gives_the_nearest_gene_and_the_oldest_on_a_tie():
    source = "gene main\n0x0F Lookup 1 GeneRead 0x10 Lookup 1 GeneRead\ngene a\n0x12 5\ngene b\n0x10 6"
    assert outcome(source, 8)[0] == [WORDS["Lookup"], 6]
    assert outcome("gene main\n0xF00000 0x11 Lookup 1 GeneRead\ngene a\n0x12 5\ngene b\n0x10 6", 5)[0][1] == 5


def test_age_and_not_slot_breaks_a_tie():
    source = "0xF00000 Drop 9 GeneCreate 7 GeneCreate Swap GeneDestroy 7 GeneCreate Drop 7 Lookup Eq"
    assert outcome(source) == ([TRUE], 0)


def test_a_new_gene_can_be_written_read_completed_and_called():
    source = "gene main\n50 GeneCreate Dup 60 GeneWrite Dup 1 GeneRead Swap Dup GeneComplete Call 70"
    assert outcome(source.replace("\n", "\n0xF00000 Drop "), 17) == ([60, 50, 60, 70], 0)


def test_a_gene_from_source_can_grow_while_it_runs():
    assert outcome("0 Lookup 42 GeneWrite", 5) == ([42], 0)


def test_genes_words_and_processors_are_bounded():
    genes = after("gene main\n1 GeneCreate Drop", 3 * MAX_GENES)
    assert (len(genes.genes), genes.failures) == (MAX_GENES, 2)
    words = after("gene main\n1 GeneCreate more: Dup 1 GeneWrite 1 more JB", 2 + 6 * MAX_GENE_WORDS)
    assert (len(words.genes[1]), words.failures) == (MAX_GENE_WORDS, 1)
    processors = after("gene main\n0 Lookup 0 ProcCreate", 4 * MAX_PROCESSORS)
    assert (processors.processors, processors.failures) == (MAX_PROCESSORS, 1)


def test_processors_take_turns_and_a_new_one_waits_for_a_whole_turn():
    other = "gene other\n0xF00000 task 7 Output ProcDestroy"
    source = f"gene main\n1 other Lookup Swap ProcCreate {PAD * 100}\n{other}"
    assert alone(source, 5 + TURN_STEPS + 2)["output"] == []
    assert alone(source, 5 + TURN_STEPS + 3)["output"] == [7]
    assert after(source, 5 + TURN_STEPS + 4).processors == 1


@pytest.mark.parametrize("ending", ["ProcDestroy", "0 Lookup GeneDestroy"])
def test_the_first_processor_is_still_reported_when_it_has_ended(ending):
    report = alone(f"5 6 {ending} 7", 100)
    assert (report["stack"], report["status"]) == ([5, 6], "no processors")


def test_an_id_from_another_cell_is_a_failure():
    run = scripts("east main Lookup Output", "west Input Dup 0 GeneRead")
    stranger = CellView(run, 7)
    assert (stranger.stack, stranger.failures) == ([CellView(run).record["gene_ids"][0]], 1)


def test_instructions_are_in_order_of_their_points():
    points = [one.point for one in INSTRUCTIONS]
    assert points == sorted(set(points))


def test_any_instruction_word_means_the_nearest_instruction():
    draw = random.Random(1)
    near = [one.word ^ 1 << bit for one in INSTRUCTIONS for bit in range(24)]
    words = near + [1 << 24 | draw.getrandbits(24) for _ in range(1000)]
    for start in range(0, len(words), MAX_GENE_WORDS):
        gene = words[start : start + MAX_GENE_WORDS]
        ops = LoneCell(genome.encode([gene]), 0, None).cell["genes"][0]["ops"][: len(gene)]
        assert ops.tolist() == [nearest_instruction(word).op for word in gene]


def random_gene(draw):
    words = []
    for _ in range(draw.randint(1, 25)):
        kind, small = draw.random(), draw.randrange(6)
        if kind < 0.35:
            words.append(draw.choice([small, small, draw.getrandbits(24), draw.getrandbits(32) | 1 << 26]))
        elif kind < 0.4:
            words.append(2 << 24 | draw.choice([small, draw.getrandbits(24)]))
        elif kind < 0.55:
            uses = [[WORDS["Call"]], [WORDS["GeneDestroy"]], [WORDS["GeneComplete"]]]
            uses += [[small, WORDS[name]] for name in ("GeneRead", "GeneWrite", "ProcCreate", "ProcCreate")]
            words += [draw.choice([small, draw.getrandbits(24)]), WORDS["Lookup"], *draw.choice(uses)]
        else:
            name = draw.choice(model.MODELLED)
            words.append(WORDS["Dup" if name == "ProcDestroy" and small else name] ^ draw.randrange(8))
    return words


@pytest.mark.parametrize("seed", range(150))
def test_the_machine_agrees_with_a_plain_model(seed):
    draw = random.Random(seed)
    genes = [random_gene(draw) for _ in range(draw.randint(1, 4))]
    limit = draw.choice([4, 5, 64])
    plain, machine = model.Cell(genes, limit), LoneCell(genome.encode(genes), 10**6, None)
    machine.world.dish["stack_limit"] = limit
    for _ in range(12):
        steps = draw.randint(1, 70)
        machine.step(steps)
        for _ in range(steps):
            plain.step()
        assert machine.first_processor() == {"stack": plain.first.stack, "failures": plain.first.failures}
        assert CellView(machine, 0).genes == [tuple(gene.words) for gene in plain.genes]
        processors = machine.cell["processors"][: machine.cell["processor_count"]]
        assert [
            (one["pc"], one["stack"][: one["depth"]].tolist(), one["failures"]) for one in processors
        ] == [(one.pc, one.stack, one.failures) for one in plain.queue]
