"""The attribute table of a made-up device, and the ATT server that answers from it."""

import struct
from collections.abc import Callable
from dataclasses import dataclass
from uuid import UUID

READ, COMMAND, WRITE, NOTIFY, INDICATE = 0x02, 0x04, 0x08, 0x10, 0x20
FIRST_OWN_HANDLE = 10  # after the GAP and GATT services


def u16(*numbers: int) -> bytes:
    return struct.pack(f"<{len(numbers)}H", *numbers)


def uuid(text: str) -> bytes:
    return u16(int(text, 16)) if len(text) == 4 else UUID(text).bytes[::-1]


@dataclass
class Characteristic:
    uuid: str
    properties: int
    value: bytes = b""
    on_write: Callable[[bytes], None] | None = None  # may raise a Refusal


@dataclass
class Service:
    uuid: str
    characteristics: list[Characteristic]
    gap: int = 0  # handles left unused before it


@dataclass
class Attribute:
    type: bytes
    value: bytes
    properties: int = READ
    on_write: Callable[[bytes], None] | None = None
    last: int = 0  # of a service


class Refusal(Exception):
    """An ATT error code."""


class Server:
    """It has no prepared writes and no database hash."""

    def __init__(self, name: str, services: list[Service]) -> None:
        self.name = name
        self.own_mtu, self.link_mtu = 247, 23
        self.locked = False  # its own services answer Insufficient Authentication
        self.table: dict[int, Attribute] = {}
        self.lay_out(services)

    def lay_out(self, services: list[Service]) -> None:
        """Only the subscription to Service Changed outlives a table, as on a real device."""
        kept = {handle: attribute for handle, attribute in self.table.items() if handle < FIRST_OWN_HANDLE}
        self.services, self.table = services, {}
        basics = [Service("1800", [Characteristic("2a00", READ, self.name.encode()),
                                   Characteristic("2a01", READ, u16(0))]),
                  Service("1801", [Characteristic("2a05", INDICATE)])]
        handle = 0
        for service in basics + services:
            handle += 1 + service.gap
            head = self.table[handle] = Attribute(uuid("2800"), uuid(service.uuid))
            for each in service.characteristics:
                declaration = bytes([each.properties]) + u16(handle + 2) + uuid(each.uuid)
                rows = [Attribute(uuid("2803"), declaration),
                        Attribute(uuid(each.uuid), each.value, each.properties, each.on_write)]
                if each.properties & (NOTIFY | INDICATE):
                    rows.append(Attribute(uuid("2902"), u16(0), READ | WRITE))
                self.table.update(enumerate(rows, handle + 1))
                handle += len(rows)
            head.last = handle
        self.table.update(kept)

    def rename(self, name: str) -> None:
        self.name = name
        self.table[self.handle_of("2a00")].value = name.encode()

    def reset(self) -> None:
        self.link_mtu = 23
        for attribute in self.table.values():
            if attribute.type == uuid("2902"):
                attribute.value = u16(0)

    def handle_of(self, characteristic: str) -> int:
        """0 if it has none, as in a bootloader."""
        wanted = uuid(characteristic)
        return next((handle for handle, each in self.table.items() if each.type == wanted), 0)

    def value_of(self, characteristic: str) -> bytes:
        return self.table[handle].value if (handle := self.handle_of(characteristic)) else b""

    def subscription(self, characteristic: str) -> int:
        return self.table[handle + 1].value[0] if (handle := self.handle_of(characteristic)) else 0

    def notification(self, characteristic: str, value: bytes) -> bytes:
        opcode = b"\x1b" if self.subscription(characteristic) & 1 else b"\x1d"
        return opcode + u16(self.handle_of(characteristic)) + value[:self.link_mtu - 3]

    def respond(self, request: bytes) -> bytes:
        try:
            return self.answer(request[0], request[1:])
        except Refusal as refusal:
            return bytes([1, request[0]]) + request[1:3].ljust(2, b"\0") + bytes(refusal.args)

    def answer(self, opcode: int, body: bytes) -> bytes:
        first = int.from_bytes(body[:2], "little")
        if opcode == 0x02:
            self.link_mtu = max(23, min(first, self.own_mtu))
            return b"\x03" + u16(self.own_mtu)
        if opcode in (0x04, 0x08, 0x10):
            return self.search(opcode, first, int.from_bytes(body[2:4], "little"), body[4:])
        if opcode not in (0x0A, 0x0C, 0x12, 0x52):
            raise Refusal(0x06)
        if not (attribute := self.table.get(first)):
            raise Refusal(0x01)
        if self.locked and first >= FIRST_OWN_HANDLE:
            raise Refusal(0x05)
        if opcode in (0x0A, 0x0C):
            if not attribute.properties & READ:
                raise Refusal(0x02)
            return bytes([opcode + 1]) + attribute.value[int.from_bytes(body[2:], "little"):][:self.link_mtu - 1]
        if not attribute.properties & (WRITE | COMMAND):
            raise Refusal(0x03)
        if attribute.on_write:
            attribute.on_write(body[2:])
        attribute.value = body[2:]
        return b"\x13"

    def search(self, opcode: int, first: int, last: int, wanted: bytes) -> bytes:
        """Find Information, Read By Type or Read By Group Type."""
        rows: list[bytes] = []
        for handle, each in self.table.items():
            if first <= handle <= last and wanted in (b"", each.type):
                tail = each.type if opcode == 0x04 else u16(each.last) * (opcode == 0x10) + each.value
                row = (u16(handle) + tail)[:min(255, self.link_mtu - 2)]
                if rows and (len(row) != len(rows[0]) or 2 + len(row) * (len(rows) + 1) > self.link_mtu):
                    break
                rows.append(row)
        if not rows:
            raise Refusal(0x0A)
        shape = len(rows[0]) if opcode != 0x04 else 1 if len(rows[0]) == 4 else 2
        return bytes([opcode + 1, shape]) + b"".join(rows)
