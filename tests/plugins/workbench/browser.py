"""Headless Chromium, which can reach nothing but loopback, and the tests that drive the pages in it."""

import shutil
import tempfile
from pathlib import Path
from urllib.parse import urlencode

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait
from served import PASSWORD, ServedTest


class Browser(webdriver.Chrome):
    def __init__(self):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        for argument in (
            "--headless",
            "--no-sandbox",  # The tests may run as root.
            "--disable-gpu",
            "--disable-dev-shm-usage",
            "--disable-background-networking",
            "--no-proxy-server",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            "--window-size=1366,900",
        ):
            options.add_argument(argument)
        super().__init__(service=Service(shutil.which("chromedriver")), options=options)

    def all(self, selector):
        return self.find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector):
        script = "return [...document.querySelectorAll(arguments[0])].map(element => element.textContent)"
        return self.execute_script(script, selector)

    def one(self, selector, text=""):
        """Waits for an element that has the text."""

        def find(_):
            script = "return [...document.querySelectorAll(arguments[0])]"
            return self.execute_script(f"{script}.find(e => e.textContent.includes(arguments[1]))", selector, text)

        wait = WebDriverWait(self, 30, 0.05, ignored_exceptions=[StaleElementReferenceException])
        return wait.until(find, f"no {selector} has the text {text!r}")

    def press(self, text):
        self.one("button, a", text).click()

    def choose(self, name, text):
        self.one(f"[name='{name}'] option", text)
        Select(self.one(f"select[name='{name}']")).select_by_visible_text(text)

    def resize(self, width):
        """A window cannot be as narrow as a phone, so the screen is emulated."""
        screen = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 600}
        self.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)

    def picture(self, path, width=1366):
        self.resize(width)
        self.execute_async_script("document.fonts.ready.then(() => requestAnimationFrame(arguments[0]))")
        self.save_screenshot(str(path))

    def faults(self):
        """What the pages have thrown, or been kept from loading, since the last call."""
        return [entry["message"] for entry in self.get_log("browser") if entry["source"] != "network"]


class PagesTest(ServedTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.quit)

    def tearDown(self):
        self.assertEqual(self.browser.faults(), [])

    def open(self, view, **parameters):
        self.browser.get(f"{self.address}#{view}?{urlencode(parameters)}")

    def type(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def type_with(self, modifier, *keys):
        ActionChains(self.browser).key_down(modifier).send_keys(*keys).key_up(modifier).perform()

    def enter(self, name, password=PASSWORD):
        """Signs in at the door."""
        self.browser.one(".door [name=name]").clear()
        self.browser.one(".door [name=name]").send_keys(name, Keys.TAB, password, Keys.ENTER)

    def download(self, button):
        """Presses the button, and gives the file that it saves."""
        folder = tempfile.mkdtemp(dir=self.folder)
        self.browser.execute_cdp_cmd("Page.setDownloadBehavior", {"behavior": "allow", "downloadPath": folder})
        self.browser.press(button)

        def saved(_):
            return next((file for file in Path(folder).glob("[!.]*") if file.suffix != ".crdownload"), None)

        return WebDriverWait(self.browser, 30, 0.05).until(saved, f"{button} saves no file")
