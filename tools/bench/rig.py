"""A gateway on real BlueZ, among the devices of fleet.py."""

import contextlib
import hashlib
import http.client
import itertools
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from harness import HERE, running
from load_bluez import address

PATIENCE = 300


def make_firmware(protocol: str, size: int) -> tuple[bytes, bytes]:
    """The file, and what the device is to run."""
    with tempfile.TemporaryDirectory() as folder:
        version, file = ("1.1.0", Path(folder, "app.bin")) if protocol == "smp" else ("2", Path(folder, "app.zip"))
        subprocess.run([HERE.parent / "demo-firmware", version, file, f"--size={size}"], check=True)
        return file.read_bytes(), file.read_bytes() if protocol == "smp" else zipfile.Path(file, "app.bin").read_bytes()


@contextlib.contextmanager
def fleet_script() -> Iterator[subprocess.Popen[bytes]]:
    with running([str(HERE.parent / "bluez-vm/fleet.py")], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                 bufsize=0) as fleet:
        yield fleet


class Rig:
    def __init__(self, fleet: subprocess.Popen[bytes], port: int) -> None:
        self.fleet, self.port = fleet, port
        self.numbers = itertools.count(1, 2)  # a Nordic bootloader takes the next address

    def order(self, line: str) -> Any:
        assert self.fleet.stdin and self.fleet.stdout
        self.fleet.stdin.write(line.encode() + b"\n")
        if (answer := self.fleet.stdout.readline()).startswith(b"error"):
            sys.exit(f"fleet.py answered {line} with {answer!r}")
        return None if answer == b"ok\n" else json.loads(answer)

    def call(self, method: str, path: str, body: bytes | None = None) -> Any:
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)) as connection:
            connection.request(method, "/api/v1" + path, body, {"Content-Type": "application/octet-stream"})
            response = connection.getresponse()
            if response.status == 503 and path == "/adapters":
                return None  # it has not come up yet
            if response.status >= 400:
                sys.exit(f"{method} {path} gave {response.read()!r}")
            return None if response.status == 204 else json.load(response)

    def poll(self, path: str, until: Callable[[Any], bool]) -> Any:
        deadline = time.monotonic() + PATIENCE
        while (answer := self.call("GET", path)) is None or not until(answer):
            if time.monotonic() > deadline:
                sys.exit(f"{path} stays at {answer}")
            time.sleep(0.5)
        return answer

    def add(self, options: str) -> int:
        """A new sensor, once the adapter is up and has no link."""
        self.poll("/adapters", lambda adapters: any(each["powered"] and not each["connections"] for each in adapters))
        number = next(self.numbers)
        self.order(f"add {number} 1 {options}")
        return number

    def update(self, protocol: str, size: int, options: str) -> dict[str, Any]:
        """Updates a new sensor, and gives what it then shows, with the firmware's `size` and the `whole_seconds`."""
        number = self.add(f"firmware={protocol} {options}")
        file, firmware = make_firmware(protocol, size)
        path = f"/devices/{address(number)}/firmware"
        start = time.monotonic()
        self.call("PUT", path, file)
        update = self.poll(f"{path}/update", lambda status: "endedAt" in status)
        whole = time.monotonic() - start
        device: dict[str, Any] = self.order(f"{number} show")
        if update["state"] != "done" or device["sha256"] != hashlib.sha256(firmware).hexdigest():
            sys.exit(f"the update went wrong: {update}, and the device says {device}")
        self.order(f"{number} sleep")
        return device | {"size": len(firmware), "whole_seconds": whole}
