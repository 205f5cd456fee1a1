"""A sensor with Zephyr's MCUmgr server: SMP over Bluetooth, and the OS and image groups for one MCUboot image."""

import asyncio
import hashlib
import struct
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

import cbor
import mcuboot
from att import COMMAND, NOTIFY, Characteristic, Service
from device import Device, Link
from firmware import Firmware
from mcuboot import Swap

SERVICE, CHARACTERISTIC = "8d53dc1d-1db7-4cd3-868b-8a527460aa84", "da2e7828-fbce-4e01-ae9e-261174997c48"
HEADER = struct.Struct(">BBHHBB")  # version and operation, flags, length, group, sequence, command
READ, WRITE = 0, 2
UNKNOWN, NO_MEMORY, INVALID, BAD_STATE, NOT_SUPPORTED = 1, 2, 3, 6, 8
SLOT_SIZE = 0x76000
SECONDS_PER_BYTE = 41e-6 / 4  # an nRF52840's flash
FIELDS = {"off": int, "len": int, "image": int, "data": bytes, "sha": bytes, "hash": bytes, "confirm": bool}

Map = dict[str, Any]


class Code(IntEnum):
    HASH_NOT_FOUND = 8
    NO_FREE_SLOT = 9
    INVALID_OFFSET = 20
    INVALID_LENGTH = 21
    INVALID_HEADER = 22
    INVALID_MAGIC = 23
    INVALID_HASH = 24
    ALREADY_PENDING = 28
    TOO_LARGE = 30
    OVERRUN = 31
    TEST_OF_ACTIVE = 33

    def in_version_1(self) -> int:
        if self in (Code.NO_FREE_SLOT, Code.ALREADY_PENDING):
            return BAD_STATE
        invalid = Code.INVALID_OFFSET, Code.INVALID_LENGTH, Code.INVALID_HEADER, Code.INVALID_HASH
        return INVALID if self in invalid else UNKNOWN


class ImageError(Exception):
    """A Code."""


@dataclass
class Upload:
    size: int
    sha: bytes
    data: bytearray = field(default_factory=bytearray)


class McuMgr(Firmware):
    def __init__(self, device: Device, cut: int = 0, buffer: int = 2475, buffers: int = 4, asks: int = 0) -> None:
        super().__init__(device, cut)
        self.buffer, self.buffers, self.asks = buffer, buffers, asks
        self.slots = mcuboot.Slots()
        self.requests: asyncio.Queue[tuple[Link | None, bytes]] = asyncio.Queue()
        self.held = 0  # buffers with a whole request
        self.partial = b""
        self.link: Link | None = None
        self.overruns = 0  # writes and requests that found no room
        self.tasks.add(asyncio.create_task(self.work()))
        self.boot()

    def boot(self) -> None:
        self.slots.boot()
        self.upload: Upload | None = None
        service = Service(SERVICE, [Characteristic(CHARACTERISTIC, COMMAND | NOTIFY, on_write=self.collect)])
        self.run_application(self.slots.primary.version, self.slots.primary is not mcuboot.FACTORY, service)

    def running(self) -> tuple[str, bytes]:
        return self.slots.primary.version, self.slots.primary.data

    def show(self) -> dict[str, object]:
        return super().show() | {"confirmed": self.slots.swap is not Swap.REVERT, "overruns": self.overruns}

    def collect(self, fragment: bytes) -> None:
        """What does not fit is dropped with no answer, and so is a write that runs into the next request."""
        if self.link is not self.device.link:
            self.link, self.partial = self.device.link, b""
            self.ask_for_interval(self.asks, 0.42)
        started, packet, self.partial = bool(self.partial), self.partial + fragment, b""
        size = HEADER.size + int.from_bytes(packet[2:4], "big")
        if not HEADER.size <= len(packet) <= size <= self.buffer or not started and self.held == self.buffers:
            self.overruns += 1
        elif len(packet) < size:
            self.partial = packet
        else:
            self.held += 1
            self.requests.put_nowait((self.link, packet))

    async def work(self) -> None:
        while True:
            link, packet = await self.requests.get()
            first, _, _, group, sequence, command = HEADER.unpack_from(packet)
            version, operation = first >> 3 & 3, first & 7
            if self.held + bool(self.partial) >= self.buffers:  # the response needs a buffer too
                self.overruns += 1
                result: Map = {"rc": NO_MEMORY}
            else:
                try:
                    result = await self.handle(group, command, operation, packet[HEADER.size:])
                except ImageError as error:
                    code = error.args[0]
                    result = {"err": {"group": 1, "rc": code}} if version else {"rc": code.in_version_1()}
            body = cbor.encode(result)
            response = HEADER.pack(version << 3 | operation + 1, 0, len(body), group, sequence, command) + body
            if link is self.device.link:
                size = self.device.server.link_mtu - 3
                for start in range(0, len(response), size):
                    self.device.notify(CHARACTERISTIC, response[start:start + size])
            self.held -= 1

    async def handle(self, group: int, command: int, operation: int, body: bytes) -> Map:
        try:
            request = cbor.decode(body) if operation == WRITE and group == 1 else {}
            if not all(type(value) is FIELDS.get(name, type(value)) for name, value in request.items()):
                return {"rc": INVALID}
        except (ValueError, TypeError, AttributeError):
            return {"rc": INVALID}
        if (group, command, operation) == (0, 5, WRITE):
            asyncio.get_running_loop().call_later(0.25, self.restart, self.boot)
            return {}
        if (group, command, operation) == (0, 6, READ):
            return {"buf_size": self.buffer, "buf_count": self.buffers}
        if (group, command, operation) == (1, 0, READ):
            return self.state()
        if (group, command, operation) == (1, 0, WRITE):
            self.mark(request.get("hash", b""), request.get("confirm", False))
            return self.state()
        if (group, command, operation) == (1, 1, WRITE):
            return await self.take(request)
        if (group, command, operation) == (1, 5, WRITE):
            self.erase()
            return {}
        return {"rc": NOT_SUPPORTED}

    def state(self) -> Map:
        swap = self.slots.swap
        return {"images": [
            {"slot": slot, "version": image.version, "hash": image.hash, "bootable": True,
             "pending": slot == 1 and swap in (Swap.TEST, Swap.PERMANENT),
             "confirmed": (slot == 1) == (swap is Swap.REVERT), "active": slot == 0,
             "permanent": slot == 1 and swap is Swap.PERMANENT}
            for slot, image in enumerate([self.slots.primary, self.slots.secondary]) if image], "splitStatus": 0}

    def mark(self, digest: bytes, confirm: bool) -> None:
        slots = self.slots
        if len(digest) != 32 and (digest or not confirm):
            raise ImageError(Code.INVALID_HASH)
        if digest in (b"", slots.primary.hash):
            if not confirm:
                raise ImageError(Code.TEST_OF_ACTIVE)
            if slots.swap in (Swap.TEST, Swap.PERMANENT):
                raise ImageError(Code.ALREADY_PENDING)
            slots.swap = Swap.NONE
        elif not slots.secondary or digest != slots.secondary.hash:
            raise ImageError(Code.HASH_NOT_FOUND)
        elif slots.swap is Swap.NONE:
            slots.swap = Swap.PERMANENT if confirm else Swap.TEST
        elif confirm == (slots.swap is Swap.TEST):  # anything but what the next boot does already
            raise ImageError(Code.ALREADY_PENDING)

    def erase(self) -> None:
        if self.slots.swap is not Swap.NONE:
            raise ImageError(Code.NO_FREE_SLOT)
        self.slots.secondary = self.upload = None

    async def take(self, request: Map) -> Map:
        if "off" not in request:
            raise ImageError(Code.INVALID_OFFSET)
        data = request.get("data", b"")
        if request["off"] == 0 and not self.resumes(request, data):
            if (there := self.slots.secondary) and self.slots.swap is Swap.NONE \
                    and hashlib.sha256(there.data).digest() == request.get("sha"):
                self.upload = None
                return {"off": request["len"], "match": True}
            self.begin(request)
            await asyncio.sleep(0.3)  # erasing, during which requests pile up
        self.count(len(data))
        upload = self.upload
        if not upload or request["off"] != len(upload.data):
            return {"off": len(upload.data) if upload else 0}
        if len(upload.data) + len(data) > upload.size:
            raise ImageError(Code.OVERRUN)
        await asyncio.sleep(len(data) * SECONDS_PER_BYTE)
        upload.data += data
        if len(upload.data) < upload.size:
            return {"off": len(upload.data)}
        self.slots.secondary, self.upload = mcuboot.parse(bytes(upload.data)), None
        return {"off": upload.size, "match": hashlib.sha256(upload.data).digest() == upload.sha}

    def resumes(self, request: Map, data: bytes) -> bool:
        """Checks a first request, and says whether it is for the upload that is under way."""
        if len(data) < mcuboot.HEADER_SIZE:
            raise ImageError(Code.INVALID_HEADER)
        if "len" not in request:
            raise ImageError(Code.INVALID_LENGTH)
        if not data.startswith(mcuboot.MAGIC):
            raise ImageError(Code.INVALID_MAGIC)
        if len(request.get("sha", b"")) > 32:
            raise ImageError(Code.INVALID_HASH)
        return bool(self.upload and self.upload.sha and self.upload.sha == request.get("sha"))

    def begin(self, request: Map) -> None:
        """A build with one image pays no heed to `image`."""
        if request["len"] > SLOT_SIZE:
            raise ImageError(Code.TOO_LARGE)
        self.erase()
        self.upload = Upload(request["len"], request.get("sha", b""))
