address: C0:FF:EE:00:00:09
rssi: -57
latency: 2ms
advertisement:
  name: Zephyr sensor
  serviceUuids: [8d53dc1d-1db7-4cd3-868b-8a527460aa84]
firmware: {protocol: smp, version: 1.0.0, eraseTime: 300ms, writeTime: 2ms, bootTime: 500ms}
services:
  - uuid: 180a
    characteristics:
      - {uuid: 2a26, properties: [read]}  # shows the version that runs
  - uuid: 180f
    characteristics:
      - uuid: 2a19
        properties: [read, notify]
        cycle: {every: 1s, values: [5a, 59]}
