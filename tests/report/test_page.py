"""The report in a real browser."""

import csv
import json
import shutil
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.cli.commands import ROOM, ROOT, command

ODD = '<b>=1+1 "é" %s'
WORSE = "</script><img src=x>%{y} &amp; {{ 1 }}"


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api")
    names = ("chromium", "chromium-browser", "google-chrome", "msedge")
    if not (path := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("needs Chromium or Chrome on the PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def show(browser):
    """Opens the report of a case. No test may see an error, or a request for another file."""
    page, seen = browser.new_page(offline=True), []
    page.on("pageerror", seen.append)
    page.on("console", lambda message: message.type == "error" and seen.append(message.text))
    page.on("request", lambda request: request.is_navigation_request() or seen.append(request.url))

    def show(case, *options):
        command(["report", str(case), "-o", "a.html", *options])
        page.goto(Path("a.html").resolve().as_uri())
        return page

    yield show
    page.close()
    assert not seen


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def chart(page, title):
    found = page.locator(f"h3:has-text('{title}') + .chart")
    found.scroll_into_view_if_needed()
    found.locator(".legendtext").first.wait_for()
    return found


def legend(page, title):
    return chart(page, title).locator(".legendtext").all_text_contents()


def write_room(name):
    text = ROOM.replace("zone.room", 'zone."room"').replace('"room"', json.dumps(name))
    Path("room.toml").write_text(f"title = {json.dumps(name)}\n{text}")


def test_the_page_shows_the_figures_flows_balances_and_warnings_of_a_run(show):
    write_room("room")
    Path("w.csv").write_text("time,T,snow\n0,0,1\n7200,0,1\n")
    page = show("room.toml", "--weather", "w.csv")
    kg_h = 50 * 101325 / (287.055 * 273.15)
    assert page.locator("#rooms td").all_text_contents()[:3] == ["20.0"] * 3
    flow = f"{kg_h / 1.2041:.0f}"
    assert page.locator(".link text").all_text_contents() == [f"{flow} ({flow})", "outdoors"]
    air = page.locator("#balances tbody tr").first.locator("td").all_text_contents()
    assert float(air[1]) == pytest.approx(2 * kg_h, rel=1e-3)
    assert '"snow"' in page.inner_text("#warnings")
    outdoors, room = chart(page, "Air temperature").evaluate("c => c.data.map(line => line.y)")
    assert (outdoors, room) == ([0] * 13, pytest.approx([20] * 13))


def test_the_house_can_be_sorted_filtered_and_zoomed(show):
    page = show(ROOT / "examples/house/house.toml", "--stop", str(60 * 86400))
    page.click("#rooms thead >> text=peak CO2")
    peaks = [float(text) for text in page.locator("#rooms td:nth-child(6)").all_text_contents()]
    assert peaks == sorted(peaks, reverse=True)
    page.click(".zone[data-zone=kitchen]")
    assert legend(page, "Air temperature") == ["outdoors", "kitchen"]
    assert page.locator("h3 small").first.inner_text() == "daily means"
    box = chart(page, "Air temperature").bounding_box()
    page.mouse.move(box["x"] + 300, box["y"] + 120)
    page.mouse.down()
    page.mouse.move(box["x"] + 400, box["y"] + 120, steps=3)
    page.mouse.up()
    page.wait_for_selector("h3 small:empty >> nth=0", state="attached")
    assert "kitchen_vent" in legend(page, "Airflow")
    hours_ms = chart(page, "Airflow").evaluate("c => c.data[0].x")
    assert (hours_ms[1] - hours_ms[0], len(hours_ms) < 240) == (3_600_000, True)


def test_a_flue_without_rooms_has_its_plots(show):
    page = show(ROOT / "examples/chimney/log_stove.toml", "--stop", "600")
    assert "T_outlet" in legend(page, "T_gas")
    assert "draught" in legend(page, "draught")
    assert page.inner_text("#stoves tbody th") == "flue"


@pytest.mark.parametrize("name", [ODD, WORSE])
def test_a_name_stays_text_in_the_page(show, name):
    write_room(name)
    page = show("room.toml")
    assert page.title() == page.text_content("h1") == page.text_content("#rooms tbody th") == name
    assert page.text_content(".zone title") == name
    page.click(".zone")
    assert legend(page, "Air temperature") == ["outdoors", name]
    chart(page, "Air temperature").hover()
    assert name in page.text_content(".hoverlayer .legend")
    assert not page.locator("b, img").count()


def test_a_name_stays_text_in_the_csv_the_summary_and_the_drawing():
    write_room(ODD)
    assert ODD in command("run room.toml -o a.csv --outputs zone.*.T").stdout
    with open("a.csv", encoding="utf-8", newline="") as file:
        assert next(csv.reader(file)) == ["time", r"""zone.'<b>=1+1 \"é\" %s'.T"""]
    command("check room.toml --draw a.svg")
    assert ODD in ElementTree.parse("a.svg").getroot().itertext()
