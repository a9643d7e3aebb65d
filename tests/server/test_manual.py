from corehill_arena.game.registry import games
from corehill_arena.support.bundled import DOCS
from corehill_server.support import manual


def nodes(blocks, tag):
    for block in blocks:
        if not isinstance(block, str):
            yield from [block] if block[0] == tag else []
            yield from nodes(block[2:], tag)


def test_the_first_page_leads_to_every_players_page_and_every_machines_guide():
    listed = {link.page for links in manual.page_named("").contents.values() for link in links}
    assert listed >= {path.stem for path in (DOCS / "players").glob("*.md")} - {"README"}
    assert listed >= {game.guide for game in games().values()}


def test_every_link_of_every_page_reaches_a_page_and_a_heading():
    waiting, seen = [""], {}
    while waiting:
        name = waiting.pop()
        if name not in seen:
            addresses = [link[1]["href"] for link in nodes(manual.page_named(name).blocks, "a")]
            own = [f"/learn/{name}{one}" if one[0] == "#" else one for one in addresses if one[0] in "/#"]
            seen[name] = [one.removeprefix("/learn").lstrip("/").partition("#")[::2] for one in own]
            waiting += [page for page, _ in seen[name]]
    assert len(seen) > 25
    for name, links in seen.items():
        for page, anchor in links:
            blocks = manual.page_named(page).blocks
            assert anchor in ["", *(one[1]["id"] for tag in ("h2", "h3") for one in nodes(blocks, tag))], name


def test_whole_programs_open_in_the_editor_and_fragments_do_not():
    def programs(page):
        return [fence[1].get("game") for fence in nodes(manual.page_named(page).blocks, "pre")]

    assert programs("tutorial").count("cores") == 4
    assert programs("genes-tutorial") == ["genes"] * 5 + [None]
    assert (programs("tle")[0], programs("dice")[0]) == ("tle", "dice")
