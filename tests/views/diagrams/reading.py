"""Checks that hold for any drawing."""

from rich.cells import cell_len


def assert_sound(drawing):
    """Lines are equally wide, each selection looks different without colour, and arrows reach every part."""
    for selected in (None, *list(drawing.parts)[:3]):
        for y in range(drawing.height):
            assert sum(cell_len(span.text) for span in drawing.line(y, selected)) == drawing.width
    assert "\x1b" not in drawing.text()
    assert len({drawing.text(key) for key in (None, *drawing.parts)}) == len(drawing.parts) + 1
    for start in drawing.parts:
        reached = [start]
        for key in reached:
            reached += {drawing.neighbour(key, way) for way in ("left", "right", "up", "down")} - set(reached)
        assert set(reached) == set(drawing.parts)
