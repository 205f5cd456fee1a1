"""One link of controller.py: packets move only at connection events, and silence ends it by supervision timeout."""

import asyncio
from collections import deque
from dataclasses import dataclass
from typing import Protocol

from att import u16
from device import Device

ACL_SIZE, PACKETS_PER_EVENT = 251, 6
TIMED_OUT, NOT_ESTABLISHED = 0x08, 0x3E


@dataclass
class Timing:
    interval: int  # in 1.25 ms
    latency: int
    timeout: int  # in 10 ms

    def pack(self) -> bytes:
        return u16(self.interval, self.latency, self.timeout)


class Host(Protocol):
    """What a link needs of its controller."""

    def event(self, code: int, body: bytes) -> None: ...

    def deliver(self, packet: bytes) -> None: ...

    def hears(self, device: Device) -> bool: ...

    def ended(self, link: "Connection") -> None: ...


class Connection:
    def __init__(self, controller: Host, handle: int, device: Device, timing: Timing) -> None:
        self.controller, self.handle, self.device, self.timing = controller, handle, device, timing
        self.inbound: deque[bytes] = deque()
        self.outbound: deque[bytes] = deque()
        self.partial = b""
        self.wants_features = False
        self.reason = 0
        self.established = device.accept(self)
        self.task = asyncio.create_task(self.run())

    def queue(self, channel: int, data: bytes) -> None:
        frame = u16(len(data), channel) + data
        for start in range(0, len(frame), ACL_SIZE):
            part = frame[start:start + ACL_SIZE]
            self.inbound.append(b"\x02" + u16(self.handle | (0x1000 if start else 0x2000), len(part)) + part)

    def end(self, reason: int) -> None:
        self.reason = self.reason or reason

    def abandon(self) -> None:
        """Ends it with no word to the host, as a reset does."""
        self.task.cancel()
        self.device.unlinked()
        self.controller.ended(self)

    async def run(self) -> None:
        if self.established:
            await self.keep_time()
        else:
            await asyncio.sleep(6 * self.timing.interval * 0.00125)
            self.end(NOT_ESTABLISHED)
        self.report_features(self.reason)
        self.controller.event(0x05, b"\x00" + u16(self.handle) + bytes([self.reason]))
        self.device.unlinked()
        self.controller.ended(self)

    async def keep_time(self) -> None:
        clock = asyncio.get_running_loop().time
        heard = anchor = clock()
        while not self.reason:
            anchor = max(anchor + self.timing.interval * 0.00125, clock())
            await asyncio.sleep(anchor - clock())
            if self.controller.hears(self.device):
                heard = clock()
                self.exchange()
            elif clock() - heard > self.timing.timeout / 100:
                self.end(TIMED_OUT)

    def report_features(self, status: int) -> None:
        if self.wants_features:
            self.wants_features = False
            self.controller.event(0x3E, bytes([0x04, status]) + u16(self.handle) + bytes(8))

    def exchange(self) -> None:
        """One connection event. An answer goes in the next one at the earliest."""
        self.report_features(0)
        for _ in range(min(PACKETS_PER_EVENT, len(self.inbound))):
            self.controller.deliver(self.inbound.popleft())
        if count := min(PACKETS_PER_EVENT, len(self.outbound)):
            self.controller.event(0x13, b"\x01" + u16(self.handle, count))
        for _ in range(count):
            self.partial += self.outbound.popleft()
            if len(self.partial) >= 4 + int.from_bytes(self.partial[:2], "little"):
                frame, self.partial = self.partial, b""
                self.device.receive(int.from_bytes(frame[2:4], "little"), frame[4:])
