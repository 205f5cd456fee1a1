# It is far away: slow, and its links do not last.
address: C0:FF:EE:00:00:02
rssi: -84
mtu: 23
latency: 120ms
dropLinkAfter: 2m
advertisement:
  name: Greenhouse
  serviceUuids: [181a]
  interval: 1s
services:
  - uuid: 181a
    characteristics:
      - uuid: 2a6e  # temperature, in 0.01 degrees Celsius
        properties: [read, notify]
        cycle:
          every: 2s
          values: [6608, 7008, 7a08, 7008]
      - uuid: 2a6f  # humidity, in 0.01 %
        properties: [read, notify]
        cycle:
          every: 5s
          values: [9411, c611, f811]
      - uuid: 2a6d  # pressure, in 0.1 Pa
        properties: [read]
        hex: 02760f00
