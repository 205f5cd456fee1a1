"""What a running Java gateway holds. It needs the JDK's jcmd."""

import http.client
import os
import re
import subprocess

from harness import Figures, Gateway, first


def call(subject: Gateway, method: str, target: str, body: str | None = None) -> tuple[int, str]:
    connection = http.client.HTTPConnection("127.0.0.1", subject.port, timeout=60)
    try:
        connection.request(method, target, body)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def metric(subject: Gateway, name: str) -> float:
    return sum(map(float, re.findall(rf"(?m)^{name}\b.* (\S+)$", call(subject, "GET", "/actuator/prometheus")[1])))


def live_heap_megabytes(subject: Gateway) -> float:
    """Taking a histogram collects the garbage first. The serial collector leaves filler three times out of four."""
    command = ["jcmd", str(subject.pid), "GC.class_histogram"]
    sizes = [int(first(r"Total +\d+ +(\d+)", subprocess.check_output(command, text=True))) for _ in range(4)]
    return round(min(sizes) / 2**20, 2)


def vitals(subject: Gateway) -> Figures:
    scrape = call(subject, "GET", "/actuator/prometheus")[1]
    return {"heap_mb": live_heap_megabytes(subject), "threads": subject.status("Threads"),
            "files": len(os.listdir(f"/proc/{subject.pid}/fd")),
            "series": sum(not line.startswith("#") for line in scrape.splitlines()),
            "resident_mb": subject.status("VmRSS") // 1024}
