"""As much CBOR as MCUmgr uses. Maps and lists are written with no length, as Zephyr does."""

import io
from typing import Any

BREAK = object()


def head(major: int, number: int) -> bytes:
    if number < 24:
        return bytes([major << 5 | number])
    rank = 0 if number < 1 << 8 else 1 if number < 1 << 16 else 2
    return bytes([major << 5 | 24 + rank]) + number.to_bytes(1 << rank, "big")


def encode(value: object) -> bytes:
    match value:
        case bool():
            return head(7, 20 + value)
        case int():
            return head(0, value)
        case bytes():
            return head(2, len(value)) + value
        case str():
            return head(3, len(value.encode())) + value.encode()
        case list():
            return b"\x9f" + b"".join(map(encode, value)) + b"\xff"
        case dict():
            return b"\xbf" + b"".join(encode(key) + encode(each) for key, each in value.items()) + b"\xff"
    raise TypeError(value)


def decode(data: bytes) -> Any:
    """Raises ValueError for what is cut short, or of no use in a request."""
    stream = io.BytesIO(data)

    def take(count: int) -> bytes:
        if count > len(data) or len(part := stream.read(count)) < count:
            raise ValueError("cut short")
        return part

    def item() -> Any:
        major, number = divmod(take(1)[0], 32)
        if (major, number) == (5, 31):
            return {key: item() for key in iter(item, BREAK)}
        if major == 7 and number in (20, 21, 31):
            return BREAK if number == 31 else number == 21
        if major not in (0, 2, 3, 5) or number > 27:
            raise ValueError("not supported")
        if number >= 24:
            number = int.from_bytes(take(1 << number - 24), "big")
        if major == 5:
            return {item(): item() for _ in range(number)}
        return number if major == 0 else take(number) if major == 2 else take(number).decode()

    return item()
