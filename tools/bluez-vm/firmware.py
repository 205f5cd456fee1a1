"""What the sensors that take firmware have in common: restarts, the table of each version, and a record of uploads."""

import asyncio
import hashlib
from collections.abc import Callable

from att import READ, Characteristic, Service, u16
from channels import SIGNALS
from connection import Connection
from device import Device


class Firmware:
    def __init__(self, device: Device, cut: int) -> None:
        """It goes out of range, until its link has timed out, when it has received `cut` bytes of firmware."""
        self.device, self.cut = device, cut
        self.own_services = device.server.services
        self.received = 0
        self.first_byte = self.last_byte = 0.0
        self.link_interval = 0.0
        self.restarts = 0
        self.tasks: set[asyncio.Task[None]] = set()

    def run_application(self, version: str, updated: bool, update_service: Service) -> None:
        """An update adds a service in front, which moves every handle of the sensor."""
        added = [Service("ffc0", [Characteristic("ffc1", READ, version.encode())])] * updated
        self.device.server.lay_out([*added, *self.own_services, update_service])

    def ask_for_interval(self, milliseconds: int, timeout_seconds: float) -> None:
        """An L2CAP Connection Parameter Update Request."""
        if self.device.link and milliseconds:
            interval = round(milliseconds / 1.25)
            self.device.link.queue(SIGNALS, b"\x12\x01" + u16(8, interval, interval, 0, round(timeout_seconds * 100)))

    def count(self, size: int) -> None:
        self.last_byte = asyncio.get_running_loop().time()
        self.first_byte = self.first_byte or self.last_byte
        if isinstance(self.device.link, Connection):
            self.link_interval = self.device.link.timing.interval * 0.00125
        if self.received < self.cut <= self.received + size:
            self.fall_silent(0.5, lambda: None)
        self.received += size

    def restart(self, boot: Callable[[], None]) -> None:
        """A reset says no goodbye, so a link that is still there times out."""
        self.restarts += 1
        self.fall_silent(0.5, boot)

    def fall_silent(self, seconds: float, then: Callable[[], None]) -> None:
        async def wait() -> None:
            await asyncio.sleep(seconds)
            while self.device.link:
                await asyncio.sleep(0.05)
            then()
            self.device.silent = False

        self.device.silent = True
        task = asyncio.create_task(wait())
        self.tasks.add(task)
        task.add_done_callback(self.tasks.discard)

    def running(self) -> tuple[str, bytes]:
        """The version and the bytes of the application."""
        raise NotImplementedError

    def show(self) -> dict[str, object]:
        version, image = self.running()
        return {"version": version, "sha256": hashlib.sha256(image).hexdigest(), "received": self.received,
                "restarts": self.restarts, "upload_seconds": self.last_byte - self.first_byte,
                "link_interval": self.link_interval}
