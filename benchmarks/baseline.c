/* The speed baseline: Core Society as docs/cores-rules.md tells it, one step at a time, in straight C.
 * It is also a second opinion on results. It has no RND or IFR. */
#include <stdint.h>

enum { NOBODY = 255, REFUND_LIMIT = 16, STRONGEST_HIT = 15, NO_RESULT = -1, NEEDS_RANDOM = -1 };
enum { UP, RIGHT, DOWN, LEFT, SELF };

/* one word    gggg ooo f aaaaaaaa    g: group, o: opcode, f: FLAG, a: first operand
 * two words   gggg oo m f aaaaaaaa   m: FROM_MEMORY */
enum { BYTE = 0xFF, WORD = 0xFFFF, FLAG = 0x100, FROM_MEMORY = 0x200, OPCODE = 0xFE00, WIDE_OPCODE = 0xFC00 };
enum { TEST_GROUP = 0x6, TARGET_GROUP = 0xA, ENERGY_GROUP = 0xB, SCORE_GROUP = 0xC };
enum { WIDE_GROUPS = 1 << 2 | 1 << 3 | 1 << 4 | 1 << 5 | 1 << 7 };

enum {
    INC = 0x1000, DEC = 0x1200, NOT = 0x1400, RND = 0x1600, SQT = 0x1800,
    SET = 0x2000, RDW = 0x2400, STW = 0x2800,
    ADD = 0x3000, SUB = 0x3400, MUL = 0x3800, DIV = 0x3C00,
    MOD = 0x4000, MAX = 0x4400, MIN = 0x4800,
    AND = 0x5000, IOR = 0x5400, XOR = 0x5800,
    IFZ = 0x6000, IFS = 0x6200, IFR = 0x6400,
    IFE = 0x7000, IFN = 0x7400, IFG = 0x7800, IFL = 0x7C00,
    JMP = 0x8000, NXT = 0x8200, SIP = 0x8400,
    QIP = 0x9000, QUE = 0x9200, QSE = 0x9400, QCE = 0x9600, QTC = 0x9800,
    RSV = 0xB000, ISE = 0xB200, DSE = 0xB400, BST = 0xB600, WKN = 0xB800,
    ISC = 0xC000, DSC = 0xC200,
};

typedef struct {
    uint16_t words[256];
    uint8_t ip, target, energy, shield, charge, refunds;
    uint8_t owners[256];
} Core;

static uint8_t saturate(int value) { return value < 0 ? 0 : value > BYTE ? BYTE : value; }

static int group_of(uint16_t word) { return word >> 12; }

static int is_wide(uint16_t word) { return WIDE_GROUPS >> group_of(word) & 1; }

static int richest(const Core *grid, int cells) {
    int at = 0;
    for (int other = 1; other < cells; other++)
        if (grid[other].energy > grid[at].energy) at = other;
    return at;
}

static int neighbour(int at, int direction, int width, int height) {
    int x = at % width, y = at / width;
    if (direction == UP) y = y ? y - 1 : height - 1;
    if (direction == RIGHT) x = x + 1 < width ? x + 1 : 0;
    if (direction == DOWN) y = y + 1 < height ? y + 1 : 0;
    if (direction == LEFT) x = x ? x - 1 : width - 1;
    return y * width + x;
}

/* Makes `budget` grants and returns how many instructions ran, or NEEDS_RANDOM at RND or IFR.
 * With no players it is a scenario, which has one score. */
int64_t run(Core *grid, int width, int height, int64_t budget, int players, int64_t *scores) {
    int cells = width * height, next = 0, energised = 0;
    int64_t executed = 0;
    for (int at = 0; at < cells; at++) energised += grid[at].energy > 0;

    while (budget > 0) {
        /* 1. Pick a core. */
        int at;
        if (energised) {
            at = richest(grid, cells);
            energised--;
        } else {
            at = next;
            if (++next == cells) next = 0;
            budget--;
            grid[at].refunds = 0;
            grid[at].energy = 1;
        }
        Core *core = grid + at, *target = core;

        /* 2. Price its instruction. */
        uint16_t *words = core->words, word = words[core->ip];
        int group = group_of(word), op = word & OPCODE, low = word & BYTE, flag = word & FLAG;
        int numeral = flag ? low : words[low];
        int charged = (group == ENERGY_GROUP || group == SCORE_GROUP) && op != DSE;
        int cost = charged && numeral ? numeral & BYTE : 1;

        /* 3. Move energy to charge. */
        int spend = cost - core->charge < 1 ? 1 : cost - core->charge;
        if (spend > core->energy) spend = core->energy;
        core->charge += spend;
        core->energy -= spend;
        if (core->charge < cost) continue;

        /* 4. Execute. */
        if (core->target < SELF) target = grid + neighbour(at, core->target, width, height);
        if (target != core) energised -= target->energy > 0;
        uint8_t owner = core->owners[core->ip], ip = core->ip + 1, address = flag ? words[low] : low;
        int operand = 0, source = 0, result = NO_RESULT;
        if (is_wide(word)) {
            uint16_t second = words[ip++];
            op &= WIDE_OPCODE;
            source = second & BYTE;
            if (word & FROM_MEMORY || op == RDW)
                for (int depth = second >> 8; depth; depth--) source = words[source] & BYTE;
            operand = word & FROM_MEMORY ? words[source] : second;
        }
        core->refunds = op == RSV || op == BST ? core->refunds + 1 : 0;
        if (core->refunds == REFUND_LIMIT) core->refunds = numeral = 0;
        int amount = numeral & BYTE, root = 0, skip = 0;

        switch (op) {
        case INC: result = words[address] + 1; break;
        case DEC: result = words[address] + WORD; break;
        case NOT: result = words[address] ^ WORD; break;
        case RND: case IFR: return NEEDS_RANDOM;
        case SQT:
            while ((root + 1) * (root + 1) <= words[address]) root++;
            result = root;
            break;
        case SET: result = operand; break;
        case RDW: result = target->words[source]; break;
        case STW:
            if (!target->shield) {
                target->words[address] = operand;
                target->owners[address] = owner;
            }
            break;
        case ADD: result = words[address] + operand; break;
        case SUB: result = words[address] + WORD + 1 - operand; break;
        case MUL: result = ((uint32_t)words[address] * operand) & WORD; break;
        case DIV: if (operand) result = words[address] / operand; break;
        case MOD: if (operand) result = words[address] % operand; break;
        case MAX: result = words[address] > operand ? words[address] : operand; break;
        case MIN: result = words[address] < operand ? words[address] : operand; break;
        case AND: result = words[address] & operand; break;
        case IOR: result = words[address] | operand; break;
        case XOR: result = words[address] ^ operand; break;
        case IFZ: skip = words[address] != 0; break;
        case IFS: skip = words[address] == 0; break;
        case IFE: skip = words[address] != operand; break;
        case IFN: skip = words[address] == operand; break;
        case IFG: skip = words[address] <= operand; break;
        case IFL: skip = words[address] >= operand; break;
        case JMP: ip = core->ip + numeral; break;
        case NXT: ip = address; break;
        case SIP: if (!target->shield) target->ip = address; break;
        case QIP: result = target->ip; break;
        case QUE: result = target->energy; break;
        case QSE: result = target->shield; break;
        case QCE: result = target->charge; break;
        case QTC: result = target->target; break;
        case RSV: core->energy = saturate(core->energy + amount); break;
        case ISE: core->shield = saturate(core->shield + amount); break;
        case DSE: core->shield = saturate(core->shield - amount); break;
        case BST: target->energy = saturate(target->energy + amount); break;
        case WKN: {
            int hit = amount < STRONGEST_HIT ? amount : STRONGEST_HIT;
            int absorbed = hit < target->shield ? hit : target->shield;
            target->shield -= absorbed;
            target->energy = saturate(target->energy - (hit - absorbed));
            break;
        }
        case ISC:
            if (!players) scores[0] += amount;
            else if (owner != NOBODY) scores[owner] += amount;
            break;
        case DSC:
            for (int player = 0; player < (players ? players : 1); player++)
                if (!players || (owner != NOBODY && player != owner))
                    scores[player] = scores[player] > amount ? scores[player] - amount : 0;
            break;
        default:
            if (group == TARGET_GROUP) core->target = numeral < SELF ? numeral : SELF;
            skip = group == TEST_GROUP;
        }

        if (result != NO_RESULT) {
            words[address] = result;
            core->owners[address] = owner;
        }
        if (skip) ip += 1 + is_wide(words[ip]);
        core->ip = ip;
        core->charge = 0;
        executed++;
        energised += core->energy > 0;
        if (target != core) energised += target->energy > 0;
    }
    return executed;
}
