"""The sensors of load_bluez.py in a crowd. Arguments: SENSORS HZ ADVERTISERS REPORTS_PER_SECOND [churn]

The advertisers report in turn, and all have an object at once. One report in ten comes from a new address, which
replaces the advertiser's last. With churn, a sensor's link drops each second and bluetoothd leaves the bus each minute.
"""

import asyncio
import random
import sys

from dbus_fast import Message, Variant
from dbus_fast.aio.message_bus import MessageBus

import load_bluez
from load_bluez import DEVICE, HCI, PROPERTIES, variants

OBJECTS = "org.freedesktop.DBus.ObjectManager"


def path_of(address: str) -> str:
    return f"{HCI}/dev_{address.replace(':', '_')}"


def change(bus: MessageBus, path: str, properties: dict[str, Variant]) -> None:
    bus.send(Message.new_signal(path, PROPERTIES, "PropertiesChanged", "sa{sv}as", [DEVICE, properties, []]))


def appear(bus: MessageBus, address: str, kind: str, heard: dict[str, Variant]) -> None:
    described = heard | variants(Address=address, AddressType=kind, Alias=address, Adapter=HCI, Paired=False,
                                 Connected=False, ServicesResolved=False, UUIDs=[])
    bus.send(Message.new_signal("/", OBJECTS, "InterfacesAdded", "oa{sa{sv}}", [path_of(address), {DEVICE: described}]))


class Crowd:
    def __init__(self, hz: int, advertisers: int, reports_per_second: int, churn: bool) -> None:
        self.hz, self.per_round, self.churn = hz, reports_per_second // hz, churn
        self.addresses = [""] * advertisers
        self.random = random.Random(1)
        self.rounds = self.reports = 0
        self.restart: asyncio.Task[None] | None = None

    def round(self, bus: MessageBus, scanning: bool, notifying: dict[str, int]) -> None:
        self.rounds += 1
        for _ in range(self.per_round if scanning else 0):
            self.report(bus, self.reports % len(self.addresses))
            self.reports += 1
        if self.churn and self.rounds % self.hz == 0 and notifying:
            dropped = self.random.choice(list(notifying))
            del notifying[dropped]
            change(bus, dropped.partition("/service")[0], variants(ServicesResolved=False, Connected=False))
        if self.churn and self.rounds % (60 * self.hz) == 0:
            notifying.clear()
            self.restart = asyncio.create_task(self.come_back(bus))

    def report(self, bus: MessageBus, number: int) -> None:
        old = self.addresses[number]
        heard = variants(RSSI=self.random.randrange(-90, -50)) | {
            "ManufacturerData": Variant("a{qv}", {0xffff: Variant("ay", self.random.randbytes(20))})}
        if old and self.random.randrange(10):
            change(bus, path_of(old), heard)
            return
        if old:
            bus.send(Message.new_signal("/", OBJECTS, "InterfacesRemoved", "oas", [path_of(old), [DEVICE]]))
        new = self.addresses[number] = (b"\x4a" + self.random.randbytes(5)).hex(":").upper()
        appear(bus, new, "random", heard)

    async def come_back(self, bus: MessageBus) -> None:
        await bus.release_name("org.bluez")
        await asyncio.sleep(1)
        await bus.request_name("org.bluez")
        self.addresses = [""] * len(self.addresses)


if __name__ == "__main__":
    sensors, rate, size, reports = map(int, sys.argv[1:5])
    asyncio.run(load_bluez.main(sensors, rate, Crowd(rate, size, reports, "churn" in sys.argv).round))
