#!/usr/bin/python3 -B
"""A GATT peripheral with repeated UUIDs, served by BlueZ on one adapter (default hci1).

Prints its address once it advertises. The table is in docs/vm.md.
"""

import argparse
import asyncio
import struct
import sys

from dbus_fast import BusType, DBusError, Message, PropertyAccess, Variant
from dbus_fast.aio import MessageBus
from dbus_fast.service import ServiceInterface, dbus_property, method

readonly = dbus_property(access=PropertyAccess.READ)


def lab(number: int) -> str:
    return f"b1e0{number:04x}-7a11-4c3e-9d52-0f6a3c5e8b10"


class Service(ServiceInterface):
    def __init__(self, uuid, includes):
        super().__init__("org.bluez.GattService1")
        self.uuid, self.includes = uuid, includes

    @readonly
    def UUID(self) -> "s":
        return self.uuid

    @readonly
    def Primary(self) -> "b":
        return self.uuid != lab(0x30)

    @readonly
    def Includes(self) -> "ao":
        return self.includes


class Descriptor(ServiceInterface):
    def __init__(self, uuid, value):
        super().__init__("org.bluez.GattDescriptor1")
        self.uuid, self.value, self.parent = uuid, value, "/"

    @readonly
    def UUID(self) -> "s":
        return self.uuid

    @readonly
    def Characteristic(self) -> "o":
        return self.parent

    @readonly
    def Flags(self) -> "as":
        return ["read", "write"]

    @method()
    def ReadValue(self, options: "a{sv}") -> "ay":
        return self.value

    @method()
    def WriteValue(self, value: "ay", options: "a{sv}"):
        self.value = bytes(value)


class Characteristic(ServiceInterface):
    def __init__(self, uuid, flags, value=b"", on_write=None, descriptors=(), read_delay=0):
        super().__init__("org.bluez.GattCharacteristic1")
        self.uuid, self.flags, self.value, self.parent = uuid, flags.split(), value, "/"
        self.on_write, self.descriptors, self.read_delay = on_write, descriptors, read_delay

    def notify(self, value):
        self.emit_properties_changed({"Value": value})

    @readonly
    def UUID(self) -> "s":
        return self.uuid

    @readonly
    def Service(self) -> "o":
        return self.parent

    @readonly
    def Flags(self) -> "as":
        return self.flags

    @readonly
    def Value(self) -> "ay":
        return self.value

    @method()
    async def ReadValue(self, options: "a{sv}") -> "ay":
        await asyncio.sleep(self.read_delay)
        return self.value[offset(options):]

    @method()
    def WriteValue(self, value: "ay", options: "a{sv}"):
        if self.on_write:
            self.on_write(bytes(value))
        else:
            self.value = self.value[:offset(options)] + bytes(value)

    @method()
    def StartNotify(self):
        pass

    @method()
    def StopNotify(self):
        pass

    @method()
    def Confirm(self):
        pass


class Advertisement(ServiceInterface):
    def __init__(self):
        super().__init__("org.bluez.LEAdvertisement1")

    @readonly
    def Type(self) -> "s":
        return "peripheral"

    @readonly
    def Discoverable(self) -> "b":
        return True

    @readonly
    def LocalName(self) -> "s":
        return "twins"

    @readonly
    def ServiceUUIDs(self) -> "as":
        return ["180d"]

    @readonly
    def ManufacturerData(self) -> "a{qv}":
        return {0xFFFF: Variant("ay", b"\x01\x02")}

    @readonly
    def ServiceData(self) -> "a{sv}":
        return {"fcd2": Variant("ay", bytes.fromhex("40026608"))}  # BTHome: 21.5 degrees Celsius

    @method()
    def Release(self):
        pass


class Agent(ServiceInterface):
    """Accepts every pairing. It prints the passkeys that it shows, and reads those that it is to enter."""

    def __init__(self):
        super().__init__("org.bluez.Agent1")

    @method()
    def RequestConfirmation(self, device: "o", passkey: "u"):
        pass

    @method()
    def DisplayPasskey(self, device: "o", passkey: "u", entered: "q"):
        print(passkey, flush=True)

    @method()
    async def RequestPasskey(self, device: "o") -> "u":
        return int(await asyncio.to_thread(input))

    @method()
    def RequestAuthorization(self, device: "o"):
        pass

    @method()
    def Cancel(self):
        pass


def offset(options) -> int:
    return options["offset"].value if "offset" in options else 0


def refuse(_value):
    raise DBusError("org.bluez.Error.Failed", "0x80")


def table(one_twin):
    heart = Characteristic("2a37", "notify")
    counter = Characteristic(lab(0x21), "read notify", b"read")
    answer = Characteristic(lab(0x24), "indicate")

    async def count(total):
        for number in range(total):
            counter.notify(struct.pack("<I", number))
            await asyncio.sleep(0.005)

    async def beat():
        while True:
            heart.notify(bytes([0, 72]))
            await asyncio.sleep(0.5)

    def twins(prefix):
        return [Characteristic(lab(0x11), "read write write-without-response", name,
                               descriptors=[Descriptor("2901", b"label " + name)])
                for name in (prefix + b"0", prefix + b"1")]

    asyncio.ensure_future(beat())
    return [
        ("180d", [heart]),
        *([] if one_twin else [(lab(0x10), twins(b"a"))]),
        (lab(0x10), twins(b"b")),
        (lab(0x30), [Characteristic(lab(0x31), "read write", bytes.fromhex("6608"), descriptors=[
            Descriptor("2904", bytes.fromhex("0efe2f27010000")),
            Descriptor("2901", b"d0"),
            Descriptor("2901", b"d1")])]),
        (lab(0x20), [
            counter,
            Characteristic(lab(0x22), "write", on_write=lambda value: asyncio.ensure_future(
                count(int.from_bytes(value, "little")))),
            Characteristic(lab(0x23), "write", on_write=lambda value: answer.notify(value[::-1])),
            answer,
            Characteristic(lab(0x25), "read write reliable-write", bytes(range(256)) * 2),
            Characteristic(lab(0x26), "write", on_write=refuse),
            Characteristic(lab(0x27), "encrypt-read", b"secret"),
            Characteristic(lab(0x28), "read", b"slow", read_delay=2),
        ]),
    ]


async def main(adapter: str, capability: str, one_twin: bool) -> None:
    bus = await MessageBus(bus_type=BusType.SYSTEM).connect()

    async def call(interface, member, signature, *body, path=f"/org/bluez/{adapter}"):
        reply = await bus.call(Message("org.bluez", path, interface, member,
                                       signature=signature, body=list(body)))
        if reply.error_name:
            sys.exit(f"{member}: {reply.error_name} {reply.body}")
        return reply.body

    for s, (uuid, characteristics) in enumerate(table(one_twin)):
        bus.export(f"/app/s{s}", Service(uuid, [f"/app/s{s - 1}"] if uuid == lab(0x20) else []))
        for c, characteristic in enumerate(characteristics):
            characteristic.parent = f"/app/s{s}"
            bus.export(f"/app/s{s}/c{c}", characteristic)
            for d, descriptor in enumerate(characteristic.descriptors):
                descriptor.parent = f"/app/s{s}/c{c}"
                bus.export(f"/app/s{s}/c{c}/d{d}", descriptor)
    bus.export("/advertisement", Advertisement())
    bus.export("/agent", Agent())

    await call("org.bluez.AgentManager1", "RegisterAgent", "os", "/agent", capability, path="/org/bluez")
    properties = "org.freedesktop.DBus.Properties"
    await call(properties, "Set", "ssv", "org.bluez.Adapter1", "Powered", Variant("b", True))
    await call("org.bluez.GattManager1", "RegisterApplication", "oa{sv}", "/app", {})
    await call("org.bluez.LEAdvertisingManager1", "RegisterAdvertisement", "oa{sv}", "/advertisement", {})
    print((await call(properties, "Get", "ss", "org.bluez.Adapter1", "Address"))[0].value, flush=True)
    await bus.wait_for_disconnect()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("adapter", nargs="?", default="hci1")
    parser.add_argument("--capability", default="DisplayYesNo", help="its agent's, which decides how it pairs")
    parser.add_argument("--one-twin", action="store_true", help="leave out the first twin service, as new firmware")
    asyncio.run(main(**vars(parser.parse_args())))
