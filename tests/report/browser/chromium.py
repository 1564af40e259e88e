"""Headless Chromium, driven by its DevTools protocol over a pair of pipes. It opens files, and can reach no host."""

import base64
import json
import os
import select
import shutil
import subprocess
from pathlib import Path
from typing import Any

SECONDS = 120
FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND",
         "--remote-debugging-pipe"]


def find_chromium() -> str | None:
    return shutil.which(os.environ.get("CAPRECAP_CHROMIUM", "chromium"))


class Chromium:
    def __init__(self, program: str, folder: Path) -> None:
        as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []  # It will not start without.
        self.log = folder / "chromium.log"
        with self.log.open("wb") as log:
            # It reads commands from descriptor 3, and answers on 4.
            self.process = subprocess.Popen(["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >&2', "sh", program, *FLAGS,
                                             *as_root, f"--user-data-dir={folder / 'profile'}"],
                                            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, bufsize=0)
        self.unread = b""
        self.calls = 0
        self.events: list[dict[str, Any]] = []
        self.session: dict[str, str] = {}
        target = self.call("Target.createTarget", url="about:blank")
        self.session = self.call("Target.attachToTarget", flatten=True, **target)
        self.call("Page.enable")
        self.call("Network.enable")
        self.call("Page.setBypassCSP", enabled=True)  # A page's own policy would hide what it tries to do.

    def receive(self) -> Any:
        assert self.process.stdout is not None
        while b"\0" not in self.unread:
            ready = select.select([self.process.stdout], [], [], SECONDS)[0]
            more = self.process.stdout.read(1 << 20) if ready else b""
            if not more:
                self.process.kill()
                raise RuntimeError(f"Chromium does not answer:\n{self.log.read_text(errors='replace')[-2000:]}")
            self.unread += more
        text, self.unread = self.unread.split(b"\0", 1)
        message = json.loads(text)
        if "method" in message:
            self.events.append(message)
        return message

    def call(self, method: str, **parameters: object) -> Any:
        assert self.process.stdin is not None
        self.calls += 1
        request = {"id": self.calls, "method": method, "params": parameters, **self.session}
        self.process.stdin.write(json.dumps(request).encode() + b"\0")
        while (answer := self.receive()).get("id") != self.calls:
            pass
        if "error" in answer:
            raise RuntimeError(f"{method}: {answer['error']}")
        return answer["result"]

    def open(self, path: Path) -> list[str]:
        """Returns the addresses that were asked for until the page had loaded."""
        self.events.clear()
        self.call("Page.navigate", url=path.as_uri())
        while not any(event["method"] == "Page.loadEventFired" for event in self.events):
            self.receive()
        return [event["params"]["request"]["url"] for event in self.events
                if event["method"] == "Network.requestWillBeSent"]

    def evaluate(self, expression: str) -> Any:
        answer = self.call("Runtime.evaluate", expression=expression, returnByValue=True)
        if "exceptionDetails" in answer:
            raise RuntimeError(answer["result"]["description"])
        return answer["result"].get("value")

    def lay_out(self, medium: str, width: int) -> None:
        self.call("Emulation.setEmulatedMedia", media=medium)
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=1000, deviceScaleFactor=1, mobile=False)

    def print(self) -> bytes:
        return base64.b64decode(self.call("Page.printToPDF")["data"])

    def close(self) -> None:
        self.session = {}
        self.call("Browser.close")
        self.process.communicate(timeout=SECONDS)
