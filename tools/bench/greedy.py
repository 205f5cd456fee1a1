"""Clients that each push one limit of the gateway, and a bystander. All stay on loopback, and run until cancelled."""

import asyncio
import collections
import contextlib
import itertools
import json
import socket
import struct
from collections.abc import AsyncIterator, Awaitable, Callable

from harness import WEBSOCKET

API = "/api/v1"
BUSY = f"{API}/devices/AA:00:00:00:00:01"
QUIET = f"{API}/devices/AA:00:00:00:00:02"
VALUE = "ab" * 500
DEVICES = [
    {"address": BUSY[-17:], "latency": "1ms", "mtu": 517, "services": [{"uuid": "fff0", "characteristics": [
        {"uuid": "fff1", "properties": ["read", "write"], "hex": VALUE},
        {"uuid": "fff2", "properties": ["notify"], "cycle": {"every": "200ms", "values": [VALUE]}},
        {"uuid": "fff3", "properties": ["notify"], "cycle": {"every": "2ms", "values": ["01"]}},
        {"uuid": "fff4", "properties": ["notify"], "cycle": {"every": "20ms", "values": [VALUE] * 120 + ["0a"]}},
    ]}]},
    {"address": QUIET[-17:], "latency": "1ms", "services": [{"uuid": "fff0", "characteristics": [
        {"uuid": "fff1", "properties": ["read", "write"], "hex": "01"}]}]},
]
LARGEST = 4 * 2**20
Link = tuple[asyncio.StreamReader, asyncio.StreamWriter]


def request(method: str, target: str, body: bytes = b"", headers: str = "Accept: */*") -> bytes:
    return f"{method} {target} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n{headers}\r\n\r\n".encode()


def frame(text: bytes) -> bytes:
    """For a text of 126 bytes or more. Its mask is zero."""
    length = b"\xff" + struct.pack(">Q", len(text)) if len(text) > 0xffff else b"\xfe" + struct.pack(">H", len(text))
    return b"\x81" + length + bytes(4) + text


def rpc(method: str, **params: object) -> dict[str, object]:
    return {"jsonrpc": "2.0", "id": 1, "method": method, "params": params}


def message(content: object) -> bytes:
    return frame(json.dumps(content).encode().ljust(126))


async def body_of(reader: asyncio.StreamReader, head: str) -> bytes:
    if "transfer-encoding: chunked" not in head:
        length = head.partition("content-length: ")[2].partition("\r")[0]
        return await reader.readexactly(int(length or 0))
    parts = []
    while size := int(await reader.readuntil(b"\r\n"), 16):
        parts.append((await reader.readexactly(size + 2))[:-2])
    await reader.readexactly(2)
    return b"".join(parts)


class Crowd:
    def __init__(self, port: int) -> None:
        self.port = port
        self.answers: collections.Counter[int | str] = collections.Counter()
        self.bystander_answers: collections.Counter[int | str] = collections.Counter()
        self.first_event = ""
        self.numbers = itertools.count()

    @contextlib.asynccontextmanager
    async def connection(self) -> AsyncIterator[Link]:
        """Its buffers are small, so what it does not read stays with the gateway."""
        with socket.socket() as plain:
            plain.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 8192)
            plain.setblocking(False)
            await asyncio.get_running_loop().sock_connect(plain, ("127.0.0.1", self.port))
            reader, writer = await asyncio.open_connection(sock=plain, limit=2048)
            try:
                yield reader, writer
            finally:
                writer.transport.abort()
                await asyncio.sleep(0)

    async def call(self, method: str, target: str, body: bytes = b"", pause: float = 0) -> int | str:
        """Gives the status, or how the answer failed to come. The body is read after the pause."""
        status: int | str = "no answer"
        try:
            async with self.connection() as (reader, writer):
                writer.write(request(method, target, body) + body)
                head = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
                status = "cut short"
                await asyncio.sleep(pause)
                answer = await body_of(reader, head)
                return int(head[9:12]) if "json" not in head or answer[-1:] in (b"]", b"}") else status
        except (OSError, asyncio.IncompleteReadError):
            return status

    async def repeat(self, method: str, target: Callable[[int], str], body: bytes = b"", pause: float = 0) -> None:
        while True:
            status = await self.call(method, target(next(self.numbers)), body, pause)
            self.answers[status] += 1
            await asyncio.sleep(0 if status in (200, 204) else 1)

    async def stall(self, opening: bytes, *messages: bytes) -> None:
        """Reads the status, sends the messages, and then reads nothing."""
        with contextlib.suppress(OSError, asyncio.IncompleteReadError):
            async with self.connection() as (reader, writer):
                writer.write(opening)
                status = int((await reader.readuntil(b"\r\n"))[9:12])
                self.answers[status] += 1
                for each in messages if status == 101 else ():
                    writer.write(each)
                    await writer.drain()
                    await asyncio.sleep(0.01)
                await asyncio.Future()

    def socket(self, *messages: bytes) -> Awaitable[None]:
        return self.stall(request("GET", f"{API}/ws", headers=WEBSOCKET), *messages)

    async def stand_by(self) -> None:
        while True:
            self.bystander_answers[await self.call("GET", f"{QUIET}/characteristics/fff1/value")] += 1
            await asyncio.sleep(0.05)


READS = [{"op": "read", "path": "characteristics/fff1", "maxAge": "1h"}] * 256
BATCH = message(rpc("batch", path=BUSY, steps=READS))
UPLOAD = json.dumps({"text": "€" + "x" * (LARGEST - 100)}).encode()
WATCHES = json.dumps({"watch": [{"path": f"characteristics/{n:04x}", "every": "1h"} for n in range(64)]}).encode()
ANCHORS = ("services: [{uuid: fff0, characteristics: [&c {uuid: fff1, properties: [notify], cycle: {every: 1s, "
           f"values: [&v {VALUE}{', *v' * 5000}]}}}}{', *c' * 45}]}}]").encode()
PERIPHERAL = (f"services: [{{uuid: fff0, characteristics: [{{uuid: fff1, properties: [read], hex: &v {VALUE}}}"
              + ", {uuid: fff1, properties: [read], hex: *v}" * 490 + "]}]").encode()
LONG_MESSAGE = message(rpc("subscribe", path=f"{API}/events", peripheral="a," * 2_000_000))
ABSENT = message([rpc("connect", path=f"{API}/devices/BB:00:00:00:00:01", timeout="1h")] * 256)


def stranger(number: int) -> str:
    return f"{API}/devices/{0xCC << 40 | number:012x}"


def stream(crowd: Crowd, target: str) -> Awaitable[None]:
    return crowd.stall(request("GET", target))


# Each kind has the number of its clients when it comes alone, and what one of them does.
KINDS: dict[str, tuple[int, Callable[[Crowd], Awaitable[None]]]] = {
    "streams": (2200, lambda crowd: stream(crowd, f"{BUSY}/characteristics/fff2/notifications")),
    "joining": (1000, lambda crowd: stream(crowd, f"{BUSY}/characteristics/fff4/notifications?delimiter=0a")),
    "resuming": (1000, lambda crowd: stream(crowd, f"{API}/events?lastEventId={crowd.first_event}")),
    "subscriptions": (16, lambda crowd: crowd.socket(
        *[message([rpc("subscribe", path=f"{API}/events", lastEventId=crowd.first_event)] * 256)] * 4)),
    "unread-replies": (200, lambda crowd: crowd.socket(*[BATCH] * 300)),
    "waiting-calls": (200, lambda crowd: crowd.socket(*[ABSENT] * 4)),
    "many-devices": (32, lambda crowd: crowd.socket(*[
        message([rpc("connect", path=stranger(next(crowd.numbers)), timeout="1h") for _ in range(256)])
        for _ in range(4)])),
    "long-messages": (32, lambda crowd: crowd.socket(LONG_MESSAGE, LONG_MESSAGE[:-1])),
    "uploads": (32, lambda crowd: crowd.repeat(
        "PUT", lambda n: f"{BUSY}/characteristics/fff1/value?chunk=auto&timeout=1s", UPLOAD)),
    "lists": (400, lambda crowd: crowd.repeat("GET", lambda n: f"{API}/devices", pause=2)),
    "pages": (400, lambda crowd: crowd.repeat("GET", lambda n: "/swagger-ui/swagger-ui-bundle.js", pause=2)),
    "headers": (800, lambda crowd: crowd.stall(b"GET / HTTP/1.1\r\n" + b"a:\r\n" * 3000)),
    "pipelining": (800, lambda crowd: crowd.stall(
        request("GET", f"{API}/events?type=gap") + request("GET", API, headers="a:\r\n" * 500 + "a:") * 10)),
    "anchors": (16, lambda crowd: crowd.repeat("PUT", lambda n: f"{API}/peripherals/anchors", ANCHORS)),
    "peripherals": (16, lambda crowd: crowd.repeat("PUT", lambda n: f"{API}/peripherals/p{n % 64}", PERIPHERAL)),
    "watches": (16, lambda crowd: crowd.repeat("PATCH", stranger, WATCHES)),
}
