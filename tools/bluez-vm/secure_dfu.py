"""The objects of the nRF5 SDK's Secure DFU bootloader. It takes applications only, and checks no signature."""

import hashlib
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

CREATE, SET_RECEIPTS, CHECKSUM, EXECUTE, SELECT = 1, 2, 3, 4, 6
INIT, DATA = 1, 2
SUCCESS, NOT_SUPPORTED, INVALID_PARAMETER, NO_RESOURCES, INVALID_OBJECT, NOT_PERMITTED, EXTENDED = 1, 2, 3, 4, 5, 8, 11
INIT_INVALID, OLD_VERSION, WRONG_HARDWARE, WRONG_HASH_TYPE, NOT_VERIFIED = 4, 5, 6, 9, 12  # extended errors
INIT_SIZE, PAGE_SIZE, BANK_SIZE = 512, 4096, 0x64000


class Failure(Exception):
    """A result code, and after EXTENDED its error."""


def varint(stream: Iterator[int]) -> int:
    byte = next(stream)
    return byte if byte < 0x80 else byte & 0x7F | varint(stream) << 7


@dataclass
class Message:
    """A protocol buffer's fields, by tag."""

    numbers: dict[int, int]
    parts: dict[int, bytes]

    @staticmethod
    def parse(data: bytes) -> "Message":
        message, stream = Message({}, {}), iter(data)
        for key in stream:
            if key & 0x87 == 0:
                message.numbers[key >> 3] = varint(stream)
            elif key & 0x87 == 2:
                message.parts[key >> 3] = bytes([next(stream) for _ in range(varint(stream))])
            else:
                raise KeyError(key)
        return message

    def part(self, tag: int) -> "Message":
        return Message.parse(self.parts[tag])


@dataclass(frozen=True)
class Application:
    version: int
    size: int
    sha256: bytes


def validate(init_packet: bytes, installed: int) -> Application:
    try:
        packet = Message.parse(init_packet)
        init = (packet.part(2) if 2 in packet.parts else packet).part(1).part(2)  # signed or not
        digest = init.part(8)
    except (KeyError, StopIteration):
        raise Failure(INVALID_OBJECT) from None
    if init.numbers.get(4) != 0 or not init.numbers.get(7) or 1 not in init.numbers:
        raise Failure(EXTENDED, INIT_INVALID)
    if init.numbers.get(2) != 52:
        raise Failure(EXTENDED, WRONG_HARDWARE)
    if init.numbers[1] < installed:
        raise Failure(EXTENDED, OLD_VERSION)
    if digest.numbers.get(1) != 3:
        raise Failure(EXTENDED, WRONG_HASH_TYPE)
    if init.numbers[7] > BANK_SIZE:
        raise Failure(NO_RESOURCES)
    return Application(init.numbers[1], init.numbers[7], digest.parts.get(2, b"")[::-1])


class Transfer:
    """It lasts from link to link, until the bootloader restarts."""

    def __init__(self, installed: int) -> None:
        self.installed = installed
        self.current = INIT
        self.receipts = self.until_receipt = 0
        self.ended = self.verified = False
        self.start_over(0)

    def start_over(self, init_size: int) -> None:
        self.objects = {INIT: bytearray(), DATA: bytearray()}
        self.ends = {INIT: init_size, DATA: 0}  # of the object that was created last
        self.executed = 0
        self.application: Application | None = None

    def control(self, request: bytes) -> bytes:
        opcode, body = request[0], request[1:].ljust(5, b"\0")
        try:
            return bytes([0x60, opcode, SUCCESS]) + self.obey(opcode, body)
        except Failure as failure:
            return bytes([0x60, opcode, *failure.args])

    def obey(self, opcode: int, body: bytes) -> bytes:
        if opcode == SET_RECEIPTS:
            self.receipts = self.until_receipt = int.from_bytes(body[:2], "little")
            return b""
        if opcode not in (CREATE, CHECKSUM, EXECUTE, SELECT):
            raise Failure(NOT_SUPPORTED)
        if opcode in (CREATE, SELECT):
            self.current = body[0]
        if self.current not in self.objects:
            raise Failure(INVALID_OBJECT)
        if opcode == CREATE:
            self.until_receipt = self.receipts
            self.create(int.from_bytes(body[1:5], "little"))
            return b""
        if opcode == EXECUTE:
            self.execute()
            return b""
        largest = struct.pack("<I", INIT_SIZE if self.current == INIT else PAGE_SIZE)
        return largest + self.progress() if opcode == SELECT else self.progress()

    def progress(self) -> bytes:
        return struct.pack("<II", len(self.objects[self.current]), zlib.crc32(self.objects[self.current]))

    def create(self, size: int) -> None:
        if self.current == INIT:
            if not 0 < size <= INIT_SIZE:
                raise Failure(NO_RESOURCES if size else INVALID_PARAMETER)
            self.start_over(size)
            return
        if not self.application:
            raise Failure(NOT_PERMITTED)
        if not size or size % PAGE_SIZE and self.executed + size != self.application.size:
            raise Failure(INVALID_PARAMETER)
        if size > PAGE_SIZE:
            raise Failure(NO_RESOURCES)
        if self.executed + size > self.application.size:
            raise Failure(NOT_PERMITTED)
        del self.objects[DATA][self.executed:]
        self.ends[DATA] = self.executed + size

    def execute(self) -> None:
        if len(self.objects[self.current]) != self.ends[self.current]:
            raise Failure(NOT_PERMITTED)
        if self.current == INIT:
            self.application = self.application or validate(bytes(self.objects[INIT]), self.installed)
            return
        self.executed = self.ends[DATA]
        if self.application and self.executed == self.application.size:
            self.ended = True
            self.verified = hashlib.sha256(self.objects[DATA]).digest() == self.application.sha256
            if not self.verified:
                raise Failure(EXTENDED, NOT_VERIFIED)

    def write(self, packet: bytes) -> bytes | None:
        """Gives the receipt, if one is due. Without receipts, only the checksum tells of a packet that was refused."""
        fits = self.current in self.objects and len(self.objects[self.current]) + len(packet) <= self.ends[self.current]
        if fits and (self.current == INIT or len(packet) % 4 == 0):  # flash takes whole words
            self.objects[self.current] += packet
        self.until_receipt -= 1
        if not self.receipts or self.until_receipt:
            return None
        self.until_receipt = self.receipts
        return bytes([0x60, CHECKSUM]) + (bytes([SUCCESS]) + self.progress() if fits else bytes([INVALID_PARAMETER]))
