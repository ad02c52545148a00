"""Starts Chromium, Firefox or WebKit through Selenium, and uses the lab in it as a student does."""

import os
import re
import subprocess
import time
from contextlib import ExitStack, contextmanager
from glob import glob
from html import escape
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select
from selenium.webdriver.webkitgtk.service import Service as WebKitService

from tests.conftest import missing

TIMEOUT = 180  # seconds; Python starts slowly in a browser on a busy machine
MIDDLE = """
    const element = arguments[0];
    element.scrollIntoView({ block: "nearest", inline: "nearest" });
    const box = element.getBoundingClientRect();
    const x = Math.round(box.x + box.width / 2), y = Math.round(box.y + box.height / 2);
    return [x, y, element.contains(document.elementFromPoint(x, y))];
"""


@contextmanager
def started(engine, program, downloads):
    """Yield a Selenium driver of a new browser, which saves its downloads in that folder."""
    os.environ.update(SE_OFFLINE="true", SE_AVOID_STATS="true")  # Selenium must download nothing
    with ExitStack() as stack:
        if engine == "chromium":
            driver = _chromium(program, downloads)
        elif engine == "firefox":
            driver = _firefox(program, downloads)
        else:
            driver = _webkit(program, downloads, stack.enter_context(_display(program)))
        stack.callback(driver.quit)
        driver.set_window_size(1280, 860)
        driver.set_script_timeout(TIMEOUT)
        yield driver


def _chromium(program, downloads):
    options = webdriver.ChromeOptions()
    options.binary_location = program("chromium")
    for flag in "--headless", "--no-sandbox", "--disable-dev-shm-usage":
        options.add_argument(flag)
    driver = webdriver.Chrome(options, webdriver.ChromeService(program("chromedriver")))
    saving = {"behavior": "allow", "downloadPath": str(downloads)}
    driver.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    return driver


def _firefox(program, downloads):
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox-esr")
    options.add_argument("-headless")
    options.set_preference("browser.download.folderList", 2)  # use the folder below
    options.set_preference("browser.download.dir", str(downloads))
    options.set_preference("browser.download.alwaysOpenPanel", False)
    return webdriver.Firefox(options, webdriver.FirefoxService(program("geckodriver")))


def _webkit(program, downloads, display):
    found = glob("/usr/lib/*/webkit2gtk*/MiniBrowser") or missing("needs WebKitGTK's MiniBrowser")
    options = webdriver.WebKitGTKOptions()
    options.binary_location = max(found)
    options.add_argument("--automation")
    # WebKitGTK saves a download in the user's folder for downloads, which this file names.
    (settings := downloads.parent / "settings").mkdir(exist_ok=True)
    (settings / "user-dirs.dirs").write_text(f'XDG_DOWNLOAD_DIR="{downloads}"\n')
    env = os.environ | {"DISPLAY": display, "XDG_CONFIG_HOME": str(settings)}
    return webdriver.WebKitGTK(options, WebKitService(program("WebKitWebDriver"), env=env))


@contextmanager
def _display(program):
    """Yield the name of a virtual screen. WebKitGTK cannot run without one."""
    command = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1400x1000x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


class Visit:
    """A student's visit to a lab page. A selector finds only the elements that are visible."""

    def __init__(self, driver, downloads):
        self.driver, self.downloads = driver, downloads
        self.run = driver.execute_script

    def open(self, address, settle=True):
        """Load a page afresh. It then records its uncaught errors in `window.errors`."""
        self.driver.get("about:blank")
        self.driver.get(address)
        self._loaded(settle)

    def open_on_a_phone(self, address):
        """Load a page in a frame of 390 by 720 pixels, since a window cannot be so small."""
        frame = f'<iframe src="{escape(address)}" width="390" height="720" style="border: 0">'
        (wrapper := self.downloads.parent / "phone.html").write_text(
            f"<body style='margin: 0'>{frame}"
        )
        self.driver.get("about:blank")
        self.driver.get(wrapper.as_uri())
        self.driver.switch_to.frame(0)
        self._loaded(settle=True)

    def reload(self):
        assert self.run("return errors") == []
        self.driver.refresh()
        self._loaded(settle=True)

    def _loaded(self, settle):
        self.wait(lambda: self.run("return document.body?.dataset.started === ''"))
        self.run("""
            window.errors = [];
            addEventListener("error", (event) => errors.push(event.message));
            addEventListener("unhandledrejection", (event) => errors.push(`${event.reason}`));
            window.confirm = () => true;
        """)
        if settle:
            self.settle()

    def follow(self, link):
        """Paste a link to the same page into the address bar."""
        self._navigate("location.hash = arguments[0]", link)

    def back(self):
        self._navigate("history.back()")

    def _navigate(self, script, *arguments):
        listen = (
            "addEventListener('hashchange', () => arguments[arguments.length - 1](), {once: true})"
        )
        self.driver.execute_async_script(f"{listen}; {script}", *arguments)
        self.settle()

    @property
    def link(self):
        return self.run("return location.hash")

    def wait(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not (result := condition()):
            assert time.monotonic() < deadline, (
                f"timed out, and the page says: {self.text('.error, .said')}"
            )
            time.sleep(0.05)
        return result

    def settle(self):
        """Wait until the visible tab has finished its work."""
        busy = "return document.querySelector('section[aria-busy=true]:not([hidden])')"
        self.wait(lambda: not self.run(busy))

    def _visible(self, selector, mapping):
        visible = "e.getClientRects().length && getComputedStyle(e).visibility === 'visible'"
        found = f"[...document.querySelectorAll(arguments[0])].filter((e) => {visible})"
        return self.run(f"return {found}.map((e) => {mapping})", selector)

    def all(self, selector):
        return self._visible(selector, "e")

    def one(self, selector):
        return self.wait(lambda: self.all(selector))[0]

    def texts(self, selector):
        return self._visible(selector, "e.textContent")

    def text(self, selector):
        return "\n".join(self.texts(selector))

    def value(self, name):
        return self.one(f"[name={name}]").get_property("value")

    def menu(self, name):
        """Return the titles in a menu, and the title that is chosen."""
        script = (
            "const s = arguments[0]; return [[...s].map((o) => o.text), s.selectedOptions[0]?.text]"
        )
        return self.run(script, self.one(f"[name={name}]"))

    def box(self, selector):
        return self.run("return arguments[0].getBoundingClientRect().toJSON()", self.one(selector))

    def click(self, element, settle=True):
        """Click the middle of an element, or of the first one that a selector finds."""
        element = self.one(element) if isinstance(element, str) else element
        x, y, uncovered = self.run(MIDDLE, element)
        assert uncovered, f"something covers {element.text!r}"
        # WebKit's driver cannot click an element inside an SVG picture, but it can click a point.
        mouse = webdriver.ActionChains(self.driver, duration=0)
        mouse.w3c_actions.pointer_action.move_to_location(x, y).click()
        mouse.perform()
        if settle:
            self.settle()

    def press(self, name, settle=True):
        """Click the first button whose text starts with `name`."""
        buttons = self._visible("main :is(button, [role=button])", "[e.textContent.trim(), e]")
        self.click(next(e for text, e in buttons if text.startswith(name)), settle)

    def tab(self, name, settle=True):
        self.click(f"#tab-{name}", settle)

    def choose(self, menu, value):
        """Choose a value in a menu, which is given as its name or as an element."""
        menu = self.one(f"[name={menu}]") if isinstance(menu, str) else menu
        self.run("arguments[0].scrollIntoView({block: 'nearest'})", menu)
        Select(menu).select_by_value(value)
        self.settle()

    def keys(self, *keys):
        """Press keys, wherever the focus is. A name such as "HOME" is that key."""
        for key in keys:
            webdriver.ActionChains(self.driver).send_keys(getattr(Keys, key, key)).perform()
        self.settle()

    def fill(self, name, text):
        self.click(box := self.one(f"[name={name}]"), settle=False)
        self.run("arguments[0].select()", box)
        webdriver.ActionChains(self.driver, duration=0).send_keys(Keys.BACKSPACE, text).perform()

    def parse(self, text):
        self.fill("sentence", text)
        self.keys("ENTER")

    def write(self, text):
        """Replace the text in the code editor."""
        self.run("arguments[0].CodeMirror.setValue(arguments[1])", self.one(".CodeMirror"), text)

    def code(self):
        return self.run("return arguments[0].CodeMirror.getValue()", self.one(".CodeMirror"))

    def drop(self, files):
        """Drop files on the page. `files` has the bytes of each, by name."""
        script = """
            const dataTransfer = new DataTransfer();
            for (const [name, bytes] of arguments[0])
                dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
            document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
        """
        self.run(script, [(name, list(content)) for name, content in files.items()])
        self.settle()

    def download(self, button):
        """Press a button, and return the name and the bytes of the file that it downloads."""

        def finished():
            files = list(self.downloads.iterdir())
            whole = len(files) == 1 and not re.search(r"^\.|\.(part|\w\wdownload)$", files[0].name)
            return whole and files[0].stat().st_size and files[0]

        self.press(button)
        file = Path(self.wait(finished))
        content = file.read_bytes()
        file.unlink()
        return file.name, content

    def moves(self):
        """Return the moves in the Parse tab's player."""
        return self.texts(".mp-history td:nth-child(2)")[1:]

    def fits(self):
        return self.run("return document.documentElement.scrollWidth <= innerWidth")
