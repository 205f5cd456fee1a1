"""One link of controller.py: packets move only at connection events, and silence ends it by supervision timeout."""

import asyncio
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Protocol

from att import u16
from device import Device

ACL_SIZE = 251
TIMED_OUT, DISALLOWED, UNACCEPTABLE, NOT_ESTABLISHED = 0x08, 0x0C, 0x3B, 0x3E
EVENTS_TO_INSTANT = 7  # one to tell the device, and the six that it must be given


@dataclass(frozen=True)
class Phy:
    name: str
    number: int
    feature: int  # its bit among the LE features
    packets_per_event: int


LE_1M = Phy("le-1m", 1, 0, 6)
PHYS = [Phy("le-2m", 2, 1 << 8, 10), LE_1M, Phy("le-coded", 3, 1 << 11, 1)]  # the fastest first


def features(phys: list[Phy]) -> bytes:
    return sum(phy.feature for phy in phys).to_bytes(8, "little")


@dataclass
class Timing:
    interval: int  # in 1.25 ms
    latency: int
    timeout: int  # in 10 ms

    def pack(self) -> bytes:
        return u16(self.interval, self.latency, self.timeout)

    def is_valid(self) -> bool:
        return (6 <= self.interval <= 3200 and self.latency < 500 and 10 <= self.timeout <= 3200
                and self.timeout * 4 > (1 + self.latency) * self.interval)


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
        self.phy = LE_1M
        self.asked_timing, self.asked_phys = timing, 0
        self.intervals = [timing.interval * 1.25]  # all that it has had, in ms
        self.procedures: deque[Callable[[], None]] = deque()  # what happens at the coming instants, one at a time
        self.waited = 0  # events of the first of them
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

    def update(self, asked: Timing) -> int:
        """Starts a connection update, and gives the command's status."""
        if self.change_timing in self.procedures:
            return DISALLOWED
        self.asked_timing = asked
        self.procedures.append(self.change_timing)
        return 0

    def change_timing(self) -> None:
        status = UNACCEPTABLE if self.device.refuses_updates else 0
        if not status:
            least = round(self.device.min_interval / 1.25)
            self.timing = replace(self.asked_timing, interval=max(self.asked_timing.interval, least))
        if self.timing.interval * 1.25 != self.intervals[-1]:
            self.intervals.append(self.timing.interval * 1.25)
        self.controller.event(0x3E, bytes([0x03, status]) + u16(self.handle) + self.timing.pack())

    def set_phy(self, mask: int) -> int:
        """The same for a PHY update. Both directions keep one PHY, which stays if the device has none of the mask."""
        if self.change_phy in self.procedures:
            return DISALLOWED
        self.asked_phys = mask
        self.procedures.append(self.change_phy)
        return 0

    def change_phy(self) -> None:
        self.phy = next((phy for phy in self.devices_phys() if self.asked_phys >> phy.number - 1 & 1), self.phy)
        self.controller.event(0x3E, b"\x0c\x00" + u16(self.handle) + bytes([self.phy.number] * 2))

    def devices_phys(self) -> list[Phy]:
        return [phy for phy in PHYS if phy.name in self.device.phys.split(",")]

    def show(self) -> dict[str, object]:
        return {"interval": self.intervals[-1], "intervals": self.intervals, "latency": self.timing.latency,
                "timeout": self.timing.timeout * 10, "phy": self.phy.name}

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
            self.controller.event(0x3E, bytes([0x04, status]) + u16(self.handle) + features(self.devices_phys()))

    def exchange(self) -> None:
        """One connection event. An answer goes in the next one at the earliest."""
        self.report_features(0)
        self.waited += bool(self.procedures)
        if self.waited == EVENTS_TO_INSTANT:
            self.waited = 0
            self.procedures.popleft()()
        for _ in range(min(self.phy.packets_per_event, len(self.inbound))):
            self.controller.deliver(self.inbound.popleft())
        if count := min(self.phy.packets_per_event, len(self.outbound)):
            self.controller.event(0x13, b"\x01" + u16(self.handle, count))
        for _ in range(count):
            self.partial += self.outbound.popleft()
            if len(self.partial) >= 4 + int.from_bytes(self.partial[:2], "little"):
                frame, self.partial = self.partial, b""
                self.device.receive(int.from_bytes(frame[2:4], "little"), frame[4:])
