address: C0:FF:EE:00:00:10  # its bootloader is at C0:FF:EE:00:00:11
rssi: -64
latency: 2ms
advertisement:
  name: Nordic tag
  serviceUuids: [fe59]
firmware: {protocol: nordic-dfu, version: 1, preventDowngrade: false, eraseTime: 10ms, bootTime: 500ms}
services:
  - uuid: 180a
    characteristics:
      - {uuid: 2a26, properties: [read]}  # shows the version that runs
  - uuid: 180f
    characteristics:
      - uuid: 2a19
        properties: [read, notify]
        cycle: {every: 1s, values: [4b, 4a]}
