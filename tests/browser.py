"""Drive Chromium through its own protocol, over a pipe: no driver to download, and no port."""

import json
import os
import subprocess
from contextlib import contextmanager

from tools import program

PHONE, DESKTOP = (375, 740), (1280, 800)
_FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-sync --hide-scrollbars "
    "--disable-background-networking --disable-component-update --remote-debugging-pipe"
)
_KEYS = {"Tab": (9, ""), "Enter": (13, "\r"), "ArrowDown": (40, "")}


class Page:
    """The browser's one tab. `events` holds all that it has reported."""

    def __init__(self, commands, replies):
        self._commands, self._replies, self._session = commands, replies, {}
        self._buffer, self._count, self.events = b"", 0, []
        target = self.call("Target.createTarget", url="about:blank")
        self._session = self.call("Target.attachToTarget", **target, flatten=True)
        for domain in ("Page", "Network", "Runtime"):
            self.call(f"{domain}.enable")

    def call(self, method, **params):
        self._count += 1
        message = {"id": self._count, "method": method, "params": params, **self._session}
        self._commands.write(json.dumps(message).encode() + b"\0")
        while (reply := self._read()).get("id") != self._count:
            pass
        assert "error" not in reply, reply
        return reply["result"]

    def _read(self):
        while b"\0" not in self._buffer:
            chunk = self._replies.read(1 << 20)
            assert chunk, "The browser has stopped"
            self._buffer += chunk
        text, _, self._buffer = self._buffer.partition(b"\0")
        if "method" in (message := json.loads(text)):
            self.events.append(message)
        return message

    def open(self, file, size=DESKTOP):
        width, height = size
        screen = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.call("Emulation.setDeviceMetricsOverride", **screen)
        return self.go(file.as_uri())

    def go(self, url):
        self.events.clear()
        self.call("Page.navigate", url=url)
        while not self.reported("Page.loadEventFired"):
            self._read()
        return self

    def reported(self, method):
        return [event["params"] for event in self.events if event["method"] == method]

    def js(self, expression):
        found = self.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in found, found
        return found["result"].get("value")

    def each(self, selector, expression):
        """`expression` of `x`, for every element `x` that the selector finds."""
        return self.js(f"[...document.querySelectorAll({selector!r})].map(x => {expression})")

    def press(self, *keys):
        for key in keys:
            code, text = _KEYS.get(key) or (ord(key.upper()), key)
            stroke = {"key": key, "windowsVirtualKeyCode": code}
            self.call("Input.dispatchKeyEvent", type="keyDown", text=text, **stroke)
            self.call("Input.dispatchKeyEvent", type="keyUp", **stroke)

    def settle(self):
        self.js("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")

    def requests(self):
        urls = (each["request"]["url"] for each in self.reported("Network.requestWillBeSent"))
        return [url for url in urls if not url.startswith("data:")]


@contextmanager
def chromium(profile):
    """A browser in which no host's name resolves."""
    command = [program("chromium", "chromium-browser", "google-chrome"), *_FLAGS.split()]
    command += [f"--user-data-dir={profile}", "--host-resolver-rules=MAP * ~NOTFOUND"]
    command += ["--no-sandbox"] * (os.geteuid() == 0)
    # It takes commands from descriptor 3 and replies on 4.
    shell = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null 2>&1', "sh", *command]
    with subprocess.Popen(
        shell, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as process:
        try:
            yield Page(process.stdin, process.stdout)
        finally:
            process.terminate()
