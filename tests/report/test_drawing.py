import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from benchmarks.tower import main as write_tower
from nodal import load
from nodal.report.drawing import drawing
from nodal.report.gathering import Curves
from nodal.report.layout import BOX_HEIGHT, Layout
from nodal.report.links import air_paths, links_of
from nodal.report.storeys import storeys

HOUSE = Path(__file__).parents[2] / "examples/house/house.toml"


@pytest.fixture(params=["house", "tower"])
def case(request, tmp_path, monkeypatch):
    if request.param == "house":
        return load(HOUSE)
    monkeypatch.setattr("sys.argv", ["tower", "4", "1", str(tmp_path)])
    write_tower()
    return load(tmp_path / "case.data")


def test_rooms_lie_on_their_storeys():
    house = load(HOUSE)
    assert {level: set(row) for level, row in storeys(house, links_of(house)).items()} == {
        0: {"living", "kitchen", "hall"},
        2.8: {"bedroom", "child", "bathroom", "landing"},
        5.6: {"plenum"},
    }


def test_every_zone_and_branch_is_drawn(case):
    titles = ElementTree.fromstring(drawing(case)).iterfind(".//{*}title")
    lines = [line for title in titles for line in title.text.split("\n")]
    assert {line.split(" (")[0] for line in lines} == {*case.zone, *case.branch}


def test_no_line_crosses_a_box_or_leaves_the_page(case):
    layout = Layout(case, links_of(case))
    for route in layout.routes:
        for (x1, y1), (x2, y2) in zip(route.points, route.points[1:], strict=False):
            assert 0 < x2 < layout.width
            assert 0 < y2 < layout.height
            for box in layout.boxes.values():
                across = min(x1, x2) < box.x + box.width and max(x1, x2) > box.x
                assert not (across and min(y1, y2) < box.y + BOX_HEIGHT and max(y1, y2) > box.y)


@pytest.mark.parametrize(("flow", "is_down"), [((30, 4), True), ((4, 30), False)])
def test_an_arrow_follows_the_main_flow(flow, is_down):
    house = load(HOUSE)
    flows = {path: flow if path.name == "roof_leak" else (0, 0) for path in air_paths(house)}
    (link,) = ElementTree.fromstring(drawing(house, flows)).iterfind(".//{*}polygon/..")
    _, tip_y, _, base_y, *_ = map(float, re.split("[ ,]", link.find("{*}polygon").get("points")))
    assert (link.find("{*}text").text, tip_y > base_y) == ("30 (4.0)", is_down)


def test_a_long_run_is_thinned_to_means_however_its_rows_arrive():
    times = np.arange(50_001.0)
    curves = Curves(["x"], len(times))
    for block in np.split(times, [1, 5, 20_000]):
        curves.add(block, 2 * block[:, np.newaxis])
    middles, (means,) = curves.means()
    assert np.array_equal(middles, np.arange(1, 50_001, 3))
    assert np.array_equal(means, 2 * middles)
