model: Xiaomi HHCCJCY01
credit: The facts are from miflora and xiaomi-flower-care-api (both MIT).
standardNames: true
# This is what the plant sensor offers on a link. Its broadcasts are MiBeacon's.
match: {name: [Flower care, Flower mate]}
services:
  - {uuid: "1204", name: Plant sensor}
characteristics:
  - {uuid: 1a00, name: Mode}
  - uuid: 1a01
    name: Real-time data
    # Until the mode is written, it holds zeros or a filler that would pass for a reading.
    match: {length: 16, when: "u32be(0) != 0xaabbccdd && sum(0, 16) > 0 && u8(7) <= 100"}
    fields:
      - {name: temperature, offset: 0, type: int16, scale: 0.1}
      - {name: illuminance, offset: 3, type: uint32}
      - {name: moisture, offset: 7, type: uint8}
      - {name: conductivity, offset: 8, type: uint16}
  - uuid: 1a02
    name: Battery and firmware
    fields:
      - {name: battery, offset: 0, type: uint8}
      - {name: firmwareRevision, offset: 2, type: utf8}
commands:
  - {name: measure, characteristic: 1a00, hex: a01f}
  - {name: blink, characteristic: 1a00, hex: fdff}
setup:
  - {op: command, name: measure}
# Each link drains its coin cell, but a reading must not go stale in the metrics between two.
watch:
  - every: 10m
    steps: [{op: command, name: measure}, {op: read, path: characteristics/1a01}, {op: read, path: characteristics/1a02}]
examples:
  - characteristic: 1a01
    hex: d700 00 b0040000 23 5e01 010203040506
    decoded: {temperature: 21.5, illuminance: 1200, moisture: 35, conductivity: 350}
  - {characteristic: 1a01, hex: e7ff 00 00000000 00 0000 010203040506, decoded: {temperature: -2.5, illuminance: 0, moisture: 0, conductivity: 0}}
  # A filler, zeros, and a value that is cut off
  - {characteristic: 1a01, hex: aabbccdd 000000000000000000000000, decoded: {}}
  - {characteristic: 1a01, hex: "00000000000000000000000000000000", decoded: {}}
  - {characteristic: 1a01, hex: d700 00 b004, decoded: {}}
  - {characteristic: 1a02, hex: 55 2b 332e332e35, decoded: {battery: 85, firmwareRevision: 3.3.5}}
  - {command: blink, hex: fdff}
