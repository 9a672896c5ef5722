import math
import re
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from store_tui import __version__
from store_tui.views.blocks import Picture, Span
from store_tui.views.plots.plot import Axis, Plot, Series
from store_tui.views.svg import picture_svg, plot_svg
from store_tui.workspace.examples import examples
from store_tui.workspace.project_file import dumps
from tests.workspace.samples import plant

SVG = "{http://www.w3.org/2000/svg}"
AWKWARD = ["<script>x</script>", "a|b `c` **d** _e_", "[link](http://x) &amp; ```", "1. # ![i](j) \\"]


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.links, self.texts = set(), [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.links += [value for name, value in attributes if name in ("href", "src")]

    def handle_data(self, data):
        self.texts.append(data.strip())


@pytest.mark.parametrize("suffix", ["html", "md"])
def test_a_report_has_the_figures_and_warnings_and_keeps_names_as_text(command, tmp_path, suffix):
    project = plant()
    for old, new in zip(["valve", "tests", "plant", "pump"], AWKWARD, strict=True):
        project = project.renamed(old, new)
    (tmp_path / "p.toml").write_text(dumps(project), encoding="utf-8")
    out = tmp_path / f"my report.{suffix}"
    assert command("report", tmp_path / "p.toml", "-o", out, "--set", "mission=400") == (0, "", "")

    text = out.read_text(encoding="utf-8")
    page = Page(text if suffix == "html" else MarkdownIt().enable("table").render(text))
    assert set(AWKWARD) <= set(page.texts)
    assert not page.tags & {"script", "em"}
    pump, spare = math.exp(-2.4), math.exp(-8)
    prose = " ".join(page.texts)
    for wanted in (
        f"{0.9 * (pump + spare - pump * spare):.5f}",
        "far beyond the data",
        "Anderson-Darling",
        __version__,
    ):
        assert wanted in prose
    if suffix == "html":
        assert "svg" in page.tags
        assert all(link.startswith("#") for link in page.links)
    else:
        assert page.links
        for link in page.links:
            assert ElementTree.parse(tmp_path / link.replace("%20", " ")).getroot().tag == f"{SVG}svg"


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.path.stem)
def test_every_example_has_a_report_without_problems(command, tmp_path, example, caplog):
    assert command("report", example.path, "-o", tmp_path / "r.html").status == 0
    assert '<p class="error"' not in (tmp_path / "r.html").read_text(encoding="utf-8")
    assert not caplog.text


@pytest.mark.parametrize(
    ("out", "message"), [("r.pdf", "must end in .html or .md"), ("no/r.md", "cannot be written")]
)
def test_a_report_that_cannot_be_written_exits_2(command, tmp_path, out, message):
    (tmp_path / "p.toml").write_text(dumps(plant()), encoding="utf-8")
    status, _, err = command("report", tmp_path / "p.toml", "-o", tmp_path / out)
    assert status == 2
    assert message in err


def test_a_vector_plot_puts_a_point_at_its_tick_and_is_valid_with_any_label():
    plot = Plot(
        "<&\x00\uffff",
        [Series("", [10], [0.5], "points")],
        Axis(log=True, low=1, high=100),
        Axis(low=0, high=1),
    )
    svg = ElementTree.fromstring(plot_svg(plot))
    labels = {text.text: text.attrib for text in svg.iter(f"{SVG}text")}
    (point,) = (path for path in svg.iter(f"{SVG}path") if path.get("fill", "none") != "none")
    x, y = map(float, re.match(r"M([\d.]+) ([\d.]+)", point.get("d")).groups())
    assert x == float(labels["10"]["x"])
    assert y == pytest.approx((float(labels["0"]["y"]) + float(labels["1"]["y"])) / 2, abs=5)


def test_a_vector_drawing_keeps_its_columns_after_wide_characters():
    svg = ElementTree.fromstring(picture_svg(Picture("", [[Span("│泵 ab│c")], [Span("│abcde│d")]])))
    places = {text.text: text.get("x") for text in svg.iter(f"{SVG}text")}
    assert places["c"] == places["d"]
