address: C0:FF:EE:00:00:01
rssi: -52
advertisement:
  name: Heart strap
  serviceUuids: [180d]
services:
  - uuid: 180d
    characteristics:
      - uuid: 2a37
        properties: [notify]
        cycle:
          every: 1s
          values: [0048, 0049, 004b, 004a, 0048, 0046, 0047]
      - uuid: 2a38  # body sensor location: chest
        properties: [read]
        hex: 01
      - uuid: 2a39  # the control point, which this strap does not support
        properties: [write]
        refuse: {write: 0x80}
  - uuid: 180f
    characteristics:
      - uuid: 2a19
        properties: [read, notify]
        hex: 57
  - uuid: 180a
    characteristics:
      - {uuid: 2a29, properties: [read], text: Gattway}
      - {uuid: 2a24, properties: [read], text: Strap 1}
