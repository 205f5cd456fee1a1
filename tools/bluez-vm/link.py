"""Carries many Unix socket connections, passed descriptors included, over one byte stream.

Run as a script it is the guest's end: it serves the VM's system bus and a root shell.
"""

import itertools
import os
import queue
import socket
import struct
import subprocess
import sys
import threading
from collections.abc import Callable, Sequence

HEADER = struct.Struct("<BIHI")  # kind, channel, descriptor count, payload length
READY, OPEN_BUS, OPEN_SHELL, DATA, CLOSE = range(5)

# Data with the sockets that go along, or None to close.
Outbox = queue.SimpleQueue[tuple[bytes, list[socket.socket]] | None]


def spawn(target: Callable[..., None], *args: object) -> None:
    threading.Thread(target=target, args=args, daemon=True).start()


class Link:
    def __init__(self, fd: int, first_id: int) -> None:
        self.fd = fd
        self.ids = itertools.count(first_id, 2)  # the host takes odd ids, the guest even
        self.outboxes: dict[int, Outbox] = {}
        self.lock = threading.Lock()
        self.ready = threading.Event()

    def send(self, kind: int, channel: int = 0, payload: bytes = b"", passed: Sequence[int] = ()) -> None:
        frame = HEADER.pack(kind, channel, len(passed), len(payload))
        frame += struct.pack(f"<{len(passed)}I", *passed) + payload
        with self.lock:
            while frame:
                frame = frame[os.write(self.fd, frame):]

    def open(self, kind: int, sock: socket.socket) -> None:
        channel = next(self.ids)
        self.outboxes[channel] = queue.SimpleQueue()
        self.send(kind, channel)
        self.attach(channel, sock)

    def attach(self, channel: int, sock: socket.socket) -> None:
        outbox = self.outboxes.setdefault(channel, queue.SimpleQueue())
        sock.setblocking(True)
        spawn(self.pump_in, channel, sock)
        spawn(self.pump_out, channel, sock, outbox)

    def pump_in(self, channel: int, sock: socket.socket) -> None:
        try:
            while True:
                data, fds, _, _ = socket.recv_fds(sock, 65536, 16)
                if not data:
                    break
                passed = {next(self.ids): socket.socket(fileno=fd) for fd in fds}
                for new in passed:
                    self.outboxes[new] = queue.SimpleQueue()
                self.send(DATA, channel, data, list(passed))
                for new, new_sock in passed.items():
                    self.attach(new, new_sock)
        except OSError:
            pass
        self.send(CLOSE, channel)

    def pump_out(self, channel: int, sock: socket.socket, outbox: Outbox) -> None:
        try:
            while item := outbox.get():
                data, ends = item
                sent = socket.send_fds(sock, [data], [end.fileno() for end in ends])
                if sent < len(data):
                    sock.sendall(data[sent:])
                for end in ends:
                    end.close()
            sock.shutdown(socket.SHUT_RDWR)
        except OSError:
            pass
        self.outboxes.pop(channel, None)

    def run(self) -> None:
        stream = os.fdopen(self.fd, "rb", closefd=False)
        while len(header := stream.read(HEADER.size)) == HEADER.size:
            kind, channel, count, length = HEADER.unpack(header)
            passed = struct.unpack(f"<{count}I", stream.read(4 * count))
            self.receive(kind, channel, stream.read(length), passed)

    def receive(self, kind: int, channel: int, payload: bytes, passed: Sequence[int]) -> None:
        if kind == READY:
            self.ready.set()
        elif kind == OPEN_BUS:
            bus = socket.socket(socket.AF_UNIX)
            if bus.connect_ex("/run/dbus/system_bus_socket") == 0:
                self.attach(channel, bus)
            else:  # a test has stopped the bus
                bus.close()
                self.send(CLOSE, channel)
        elif kind == OPEN_SHELL:
            ours, theirs = socket.socketpair()
            with theirs:
                subprocess.Popen("/bin/sh", stdin=theirs.fileno(), stdout=theirs.fileno(), stderr=subprocess.STDOUT)
            self.attach(channel, ours)
        elif outbox := self.outboxes.get(channel):
            ends = []
            for new in passed:  # BlueZ hands out only SEQPACKET sockets
                ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
                self.attach(new, ours)
                ends.append(theirs)
            outbox.put((payload, ends) if kind == DATA else None)


if __name__ == "__main__":
    link = Link(os.open(sys.argv[1], os.O_RDWR), first_id=2)
    link.send(READY)
    link.run()
