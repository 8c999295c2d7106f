"""The page, in a real browser."""

import shutil

import pytest

playwright = pytest.importorskip("playwright.sync_api")

DESKTOP, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 740}

# The least contrast of any text against the nearest background behind it, as WCAG defines it.
LEAST_CONTRAST = """() => {
  const parts = colour => colour.match(/[\\d.]+/g).map(Number);
  const linear = c => (c /= 255) <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4;
  const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) + 0.05;
  const behind = element => {
    const colour = parts(getComputedStyle(element).backgroundColor);
    return colour[3] === 0 ? behind(element.parentElement) : colour;
  };
  const ratios = [...document.querySelectorAll("nav *, main *")]
    .filter(e => e.checkVisibility() && [...e.childNodes].some(n => n.data?.trim()))
    .map(e => {
      const style = getComputedStyle(e);
      return light(parts(e.tagName === "text" ? style.fill : style.color)) / light(behind(e));
    });
  return Math.min(...ratios.map(ratio => Math.max(ratio, 1 / ratio)));
}"""


@pytest.fixture(scope="module")
def browser():
    found = shutil.which("chromium") or shutil.which("chromium-browser")
    with playwright.sync_playwright() as driver:
        try:
            chromium = driver.chromium.launch(
                executable_path=found, args=["--disable-background-networking"]
            )
        except playwright.Error:
            if found:
                raise
            pytest.skip("no Chromium: install it, or run `playwright install chromium`")
        yield chromium
        chromium.close()


@pytest.fixture
def visit(browser, run, tmp_path):
    """Opens a copy of the page, away from its folder. It may load nothing, and report no error."""
    address = shutil.copy(run.out / "index.html", tmp_path / "alone.html").as_uri()
    requests, errors = [], []

    def open_page(viewport=DESKTOP, **settings):
        page = browser.new_page(viewport=viewport, offline=True, **settings)
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(address)
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert (set(requests), errors) == ({address}, [])


@pytest.mark.parametrize("viewport", [DESKTOP, PHONE])
def test_the_first_screen_has_the_findings_and_nothing_sticks_out(visit, viewport):
    page = visit(viewport)
    for title, answer in (("wrong answer", "1 of 4"), ("Ran every", "3 of 4"), ("Smallest", "l")):
        card = page.locator(".headlines a", has_text=title)
        playwright.expect(card).to_be_in_viewport(ratio=1)
        assert card.locator("strong").inner_text().startswith(answer)
    playwright.expect(page.locator(".overview .badge").last).to_be_in_viewport(ratio=1)
    # Without it, a subject that ran few cases would look like one that passed them all.
    playwright.expect(page.locator(".overview thead th", has_text="Passed")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == viewport["width"]


def test_mul1_in_lnt_beside_lotos_is_one_click_away(visit):
    page = visit()
    page.get_by_role("link", name="Side by side").click()
    lnt, lotos = page.locator(".pane pre:visible").all()
    for text, code in ((lnt, "function MUL1"), (lotos, "MUL1 (X, Y) =")):
        playwright.expect(text).to_be_in_viewport()
        assert code in text.inner_text()
        assert text.locator("span").count() > 0
    assert lnt.bounding_box()["y"] == lotos.bounding_box()["y"]

    page.get_by_label("Main loop").check()
    page.get_by_label("lnt", exact=True).uncheck()
    assert "MUL2A" in page.locator(".pane pre:visible").inner_text()


def test_a_row_opens_to_its_notes_and_nothing_sticks_out(visit):
    page = visit(PHONE)
    row = page.locator(".overview tbody tr").last
    note = row.get_by_text("Only mac is required")
    assert not note.is_visible()
    row.locator("summary").click()
    assert note.bounding_box()["width"] > 0.8 * PHONE["width"]
    assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"]


def test_the_matrix_opens_down_to_expected_beside_actual(visit):
    page = visit()
    wrong = page.locator("pre.failed", has_text="actual 00000000").first
    assert not wrong.is_visible()
    for level in wrong.locator("xpath=ancestor::details").all():
        level.locator("summary").first.click()
    assert wrong.is_visible()
    assert "expected" in wrong.inner_text()


def test_every_link_leads_somewhere_on_the_page(visit):
    page = visit()
    targets = page.eval_on_selector_all("a", "links => links.map(a => a.getAttribute('href'))")
    assert len(targets) > 5
    assert all(page.locator(target).count() == 1 for target in targets)


def test_light_and_dark_are_both_legible(visit):
    backgrounds = set()
    for scheme in ("light", "dark"):
        page = visit(color_scheme=scheme)
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
        assert page.evaluate(LEAST_CONTRAST) >= 4.5
    assert len(backgrounds) == 2
