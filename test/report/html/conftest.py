"""A real headless Chromium that can reach no host."""

import os
import re
import shutil

import pytest

FLAGS = (
    "--headless",
    "--window-size=1280,2000",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-dev-shm-usage",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
)


class Page:
    def __init__(self, browser, path):
        self.browser, self.path = browser, path

    def open(self):
        self.browser.get(self.path.as_uri())
        # Large content is unpacked after the page has loaded.
        self.browser.implicitly_wait(60)
        assert self.all("#summary .card")
        self.browser.implicitly_wait(0)
        assert not re.search(r"NaN|undefined|null|Infinity|∞|\[object", self.text("body"))

    def all(self, selector):
        return self.browser.find_elements("css selector", selector)

    def text(self, selector):
        return "\n".join(element.text for element in self.all(selector))

    def rows(self, selector):
        return [" ".join(row.text.split()) for row in self.all(f"{selector} tbody tr")]

    def middle(self, selector):
        box = self.all(selector)[0].rect
        return box["x"] + box["width"] / 2

    def point_at(self, element, across=0.5):
        from selenium.webdriver import ActionChains

        offset = round((across - 0.5) * element.rect["width"])
        actions = ActionChains(self.browser, duration=0)
        actions.move_to_element_with_offset(element, offset, 0).perform()

    def slide_to(self, time):
        script = "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))"
        self.browser.execute_script(script, *self.all("#time"), time)


@pytest.fixture(scope="session")
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("chromium and chromedriver are not on the PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in (*FLAGS, *["--no-sandbox"] * (os.geteuid() == 0)):
        options.add_argument(flag)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as opened:
        yield opened


@pytest.fixture
def page(browser, tmp_path):
    yield Page(browser, tmp_path / "report.html")
    assert browser.get_log("browser") == []  # no script error, and nothing blocked from loading
