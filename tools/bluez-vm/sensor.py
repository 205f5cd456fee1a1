"""The made-up device of fleet.py, in its several shapes."""

import asyncio
import random
from collections.abc import Iterable

from att import COMMAND, NOTIFY, READ, WRITE, Characteristic, Server, Service
from controller import Controller
from device import Device


def services(number: int, gap: int, twins: int, extra: int) -> list[Service]:
    return [
        Service("180a", [Characteristic("2a29", READ, b"Nobody")]),
        Service("180f", [Characteristic("2a19", READ | WRITE, bytes([number % 101]))]),
        *(Service("ffe0", [Characteristic("ffe1", READ, bytes([0xA0 + rank]))], gap) for rank in range(twins)),
        *(Service("ee00", [Characteristic(f"{0xE000 + each:04x}", READ, bytes([each]))
                           for each in range(first, min(first + 10, extra))]) for first in range(0, extra, 10)),
        Service("fff0", [Characteristic("fff1", READ | WRITE | COMMAND, number.to_bytes(2, "big")),
                         Characteristic("fff2", NOTIFY)], gap),
    ]


class Sensor:
    def __init__(self, number: int, controllers: Iterable[Controller], rate: float = 2, gap: int = 0,
                 twins: int = 0, extra: int = 0) -> None:
        """`controllers` is a live view, so that an adapter which is plugged in later hears it too."""
        server = Server(f"sensor {number}", services(number, gap, twins, extra))
        self.device = Device(f"C0:00:00:00:{number >> 8:02X}:{number & 255:02X}", server)
        self.sent = 0
        self.tasks = [asyncio.create_task(self.advertise(controllers)), asyncio.create_task(self.count(rate))]

    async def advertise(self, controllers: Iterable[Controller]) -> None:
        await asyncio.sleep(random.uniform(0, self.device.interval))
        while True:
            if not self.device.asleep and not self.device.link:
                self.device.advertisements += 1
                for controller in controllers:
                    controller.advertised(self.device)
            await asyncio.sleep(self.device.interval + random.uniform(0, 0.01))

    async def count(self, rate: float) -> None:
        while True:
            await asyncio.sleep(1 / rate)
            self.sent += self.device.notify("fff2", self.sent.to_bytes(4, "big"))
