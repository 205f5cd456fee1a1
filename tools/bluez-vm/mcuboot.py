"""MCUboot's images, and its two slots in swap mode."""

import hashlib
import struct
from dataclasses import dataclass
from enum import Enum, auto

MAGIC, HEADER_SIZE = struct.pack("<I", 0x96F3B83D), 32


@dataclass(frozen=True)
class Image:
    version: str
    hash: bytes  # as its trailer has it
    intact: bool  # only the bootloader looks at that
    data: bytes


FACTORY = Image("1.0.0", hashlib.sha256().digest(), True, b"")


def parse(data: bytes) -> Image | None:
    try:
        magic, _, header, protected, body, _, *version, build = struct.unpack_from("<4sIHHIIBBHI", data)
        hashed = header + body + protected
        trailer, length = struct.unpack_from("<HH", data, hashed)
        at = hashed + 4
        while magic == MAGIC and trailer == 0x6907 and at < hashed + length:
            kind, size = struct.unpack_from("<HH", data, at)
            at += 4 + size
            if (kind, size) == (0x10, 32):
                digest = data[at - size:at]
                return Image(".".join(map(str, version + [build] * bool(build))), digest,
                             digest == hashlib.sha256(data[:hashed]).digest(), data)
    except struct.error:
        pass  # an upload that has not reached the trailer
    return None


class Swap(Enum):
    """What the next boot does."""

    NONE = auto()
    TEST = auto()
    PERMANENT = auto()
    REVERT = auto()


class Slots:
    def __init__(self) -> None:
        self.primary = FACTORY
        self.secondary: Image | None = None
        self.swap = Swap.NONE

    def boot(self) -> None:
        swap, self.swap = self.swap, Swap.NONE
        if swap is Swap.NONE or not self.secondary:
            return
        if not self.secondary.intact:
            self.secondary = None
            return
        self.primary, self.secondary = self.secondary, self.primary
        if swap is Swap.TEST:
            self.swap = Swap.REVERT
