"""The LE credit-based L2CAP channels of a made-up device, and what it does on each PSM."""

import itertools
import struct
from collections import deque
from collections.abc import Callable

from att import u16

SIGNALS, FIRST_CHANNEL = 5, 0x40
DISCONNECT, DISCONNECTED, CONNECT, CONNECTED, CREDIT = 0x06, 0x07, 0x14, 0x15, 0x16
NO_SUCH_PSM = 2
MTU, MPS, CREDITS = 512, 247, 12  # a frame of that size fills one packet of the link
SOURCE_PACKETS = 1200


class Channel:
    """It gives the credits for what it has received back once it has nothing left to send."""

    def __init__(self, owner: "Channels", psm: int, own_id: int, peer_id: int, mtu: int, mps: int) -> None:
        self.owner, self.psm, self.own_id, self.peer_id, self.mtu, self.mps = owner, psm, own_id, peer_id, mtu, mps
        self.credits = 0  # frames that it may send
        self.owed = 0  # frames received, whose credits it has not given back
        self.frames: deque[bytes] = deque()
        self.partial = b""
        self.sent = self.received = 0
        self.withholding = False

    def take(self, packet: bytes) -> None:
        """A whole packet has come."""

    def refill(self) -> None:
        """It has credits, and nothing to send."""

    def send(self, packet: bytes) -> None:
        data, size = u16(len(packet)) + packet, min(self.mps, MPS)
        self.frames.extend(data[start:start + size] for start in range(0, len(data), size))
        self.sent += 1

    def receive(self, frame: bytes) -> None:
        self.owed += 1
        self.partial += frame
        size = int.from_bytes(self.partial[:2], "little")
        if self.owed > CREDITS or len(frame) > MPS or size > MTU:
            self.owner.close(self)
            return
        if len(self.partial) >= 2 + size:
            packet, self.partial = self.partial[2:], b""
            self.take(packet)
            self.received += 1
        self.pump()

    def pump(self) -> None:
        while self.credits:
            if not self.frames:
                self.refill()
            if not self.frames:
                break
            self.credits -= 1
            self.owner.queue(self.peer_id, self.frames.popleft())
        if self.owed and not self.frames and not self.withholding:
            self.owner.signal(CREDIT, u16(self.own_id, self.owed))
            self.owed = 0

    def show(self) -> dict[str, object]:
        return {"psm": self.psm, "mtu": self.mtu, "sent": self.sent, "received": self.received,
                "credits": self.credits, "owed": self.owed}


class Echo(Channel):
    def take(self, packet: bytes) -> None:
        self.send(packet[:self.mtu])


class Source(Channel):
    """Sends packets that start with their number as fast as its credits allow, and then closes."""

    def refill(self) -> None:
        if self.sent < SOURCE_PACKETS:
            self.send(self.sent.to_bytes(4, "big").ljust(min(self.mtu, 2 * MPS - 2), b"\0"))
        else:
            self.owner.close(self)


class Sink(Channel):
    """Gives no credit back until it is told to, and closes if a packet does not start with the next number."""

    def take(self, packet: bytes) -> None:
        if not self.received:
            self.withholding = not self.owner.granted
        if int.from_bytes(packet[:4], "big") != self.received:
            self.owner.close(self)


KINDS: dict[int, type[Channel]] = {0x80: Echo, 0x81: Source, 0x82: Sink}


class Channels:
    """Those of one link."""

    def __init__(self, queue: Callable[[int, bytes], None]) -> None:
        self.queue = queue
        self.open: dict[int, Channel] = {}
        self.granted = False
        self.identifiers = itertools.cycle(range(1, 256))

    def signal(self, code: int, body: bytes, identifier: int = 0) -> None:
        self.queue(SIGNALS, bytes([code, identifier or next(self.identifiers)]) + u16(len(body)) + body)

    def receive(self, channel: int, data: bytes) -> None:
        if channel in self.open:
            self.open[channel].receive(data)
        elif channel == SIGNALS and data[0] == CONNECT:
            self.accept(data[1], *struct.unpack_from("<5H", data, 4))
        elif channel == SIGNALS and data[0] == CREDIT:
            self.credit(*struct.unpack_from("<2H", data, 4))
        elif channel == SIGNALS and data[0] == DISCONNECT:
            self.open.pop(int.from_bytes(data[4:6], "little"), None)
            self.signal(DISCONNECTED, data[4:8], data[1])

    def accept(self, identifier: int, psm: int, peer_id: int, mtu: int, mps: int, credits: int) -> None:
        if psm not in KINDS:
            self.signal(CONNECTED, u16(0, 0, 0, 0, NO_SUCH_PSM), identifier)
            return
        own_id = next(number for number in itertools.count(FIRST_CHANNEL) if number not in self.open)
        self.open[own_id] = KINDS[psm](self, psm, own_id, peer_id, mtu, mps)
        self.signal(CONNECTED, u16(own_id, MTU, MPS, CREDITS, 0), identifier)
        self.credit(peer_id, credits)

    def credit(self, peer_id: int, credits: int) -> None:
        for channel in [each for each in self.open.values() if each.peer_id == peer_id]:
            channel.credits += credits
            channel.pump()

    def grant(self) -> None:
        self.granted = True
        for channel in list(self.open.values()):
            channel.withholding = False
            channel.pump()

    def close(self, channel: Channel) -> None:
        if self.open.pop(channel.own_id, None):
            self.signal(DISCONNECT, u16(channel.peer_id, channel.own_id))

    def close_all(self) -> None:
        for channel in list(self.open.values()):
            self.close(channel)
