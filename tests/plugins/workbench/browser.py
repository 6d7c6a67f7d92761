"""Headless Chromium, which can reach nothing but loopback."""

import shutil

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import Select, WebDriverWait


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

    def faults(self):
        """What the pages have thrown, or been kept from loading, since the last call."""
        return [entry["message"] for entry in self.get_log("browser") if entry["source"] != "network"]
