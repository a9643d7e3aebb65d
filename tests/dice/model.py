"""The dice rules in plain Python, sharing nothing with the compiled machine. A blank is None."""

PAD = "ABCDEFGHIJKLMNOPQRSTUVW0123456789XYZ"


def splitmix64(seed):
    while True:
        seed = (seed + 0x9E3779B97F4A7C15) % 2**64
        z = (seed ^ seed >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        z = (z ^ z >> 27) * 0x94D049BB133111EB % 2**64
        yield z ^ z >> 31


def dice(value):
    return "__" if value is None else f"{value // 6 + 1}{value % 6 + 1}"


def run(cells, text, seed, limit):
    memory, unread, rolls = [list(cell) for cell in cells], list(text), splitmix64(seed)
    pc = aa = xx = steps = 0
    output, status = "", None
    while status is None and steps < limit:
        steps += 1
        opcode, nn, following = dice(memory[pc][0]), memory[pc][1] or 0, pc + 1
        jumps = {"11": nn, "12": pc + nn, "13": pc - nn}
        tests = {"51": aa == xx, "52": aa < xx, "53": xx == nn, "54": xx < nn, "56": aa == nn}
        to_aa = {"22": memory[(nn + xx) % 36][0], "26": nn, "42": xx, "43": memory[nn][0], "62": aa + xx}
        to_xx = {"25": nn, "41": aa, "61": xx + 1}
        if opcode in jumps:
            following = jumps[opcode]
        elif opcode in tests:
            following += not tests[opcode]
        elif opcode in to_aa:
            aa = (to_aa[opcode] or 0) % 36
        elif opcode in to_xx:
            xx = to_xx[opcode] % 36
        elif opcode == "16":
            status = "fire" if memory[pc][1] == 0 else "halted"
        elif opcode == "21":
            aa = (next(rolls) >> 32) * 36 >> 32
        elif opcode == "23":
            memory[nn] = [aa, xx]
        elif opcode == "24":
            memory[(nn + xx) % 36][0] = aa
        elif (opcode, nn) == ("31", 0):
            output += PAD[aa]
        elif (opcode, nn) == ("32", 0):
            aa, status = (PAD.index(unread.pop(0)), None) if unread else (aa, "halted")
        elif opcode not in ("__", "15"):
            status = "fault"
        pc = pc if status else following % 36
    state = {"pc": pc, "aa": aa, "xx": xx, "output": output, "status": status or "limit", "steps": steps}
    return state, bytes(255 if value is None else value for cell in memory for value in cell)
