#!/usr/bin/python3
"""A central on hci0 that shares no code with the gateway. It answers each line of input with one line.

find NAME, connect, disconnect, read PATH, write PATH HEX, subscribe PATH, next, pair, forget
"""
import asyncio
import contextlib
import json
import re
import sys
from operator import attrgetter
from typing import Any

from bleak import BleakClient, BleakScanner
from bleak.backends.bluezdbus.manager import get_global_bluez_manager
from bleak.exc import BleakError
from dbus_fast import BusType, Message
from dbus_fast.aio.message_bus import MessageBus
from dbus_fast.service import ServiceInterface

PATIENCE = 40
BASE_UUID = re.compile(r"0000(\w{4})-0000-1000-8000-00805f9b34fb")
# BlueZ gives some ATT errors as words.
ATT_ERRORS = {
    "Read not permitted": 0x02, "Write not permitted": 0x03, "not supported": 0x06,
    "Invalid offset": 0x07, "Not Authorized": 0x08, "Invalid Length": 0x0d,
}


def short(uuid: str) -> str:
    return BASE_UUID.sub(r"\1", uuid)


def pick(siblings: Any, segment: str) -> Any:
    uuid, rank = segment.split(":")
    return sorted((each for each in siblings if short(each.uuid) == uuid), key=attrgetter("handle"))[int(rank)]


def describe(error: Exception) -> str:
    printed = re.search(r"ATT error: (0x\w\w)", str(error))
    worded = [f"0x{code:02x}" for words, code in ATT_ERRORS.items() if words in str(error)]
    return printed[1] if printed else worded[0] if worded else repr(error)


async def call(bus: MessageBus, path: str, interface: str, member: str, signature: str = "", *body: Any) -> Any:
    return await bus.call(Message("org.bluez", path, "org.bluez." + interface, member,
                                  signature=signature, body=list(body)))


class Central:
    def __init__(self) -> None:
        self.device: Any = None
        self.client: Any = None
        self.notifications: asyncio.Queue[str] = asyncio.Queue()

    async def find(self, *words: str) -> str:
        await self.forget()
        heard: asyncio.Queue[Any] = asyncio.Queue()
        async with BleakScanner(lambda device, data: heard.put_nowait((device, data)), adapter="hci0",
                                bluez={"filters": {"DuplicateData": True}}):
            while True:
                self.device, data = await heard.get()
                if data.local_name == " ".join(words):
                    return json.dumps({
                        "serviceUuids": [short(uuid) for uuid in data.service_uuids],
                        "manufacturerData": {f"{key:04x}": raw.hex() for key, raw in data.manufacturer_data.items()},
                        "serviceData": {short(key): raw.hex() for key, raw in data.service_data.items()},
                    })

    async def connect(self) -> None:
        # BlueZ 5.66 sometimes never signals Connected, and bleak would give up. So the link is made first, and
        # bleak is told of it.
        bus = await MessageBus(bus_type=BusType.SYSTEM).connect()
        path = self.device.details["path"]
        reply = await call(bus, path, "Device1", "Connect")
        bus.disconnect()
        if reply.error_name:
            raise BleakError(f"{reply.error_name}: {reply.body}")
        (await get_global_bluez_manager())._properties[path]["org.bluez.Device1"]["Connected"] = True
        self.client = BleakClient(self.device, adapter="hci0", timeout=PATIENCE)
        await self.client.connect()

    async def disconnect(self) -> None:
        client, self.client = self.client, None
        if client:
            with contextlib.suppress(BleakError, EOFError):  # bleak 0.20 raises the second on BlueZ 5.82
                await client.disconnect()

    def resolve(self, path: str) -> Any:
        segments = path.split("/")[1::2]
        characteristic = pick(pick(self.client.services, segments[0]).characteristics, segments[1])
        return pick(characteristic.descriptors, segments[2]) if segments[2:] else characteristic

    async def read(self, path: str) -> str:
        attribute = self.resolve(path)
        if "descriptors" in path:
            return bytes(await self.client.read_gatt_descriptor(attribute.handle)).hex()
        return bytes(await self.client.read_gatt_char(attribute)).hex()

    async def write(self, path: str, value: str) -> None:
        attribute = self.resolve(path)
        await self.client.write_gatt_char(attribute, bytes.fromhex(value), "write" in attribute.properties)

    async def subscribe(self, path: str) -> None:
        await self.client.start_notify(
            self.resolve(path), lambda _, value: self.notifications.put_nowait(f"{path} {value.hex()}"))

    async def next(self) -> str:
        return await self.notifications.get()

    async def pair(self) -> str:
        # Both ends share one bluetoothd. Without an agent of its own, this one's questions would go to the gateway.
        bus = await MessageBus(bus_type=BusType.SYSTEM).connect()
        bus.export("/agent", ServiceInterface("org.bluez.Agent1"))
        await call(bus, "/org/bluez", "AgentManager1", "RegisterAgent", "os", "/agent", "NoInputNoOutput")
        reply = await call(bus, self.device.details["path"], "Device1", "Pair")
        bus.disconnect()
        return str(reply.error_name or "ok")

    async def forget(self) -> None:
        """Erases what both adapters know of each other, so that no cached name or bond can pass a test."""
        await self.disconnect()
        bus = await MessageBus(bus_type=BusType.SYSTEM).connect()
        for adapter, peer in ("hci0", "00_AA_01_01_00_01"), ("hci1", "00_AA_01_00_00_00"):
            path = "/org/bluez/" + adapter
            await call(bus, path, "Adapter1", "RemoveDevice", "o", f"{path}/dev_{peer}")
        bus.disconnect()


async def main() -> None:
    central = Central()
    while line := await asyncio.to_thread(sys.stdin.readline):
        command, *arguments = line.split()
        try:
            answer = await asyncio.wait_for(getattr(central, command)(*arguments), PATIENCE)
        except (BleakError, EOFError, asyncio.TimeoutError) as error:
            answer = describe(error)
        print("ok" if answer is None else answer, flush=True)


asyncio.run(main())
