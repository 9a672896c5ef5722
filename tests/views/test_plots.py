import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rich.cells import cell_len

from store_tui.core.life import Weibull
from store_tui.views.plots.geometry import geometry
from store_tui.views.plots.plot import Axis, Plot, Series
from store_tui.views.plots.text import draw

PAPER = Weibull(1, 1).paper.y
ANY = st.floats() | st.floats(0, 1)
LIMIT = st.none() | ANY
AXES = st.builds(Axis, st.text(max_size=60), st.booleans(), st.sampled_from([None, PAPER]), LIMIT, LIMIT)
STYLES = st.sampled_from(["line", "steps", "points", "bound"])
SERIES = st.builds(Series, st.text(max_size=9), st.lists(ANY), st.lists(ANY), STYLES, st.integers(0, 9))
PLOTS = st.builds(Plot, st.text(), st.lists(SERIES, max_size=3), AXES, AXES)


def rows(plot, width=50, height=14, **options):
    return ["".join(span.text for span in line) for line in draw(plot, width, height, **options)]


@settings(max_examples=400)
@given(PLOTS, st.integers(1, 120), st.integers(2, 40), st.booleans())
def test_no_data_can_crash_a_plot_or_push_it_out_of_its_box(plot, width, height, ascii_only):
    drawn = rows(plot, width, height, ascii_only=ascii_only)
    assert len(drawn) <= height
    assert all(cell_len(row.rstrip()) <= width and "\x1b" not in row for row in drawn)


def test_a_point_is_drawn_at_its_ticks_on_logarithmic_and_probability_axes():
    plot = Plot(
        "",
        [Series("", [100], [0.1], "points")],
        Axis(log=True, low=1, high=1000),
        Axis(paper=PAPER, low=0.01, high=0.9),
    )
    drawn = rows(plot)
    (row,) = (row for row in drawn if "●" in row)
    assert row.lstrip().startswith("10%┤")
    assert abs(drawn[-1].index("100 ") + 1 - row.index("●")) <= 1


def test_a_line_is_cut_at_the_frame_without_bending_and_broken_at_a_gap():
    line = Series("", [0, 1, 2, 3, 4], [0, 4, math.nan, 1, 1])
    (trace,) = geometry(Plot("", [line], y=Axis(low=0, high=2)), 100, 100).traces
    assert trace.runs == [[(0, 0), (0.125, 1)], [(0.75, 0.5), (1, 0.5)]]


def test_a_million_points_are_thinned_but_an_outlier_is_kept():
    x = np.linspace(0, 1, 1_000_000)
    y = np.where(np.arange(len(x)) == 123_457, 1.0, 0.0)
    for style in ("points", "line"):
        (trace,) = geometry(Plot("", [Series("", x, y, style)]), 100, 40).traces
        (run,) = trace.runs
        assert len(run) < 110
        assert max(y for _, y in run) == 1


@pytest.mark.parametrize(("low", "high"), [(0.999990, 0.999999), (10000.1, 10000.4), (0, 3e-30), (-5, 5)])
def test_ticks_say_where_they_are_however_narrow_the_range(low, high):
    ticks = geometry(Plot("", [Series("", [low, high], [0, 1])]), 100, 40).x.ticks(6)
    assert len(ticks) >= 2
    for position, label in ticks:
        assert (float(label) - low) / (high - low) == pytest.approx(position, abs=1e-6)
