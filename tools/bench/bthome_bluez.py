"""BTHome sensors with public addresses, on the BlueZ of load_bluez.py. Arguments: SENSORS SECONDS TIMES

From the first scan on, each has a new reading every second, and broadcasts it TIMES times. Its field count is the
reading's number, and count2 is the clock at its first broadcast. What is broadcast while no scan runs goes unheard.
"""

import asyncio
import random
import select
import struct
import sys
import time

from dbus_fast import Variant
from dbus_fast.aio.message_bus import MessageBus

import load_bluez
from crowd_bluez import appear, change, path_of
from load_bluez import variants

BTHOME = "0000fcd2-0000-1000-8000-00805f9b34fb"
HZ = 100
ROUNDS_BETWEEN_REPEATS = 10
CLOCK_WRAP = 1 << 32


def clock() -> int:
    """Microseconds, in the 32 bits that a BTHome count has."""
    return time.monotonic_ns() // 1000 % CLOCK_WRAP


def address(sensor: int) -> str:
    return f"A4:C1:38:00:{sensor >> 8:02X}:{sensor & 255:02X}"


def packet(number: int) -> bytes:
    """After the header come packetId, battery, temperature, humidity, count and count2, each behind its object id."""
    return struct.pack("<B BB BB Bh BH BI BI", 0x40, 0x00, number % 256, 0x01, 93, 0x02, 2000 + number % 500,
                       0x03, 4500 + number % 700, 0x3e, number, 0x3e, clock())


class Sensors:
    def __init__(self, count: int, seconds: int, times: int) -> None:
        self.count, self.seconds, self.times = count, seconds, times
        self.packets = [b""] * count
        self.known: set[int] = set()
        self.random = random.Random(1)
        self.rounds = 0

    def round(self, bus: MessageBus, scanning: bool, _notifying: dict[str, int]) -> None:
        if not scanning and not self.rounds:
            return
        for delay in range(0, self.times * ROUNDS_BETWEEN_REPEATS, ROUNDS_BETWEEN_REPEATS):
            number, phase = divmod(self.rounds - delay, HZ)
            for sensor in range(phase, self.count, HZ) if 0 <= number < self.seconds else ():
                if not delay:
                    self.packets[sensor] = packet(number)
                if scanning:
                    self.report(bus, sensor)
        self.rounds += 1

    def report(self, bus: MessageBus, sensor: int) -> None:
        # dbus-fast gives up when its socket is full.
        select.select([], [bus._fd], [])
        heard = variants(RSSI=self.random.randrange(-90, -50)) | {
            "ServiceData": Variant("a{sv}", {BTHOME: Variant("ay", self.packets[sensor])})}
        if sensor in self.known:
            change(bus, path_of(address(sensor)), heard)
        else:
            self.known.add(sensor)
            appear(bus, address(sensor), "public", heard)


if __name__ == "__main__":
    asyncio.run(load_bluez.main(0, HZ, Sensors(*map(int, sys.argv[1:4])).round))
