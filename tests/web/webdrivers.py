"""Firefox and WebKit under WebDriver. Each driver is named by its path, so Selenium downloads nothing."""

import os
import shutil
import signal
import subprocess
from contextlib import ExitStack, contextmanager, suppress

from selenium import webdriver
from selenium.common import exceptions
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.remote_connection import RemoteConnection
from selenium.webdriver.support.wait import WebDriverWait

from tests.support.servers import BIN, PATIENCE
from tests.web.browsers import DESKTOP

# geckodriver turns off updates, telemetry and the like. These are what it leaves on.
QUIET_FIREFOX = {
    "browser.region.network.url": "",
    "browser.safebrowsing.provider.mozilla.updateURL": "",
    "extensions.systemAddon.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}
# What may go wrong while a page is being drawn again, and is worth another try.
REDRAWING = (
    exceptions.ElementClickInterceptedException,
    exceptions.ElementNotInteractableException,
    exceptions.NoSuchElementException,
    exceptions.StaleElementReferenceException,
)


def find(*names):
    """`.ci/run` puts geckodriver beside Python."""
    folders = os.pathsep.join([*os.get_exec_path(), str(BIN)])
    for name in names:
        if path := shutil.which(name, path=folders):
            return path
    raise FileNotFoundError(f"{names[0]} is absent")


def _environment(home, **more):
    """Apart from the user's desktop, settings and proxy."""
    return {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8", **more}


@contextmanager
def _session(service, options):
    """Leaves no process behind, even if the browser hangs."""
    service.start()
    try:
        direct = webdriver.Proxy({"proxyType": "direct"})
        settings = ClientConfig(service.service_url, proxy=direct, timeout=PATIENCE)
        driver = webdriver.Remote(RemoteConnection(client_config=settings), options=options)
        driver.set_window_size(**DESKTOP)
        yield driver
        driver.quit()
    finally:
        with suppress(ProcessLookupError):
            os.killpg(service.process.pid, signal.SIGKILL)
        service.process.wait()


def _service(kind, program, home, **environment):
    return kind(
        program,
        log_output=str(home / "driver.log"),
        env=_environment(home, **environment),
        popen_kw={"start_new_session": True},
    )


@contextmanager
def firefox(home, *, dark=False):
    options = webdriver.FirefoxOptions()
    options.binary_location = os.environ.get("COREHILL_FIREFOX") or find("firefox-esr", "firefox")
    options.add_argument("--headless")
    for name, value in {**QUIET_FIREFOX, "ui.systemUsesDarkTheme": int(dark)}.items():
        options.set_preference(name, value)
    # Without the second variable, a released Firefox ignores `services.settings.server`.
    environment = {"TMPDIR": str(home), "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
    service = _service(webdriver.FirefoxService, find("geckodriver"), home, **environment)
    with _session(service, options) as driver:
        yield driver


@contextmanager
def _screen():
    """The name of a new X display. WebKitGTK has no headless mode."""
    command = [find("Xvfb"), "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1600x1000x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as xvfb:
        try:
            yield f":{int(xvfb.stdout.readline())}"
        finally:
            xvfb.terminate()


@contextmanager
def webkit(home, *, dark=False):
    program = find("WebKitWebDriver")
    with ExitStack() as stack:
        service = _service(
            webdriver.WebKitGTKService,
            program,
            home,
            DISPLAY=stack.enter_context(_screen()),
            GTK_THEME="Adwaita:dark" if dark else "Adwaita",
            NO_AT_BRIDGE="1",
            WEBKIT_DISABLE_COMPOSITING_MODE="1",
        )
        driver = stack.enter_context(_session(service, webdriver.WebKitGTKOptions()))
        yield driver


class Tab:
    """Steps that wait until they can be taken, as Playwright's do."""

    def __init__(self, driver):
        self.driver = driver

    def until(self, condition, what):
        try:
            return WebDriverWait(self.driver, PATIENCE, 0.1, REDRAWING).until(lambda _: condition())
        except exceptions.TimeoutException:
            page = self.script("return document.body.innerText")
            raise AssertionError(f"Waited in vain for {what}. The page says:\n{page}") from None

    def script(self, code, *arguments):
        return self.driver.execute_script(code, *arguments)

    def shown(self, selector, text=""):
        """The first such element that is drawn and enabled, or None."""
        return self.script(
            """const [selector, text] = arguments;
            return [...document.querySelectorAll(selector)].find((one) =>
                one.getClientRects().length && !one.disabled && one.textContent.includes(text));""",
            selector,
            text,
        )

    def see(self, selector, text=""):
        return self.until(lambda: self.shown(selector, text), f"{text!r} in {selector}")

    def click(self, selector, text=""):
        def clicked():
            if element := self.shown(selector, text):
                element.click()
            return element

        self.until(clicked, f"a click on {text!r} in {selector}")

    def write_source(self, text):
        """Replaces the editor's text, key by key."""
        self.click(".code")
        keys = webdriver.ActionChains(self.driver)
        keys.key_down(Keys.CONTROL).send_keys("a").key_up(Keys.CONTROL).perform()
        # The space closes any list of completions, from which Enter would choose.
        keys.send_keys(text.replace("\n", f" {Keys.ENTER}")).perform()
