#!/usr/bin/python3 -B
"""Another program on the gateway's machine, whose links and pairings the gateway must leave alone.

Each line of input is answered with `ok`, JSON or `error: …`:
  connect ADAPTER DEVICE   finds the device and connects. Both are given by address.
  hold ADAPTER DEVICE      also subscribes to the counter of a sensor of fleet.py
  counted DEVICE           the counter's values so far
  agent                    becomes the default agent as a desktop does, and from then on accepts everything
  asked                    what that agent has been asked, as `METHOD DEVICE`
"""

import asyncio
import contextlib
from typing import Any

from dbus_fast import BusType, Message, MessageType, Variant
from dbus_fast.aio.message_bus import MessageBus

import lines

PATIENCE = 40
COUNTER = "0000fff2-0000-1000-8000-00805f9b34fb"


def address_in(path: str) -> str:
    return path.partition("/dev_")[2][:17].replace("_", ":")


class Neighbour:
    def __init__(self, bus: MessageBus) -> None:
        self.bus = bus
        self.counted: dict[str, list[int]] = {}
        self.asked: list[str] = []
        bus.add_message_handler(self.receive)

    async def obey(self, words: list[str]) -> object:
        async with asyncio.timeout(PATIENCE):
            match words:
                case ["connect", adapter, device]:
                    await self.connect(adapter, device)
                case ["hold", adapter, device]:
                    await self.subscribe(await self.connect(adapter, device))
                case ["counted", device]:
                    return self.counted[device]
                case ["agent"]:
                    manager = "/org/bluez", "org.bluez.AgentManager1"
                    await self.call(*manager, "RegisterAgent", "os", "/agent", "KeyboardDisplay")
                    await self.call(*manager, "RequestDefaultAgent", "o", "/agent")
                case ["asked"]:
                    return self.asked
                case _:
                    raise ValueError("no such command")
        return None

    def receive(self, message: Message) -> Message | None:
        if message.message_type == MessageType.METHOD_CALL and message.interface == "org.bluez.Agent1":
            self.asked.append(" ".join([str(message.member), *map(address_in, message.body[:1])]))
            return Message.new_method_return(message)
        if message.member == "PropertiesChanged" and "Value" in message.body[1]:
            value = int.from_bytes(message.body[1]["Value"].value, "big")
            self.counted[address_in(str(message.path))].append(value)
        return None

    async def call(self, path: str, interface: str, member: str, signature: str = "", *body: Any,
                   to: str = "org.bluez") -> Any:
        reply = await self.bus.call(Message(to, path, interface, member, signature=signature, body=list(body)))
        assert reply
        if reply.error_name:
            raise OSError(f"{member}: {reply.error_name} {reply.body}")
        return reply.body

    async def find(self, under: str, interface: str, name: str, value: object) -> str:
        """Waits for an object that has this value."""
        while True:
            objects, = await self.call("/", "org.freedesktop.DBus.ObjectManager", "GetManagedObjects")
            for path, interfaces in objects.items():
                found = interfaces.get(f"org.bluez.{interface}", {}).get(name)
                if path.startswith(under) and found and found.value == value:
                    return str(path)
            await asyncio.sleep(0.3)

    async def connect(self, adapter: str, device: str) -> str:
        home = await self.find("/", "Adapter1", "Address", adapter)
        await self.find(home, "Adapter1", "Powered", True)
        await self.call(home, "org.bluez.Adapter1", "SetDiscoveryFilter", "a{sv}", {"Transport": Variant("s", "le")})
        await self.call(home, "org.bluez.Adapter1", "StartDiscovery")
        path = await self.find(home + "/", "Device1", "Address", device)
        await self.call(home, "org.bluez.Adapter1", "StopDiscovery")
        await self.call(path, "org.bluez.Device1", "Connect")
        return path

    async def subscribe(self, device: str) -> None:
        await self.find(device, "Device1", "ServicesResolved", True)
        path = await self.find(device, "GattCharacteristic1", "UUID", COUNTER)
        self.counted[address_in(path)] = []
        await self.call("/org/freedesktop/DBus", "org.freedesktop.DBus", "AddMatch", "s",
                        f"type=signal,member=PropertiesChanged,path={path}", to="org.freedesktop.DBus")
        await self.call(path, "org.bluez.GattCharacteristic1", "StartNotify")


async def main() -> None:
    await lines.serve(Neighbour(await MessageBus(bus_type=BusType.SYSTEM).connect()).obey)


if __name__ == "__main__":
    with contextlib.suppress(KeyboardInterrupt):
        asyncio.run(main())
