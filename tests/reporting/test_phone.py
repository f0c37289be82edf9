"""The HTML report on a phone, in a real Chromium that opens only the local file."""

import shutil

import pytest
from helpers import case_of, example
from playwright.sync_api import sync_playwright

from tunnelkit import run
from tunnelkit.reporting import Report

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
WIDTH = 375
MEASURE = """() => {
  const boxes = selector => [...document.querySelectorAll(selector)].map(content => {
    const box = content.parentElement, left = content.getBoundingClientRect().left;
    box.scrollLeft = 1e6;
    const {left: start, right: end} = box.getBoundingClientRect();
    return {
      scrolls: box.scrollLeft > 0,
      reachable: left >= start - 1 && content.getBoundingClientRect().right <= end + 1 && end <= innerWidth,
    };
  });
  const page = document.documentElement.scrollWidth;
  return {page, tables: boxes("table"), maths: boxes("[display=block]")};
}"""
FIRST_HEADING = """async () => {
  await Promise.all(document.getAnimations().map(animation => animation.finished));
  const cell = document.querySelector("th"), text = document.createRange();
  text.selectNodeContents(cell);
  return text.getBoundingClientRect().width / parseFloat(getComputedStyle(cell).fontSize);
}"""


@pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")
@pytest.mark.slow
def test_what_is_too_wide_scrolls_and_the_page_does_not(tmp_path):
    results = run(case_of(example("shiba-1", ground__layers__0__name="Unbroken" * 8)))
    flags = ["--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=flags)
        page = browser.new_page(viewport={"width": WIDTH, "height": 800})
        for language in ("en", "ja"):
            Report(results, language).write(tmp_path / language)
            page.goto((tmp_path / language / "report.html").as_uri())
            found = page.evaluate(MEASURE)
            assert found["page"] <= WIDTH
            for boxes in (found["tables"], found["maths"]):
                assert any(box["scrolls"] for box in boxes)
                assert all(box["reachable"] for box in boxes)
        # Two Japanese characters fill two squares, and the boxes of a missing font do not.
        assert page.evaluate(FIRST_HEADING) == pytest.approx(2, abs=0.1)
        browser.close()
