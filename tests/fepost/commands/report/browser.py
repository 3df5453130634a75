"""Headless Chromium, driven through a pipe: it opens files only, and no port."""

import base64
import json
import os
import select
import shutil
import subprocess
import time
from contextlib import contextmanager

from tests.support.programs import lacks

_PATIENCE = 120  # seconds
_FLAGS = (
    *("--headless", "--disable-gpu", "--disable-3d-apis", "--no-first-run"),
    *("--disable-quic", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--disable-extensions"),
    *("--host-resolver-rules=MAP * ~NOTFOUND", "--remote-debugging-pipe"),
)
_DRAWN = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


class Browser:
    def __init__(self, profile):
        program = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
        if program is None or os.name != "posix":
            lacks("chromium")
        # Chromium reads commands from descriptor 3 and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 >/dev/null', "sh", program, *_FLAGS]
        if os.geteuid() == 0:  # Chromium will not start its sandbox as root
            command.append("--no-sandbox")
        self._process = subprocess.Popen(
            [*command, f"--user-data-dir={profile}", "about:blank"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        self._received, self._count, self._session, self.events = b"", 0, {}, []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Runtime", "Log", "Network"):
            self.call(f"{domain}.enable")
        self._show("", 1400)

    def _show(self, media, width):
        self.call("Emulation.setEmulatedMedia", media=media)
        size = {"width": width, "height": 1000, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **size)

    @contextmanager
    def on_paper(self, width):
        self.call("Emulation.setScrollbarsHidden", hidden=True)
        self._show("print", width)
        try:
            yield
        finally:
            self._show("", 1400)

    def close(self):
        self._session = {}
        self._send("Browser.close", {})
        try:
            self._process.communicate(timeout=10)
        finally:
            self._process.kill()

    def _send(self, method, parameters):
        self._count += 1
        message = {"id": self._count, "method": method, "params": parameters, **self._session}
        self._process.stdin.write(json.dumps(message).encode() + b"\0")
        self._process.stdin.flush()

    def _next(self):
        while b"\0" not in self._received:
            assert select.select([self._process.stdout], [], [], _PATIENCE)[0], "no answer"
            chunk = os.read(self._process.stdout.fileno(), 1 << 20)
            assert chunk, "Chromium ended"
            self._received += chunk
        text, _, self._received = self._received.partition(b"\0")
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method, **parameters):
        self._send(method, parameters)
        while (message := self._next()).get("id") != self._count:
            pass
        assert "error" not in message, message
        return message["result"]

    def seen(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def errors(self):
        logged = [log for log in self.seen("Log.entryAdded") if log["entry"]["level"] == "error"]
        return self.seen("Runtime.exceptionThrown") + logged

    def open(self, path, scripts=True):
        self.call("Emulation.setScriptExecutionDisabled", value=not scripts)
        self.events.clear()
        self.call("Page.navigate", url=path.absolute().as_uri())
        while not self.seen("Page.loadEventFired"):
            self._next()
        deadline = time.monotonic() + _PATIENCE
        while scripts and not self.value("document.body.classList.contains('ready')"):
            assert not self.errors()
            assert time.monotonic() < deadline
            time.sleep(0.02)
        if scripts:
            self.value(_DRAWN)
        return self

    def value(self, script):
        found = self.call(
            "Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in found, found
        return found["result"].get("value")

    def texts(self, selector):
        return self.value(f"[...document.querySelectorAll({selector!r})].map(e => e.textContent)")

    def box(self, selector):
        """Left, top, width and height on the screen, after scrolling there."""
        return self.value(
            f"(e => (e.scrollIntoView({{block: 'center', inline: 'nearest'}}), "
            "(r => [r.x, r.y, r.width, r.height])(e.getBoundingClientRect())))"
            f"(document.querySelector({selector!r}))"
        )

    def drag(self, start, end):
        for kind, (x, y) in (("Pressed", start), ("Moved", end), ("Released", end)):
            button = {"button": "left", "buttons": int(kind != "Released"), "clickCount": 1}
            self.call("Input.dispatchMouseEvent", type=f"mouse{kind}", x=x, y=y, **button)
        self.value(_DRAWN)

    def click(self, selector, right=0, down=0):
        """With the mouse, some pixels from the element's middle."""
        x, y, width, height = self.box(selector)
        point = (x + width / 2 + right, y + height / 2 + down)
        self.drag(point, point)

    def enter(self, selector, text):
        """Type into a field, or choose the option of that text."""
        self.value(
            f"(e => {{ const text = {json.dumps(text)};"
            "e.value = e.options ? [...e.options].find(o => o.text === text).value : text;"
            "for (const kind of ['input', 'change']) e.dispatchEvent(new Event(kind)); })"
            f"(document.querySelector({selector!r}))"
        )
        self.value(_DRAWN)

    def pdf(self):
        return base64.b64decode(self.call("Page.printToPDF", preferCSSPageSize=True)["data"])
