address: AA:00:00:00:00:71
advertisement: { name: Oven, serviceUuids: [ab00], manufacturerData: { fffe: 0a5d } }
services:
  - uuid: ab00
    characteristics:
      - { uuid: ab01, properties: [read], hex: 5e01 }
      - { uuid: ab02, properties: [read, write], hex: 05 }
      - { uuid: ab03, properties: [read, write], hex: 4d }
      - { uuid: ab04, properties: [read], hex: 03 }
      - { uuid: ab05, properties: [read, write], hex: 01, descriptors: [{ uuid: 2901, text: A }] }
      - { uuid: ab05, properties: [read, write], hex: 02, descriptors: [{ uuid: 2901, text: B }] }
  - uuid: 180f
    characteristics:
      - { uuid: 2a19, properties: [read], hex: 05 }
