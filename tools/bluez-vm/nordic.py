"""A sensor on the nRF5 SDK: the buttonless DFU service of its application, and its bootloader on the air."""

import asyncio

from att import COMMAND, INDICATE, NOTIFY, WRITE, Characteristic, Refusal, Service
from device import Device, Link
from firmware import Firmware
from secure_dfu import DATA, Transfer

CONTROL, PACKET, UNBONDED, BONDED = (f"8ec9000{number}-f315-4f60-9fb8-838830daea50" for number in (1, 2, 3, 4))
ENTER, SET_NAME = 1, 2
SUCCESS, NOT_SUPPORTED, INVALID_NAME = 1, 2, 5
NOT_SUBSCRIBED = 0xFD
DEFAULT_NAME, IDLE_SECONDS = "DfuTarg", 120


class Nordic(Firmware):
    def __init__(self, device: Device, cut: int = 0, bonded: int = 0, asks: int = 15) -> None:
        super().__init__(device, cut)
        self.bonded, self.asks = bool(bonded), asks
        self.buttonless = BONDED if bonded else UNBONDED
        self.address, self.name = device.address, device.server.name
        self.version, self.image = 1, b""
        self.next_name = DEFAULT_NAME
        self.transfer: Transfer | None = None  # while the bootloader runs
        self.idle: asyncio.TimerHandle | None = None
        self.table_is_new = False
        device.on_link = self.linked
        self.start_application()

    def running(self) -> tuple[str, bytes]:
        return str(self.version), self.image

    def show(self) -> dict[str, object]:
        return super().show() | {"bootloader": bool(self.transfer), "name": self.device.server.name}

    def appear(self, address: str, name: str, advertised: str) -> None:
        self.device.address, self.device.advertised = address, advertised
        self.device.server.rename(name)
        self.table_is_new = self.restarts > 0

    def start_application(self) -> None:
        self.transfer = None
        self.appear(self.address, self.name, "")
        self.run_application(str(self.version), bool(self.image), Service(
            "fe59", [Characteristic(self.buttonless, WRITE | INDICATE, on_write=self.order)]))

    def start_bootloader(self) -> None:
        self.transfer = Transfer(self.version)
        last = int(self.address[-2:], 16) + (not self.bonded)
        self.appear(f"{self.address[:-2]}{last & 255:02X}", self.next_name, "fe59")
        self.next_name = DEFAULT_NAME
        self.device.server.lay_out([Service("fe59", [Characteristic(PACKET, COMMAND, on_write=self.take),
                                                     Characteristic(CONTROL, WRITE | NOTIFY, on_write=self.control)])])
        self.leave_in(IDLE_SECONDS)

    def linked(self, link: Link) -> None:
        if self.transfer:
            self.ask_for_interval(self.asks, 6)
        if self.bonded and self.table_is_new:
            self.table_is_new = False
            self.device.announce_table(link)

    def answer(self, characteristic: str, response: bytes) -> None:
        """Behind the response to the write."""
        asyncio.get_running_loop().call_later(self.device.delay + 0.001, self.device.notify, characteristic, response)

    def order(self, request: bytes) -> None:
        if not self.device.server.subscription(self.buttonless) & 2:
            raise Refusal(NOT_SUBSCRIBED)
        opcode, length = request.ljust(2, b"\0")[:2]
        status = SUCCESS
        if opcode == ENTER:
            self.device.on_confirmation = self.enter
        elif opcode != SET_NAME or self.bonded:
            status = NOT_SUPPORTED
        elif 0 < length <= 20:
            self.next_name = request[2:2 + length].decode(errors="ignore")
        else:
            status = INVALID_NAME
        self.answer(self.buttonless, bytes([0x20, opcode, status]))

    def enter(self) -> None:
        self.device.hang_up()
        self.restart(self.start_bootloader)

    def leave_in(self, seconds: float) -> None:
        if self.idle:
            self.idle.cancel()
        self.idle = asyncio.get_running_loop().call_later(seconds, self.leave)

    def leave(self) -> None:
        if self.transfer and self.transfer.application and self.transfer.verified:
            self.version, self.image = self.transfer.application.version, bytes(self.transfer.objects[DATA])
        self.device.hang_up()
        self.restart(self.start_application)

    def control(self, request: bytes) -> None:
        assert self.transfer
        if not self.device.server.subscription(CONTROL) & 1:
            raise Refusal(NOT_SUBSCRIBED)
        self.answer(CONTROL, self.transfer.control(request or b"\0"))
        self.leave_in(0.2 if self.transfer.ended else IDLE_SECONDS)

    def take(self, packet: bytes) -> None:
        assert self.transfer
        if self.transfer.current == DATA:
            self.count(len(packet))
        if receipt := self.transfer.write(packet):
            self.answer(CONTROL, receipt)
