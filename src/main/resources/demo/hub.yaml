# Repeats a service, a characteristic within a service, and a descriptor.
address: C0:FF:EE:00:00:05
rssi: -70
advertisement:
  name: Hub
  serviceUuids: [1815]
services:
  - uuid: 180f
    characteristics:
      - {uuid: 2a19, properties: [read, notify], hex: 64}
  - uuid: 180f  # the battery of the remote panel
    primary: false
    characteristics:
      - {uuid: 2a19, properties: [read, notify], hex: 2a}
  - uuid: 1815
    includes: ["180f:1"]
    characteristics:
      - uuid: 2a56
        properties: [read, write, notify]
        hex: 00
        answer: {}
        descriptors:
          - {uuid: 2901, text: Door}
      - uuid: 2a56
        properties: [read, write, notify]
        hex: 01
        answer: {}
        descriptors:
          - {uuid: 2901, text: Window}
      - uuid: 2a5a  # both at once, with a format for each
        properties: [read]
        hex: 0001
        descriptors:
          - {uuid: 2904, hex: 02000027010100}
          - {uuid: 2904, hex: 02000027010200}
