"""Serves playground/dist on localhost, and gives each test a fresh page in headless Chromium."""

import base64
import json
import os
import shutil
import subprocess
import threading
import unittest
import zlib
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import ClassVar

from playwright.sync_api import Browser, Locator, expect, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
DIST = ROOT / "playground" / "dist"
# A browser on a busy machine is slow, and no test is about time.
PATIENCE = 60_000


def narrowcert(*arguments: str | Path, text: str = "") -> subprocess.CompletedProcess[str]:
    """Runs the command line: the program that NARROWCERT names, or else the debug build."""
    program = os.environ.get("NARROWCERT", ROOT / "target" / "debug" / "narrowcert")
    return subprocess.run([program, *arguments], input=text, capture_output=True, text=True, check=False)


def fragment(**state: object) -> str:
    """The end of a link to a state, in the form of src/link.ts."""
    return "#1." + base64.urlsafe_b64encode(zlib.compress(json.dumps(state).encode())).decode().rstrip("=")


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


class PageTest(unittest.TestCase):
    """A test also fails if the page throws, logs an error, or asks another host for anything."""

    address: ClassVar[str]
    browser: ClassVar[Browser]

    @classmethod
    def setUpClass(cls) -> None:
        # From a subfolder, as on most static hosts.
        server = ThreadingHTTPServer(("127.0.0.1", 0), partial(QuietHandler, directory=str(DIST.parent)))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        cls.addClassCleanup(server.server_close)
        cls.addClassCleanup(server.shutdown)
        cls.address = f"http://127.0.0.1:{server.server_port}/{DIST.name}/"

        chromium = shutil.which("chromium")
        if chromium is None:
            raise RuntimeError("chromium is not on the PATH")
        playwright = sync_playwright().start()
        cls.addClassCleanup(playwright.stop)
        is_root = hasattr(os, "geteuid") and os.geteuid() == 0
        cls.browser = playwright.chromium.launch(executable_path=chromium, chromium_sandbox=not is_root)
        expect.set_options(timeout=PATIENCE)

    def setUp(self) -> None:
        self.faults: list[object] = []
        self.requests: list[str] = []
        self.context = self.browser.new_context(viewport={"width": 1280, "height": 720})
        self.addCleanup(self.context.close)
        self.context.set_default_timeout(PATIENCE)
        self.context.on("weberror", lambda error: self.faults.append(error.error))
        self.context.on("console", lambda message: self.faults.append(message) if message.type == "error" else None)
        self.context.on("request", lambda request: self.requests.append(request.url))
        self.page = self.context.new_page()

    def tearDown(self) -> None:
        self.assertEqual(self.faults, [])
        own = (self.address, "blob:", "data:")
        self.assertEqual([url for url in self.requests if not url.startswith(own)], [])

    def open(self, **state: object) -> None:
        """Opens the page afresh, by a link if a state is given, and waits until the library has answered."""
        self.page.goto("about:blank")
        self.page.goto(self.address + (fragment(**state) if state else ""))
        expect(self.page.locator("#built-in option").first).to_be_attached()

    def click(self, name: str) -> None:
        self.page.get_by_role("button", name=name).first.click()

    def editor(self, name: str = "The program") -> Locator:
        return self.page.get_by_role("textbox", name=name)

    def answers(self) -> Locator:
        return self.page.locator("[role=tabpanel]:visible .answer > code")

    def download(self, name: str) -> Path:
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=name, exact=True).click()
        return Path(download.value.path())

    def drop(self, name: str, text: str) -> None:
        files = self.page.evaluate_handle(
            "([name, text]) => { const it = new DataTransfer(); it.items.add(new File([text], name)); return it; }",
            [name, text],
        )
        self.page.dispatch_event("body", "drop", {"dataTransfer": files})
