"""A small golf course on the TLE machine, with solutions of any size."""


def hole(answer="a", example="1"):
    return (
        'title = "Show"\nstatement = "Show it."\n[settings]\ninputs = [{ name = "a" }]\n'
        f'answer = "{answer}"\nstep_limit = 50\nexamples = [{{ input = "1", output = "{example}" }}]\n'
    )


SHOW_SLOT_0 = "0100 0 000 00000000 1 111"
NOTHING = "0" * 20


def solution(padding=0, skipped=0):
    """Shows slot 0 and halts. Each `padding` row costs size and steps; each `skipped` row only size."""
    rows = [NOTHING] * padding + [SHOW_SLOT_0]
    rows.append(f"0001 0000 {f'{len(rows):05b}'[::-1]} 0000000")
    return "\n".join(rows + [SHOW_SLOT_0] * skipped)


COURSE = {
    "course.toml": 'game = "tle"\nformat = "golf"',
    "course/show.toml": hole(),
    "course/again.toml": hole(),
    "course/show.tle": solution(padding=1),
}


def solve(client, source, name="show"):
    return client.wait(client.submit(source, "course", name).id)
