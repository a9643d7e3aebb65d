"""The TLE rules on strings of bits, sharing nothing with the compiled machine."""


def run(rows, slots, limit):
    rows = [*rows, *["0" * 20] * (32 - len(rows))]
    slots, display, at, steps, halted = list(slots), [], 0, 0, False
    while steps < limit and not halted:
        bits = rows[at]
        a = int(bits[5:13], 2) if bits[4] == "1" else slots[int(bits[5:8], 2)]
        b = int(bits[8:16], 2) if bits[16] == "1" else slots[int(bits[13:16], 2)]
        if bits[1] == "1":
            slots[int(bits[17:], 2)] = (a - b if bits[0] == "1" else a + b) % 256
            if bits[17:] == "111":
                display.append(slots[7])
        following = int(bits[8:13][::-1], 2) if bits[3] == "1" else at + 1
        following = (following + (bits[2] == "1" and a > b)) % 32
        steps, halted, at = steps + 1, following == at, following
    return {"slots": slots, "display": display, "halted": halted, "steps": steps}
