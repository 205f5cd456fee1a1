"""Runs a gateway on a private D-Bus with a synthetic BlueZ, and measures it. Everything stays on loopback."""

import contextlib
import os
import re
import resource
import selectors
import socket
import struct
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from load_bluez import address

HERE = Path(__file__).resolve().parent
HEX = re.compile(rb'"hex": ?"([0-9a-f]{24})')
SSE = "Accept: text/event-stream"
WEBSOCKET = ("Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
             "Sec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==")

Figures = dict[str, float]


@dataclass
class Gateway:
    pid: int
    port: int
    start_seconds: float

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()
        return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")

    def status(self, name: str) -> int:
        return int(first(rf"{name}:\s+(\d+)", Path(f"/proc/{self.pid}/status").read_text()))

    def peak_megabytes(self) -> int:
        return self.status("VmHWM") // 1024

    def open(self, target: str, headers: str = SSE, stalled: bool = False) -> socket.socket:
        stream = socket.socket()
        if stalled:
            stream.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        stream.connect(("127.0.0.1", self.port))
        stream.sendall(f"GET {target} HTTP/1.1\r\nHost: 127.0.0.1:{self.port}\r\n{headers}\r\n\r\n".encode())
        return stream


def first(pattern: str, text: str) -> str:
    found = re.search(pattern, text)
    if not found:
        sys.exit(f"expected {pattern} in: {text}")
    return found[1]


def path(device: int, leaf: str) -> str:
    return f"/api/v1/devices/{address(device)}/characteristics/fff1/{leaf}"


def python(script: str, *arguments: object) -> list[str]:
    return [sys.executable, "-B", str(HERE / script), *map(str, arguments)]


@contextlib.contextmanager
def running(command: Sequence[str], **options: Any) -> Iterator[subprocess.Popen[bytes]]:
    process = subprocess.Popen(command, **options)
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextlib.contextmanager
def serving(command: Sequence[str], env: dict[str, str] | None = None) -> Iterator[Gateway]:
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    started = time.monotonic()
    words = [word.replace("{port}", str(port)) for word in command]
    with running(words, env=env, stdout=subprocess.DEVNULL) as process:
        while True:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            if process.poll() is not None or time.monotonic() - started > 60:
                sys.exit(f"{command[0]} did not start")
            time.sleep(0.05)
        yield Gateway(process.pid, port, time.monotonic() - started)


@contextlib.contextmanager
def gateway(command: Sequence[str], bluez: Sequence[str]) -> Iterator[Gateway]:
    with contextlib.ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        bus = f"unix:path={folder}/bus"
        env = os.environ | {"DBUS_SYSTEM_BUS_ADDRESS": bus, "GATTWAY_DATADIR": folder}
        for words in (["dbus-daemon", "--session", "--nofork", "--print-address", f"--address={bus}"], bluez):
            quiet = subprocess.DEVNULL if words[0] == "dbus-daemon" else None
            helper = stack.enter_context(running(words, env=env, stdout=subprocess.PIPE, stderr=quiet))
            assert helper.stdout
            helper.stdout.readline()
        yield stack.enter_context(serving(command, env))


def listen(selector: selectors.BaseSelector, seconds: float, end_of_event: bytes) -> tuple[list[float], int]:
    """Returns the latencies in ms, and the counter breaks seen on all streams."""
    latencies, breaks = [], 0
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        for key, _ in selector.select(0.1):
            state = key.data
            chunk = state["socket"].recv(1 << 20)
            if not chunk:
                sys.exit("the gateway closed a stream")
            now = time.monotonic_ns()
            whole, _end, state["rest"] = (state["rest"] + chunk).rpartition(end_of_event)
            for value in HEX.findall(whole):
                counter, sent = struct.unpack("<IQ", bytes.fromhex(value.decode()))
                breaks += state.get("next", counter) != counter
                state["next"] = counter + 1
                latencies.append((now - sent) / 1e6)
    return latencies, breaks


def percentiles(latencies: Sequence[float]) -> Figures:
    """Call it after listening: events would wait while it sorts, and that would count as their latency."""
    ranked = sorted(latencies)
    return {"p50_ms": round(ranked[len(ranked) // 2], 1), "p99_ms": round(ranked[len(ranked) * 99 // 100], 1)}


def measure_streams(subject: Gateway, devices: Sequence[int], warmup: int, seconds: int, headers: str = SSE) -> Figures:
    """Opens one stream for each entry of devices."""
    end_of_event = b"\n" if headers == SSE else b"}"
    with contextlib.ExitStack() as stack:
        selector = stack.enter_context(selectors.DefaultSelector())
        for device in devices:
            stream = stack.enter_context(subject.open(path(device, "notifications"), headers))
            selector.register(stream, selectors.EVENT_READ, {"socket": stream, "rest": b""})
        listen(selector, warmup, end_of_event)
        before = subject.cpu_seconds()
        latencies, breaks = listen(selector, seconds, end_of_event)
        spent = subject.cpu_seconds() - before
    events = len(latencies)
    if not events:
        sys.exit("no notification arrived")
    return {"per_s": round(events / seconds), "cpu_us": round(spent / events * 1e6, 1), "breaks": breaks,
            **percentiles(latencies)}
