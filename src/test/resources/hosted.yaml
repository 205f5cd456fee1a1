# Twins at every level, and one attribute for each thing that a hosted peripheral can do.
advertisement:
  name: Stand-in
  serviceUuids: [fff0]
  manufacturerData: {ffff: 0102}
  serviceData: {fff0: 2a}
services:
  - uuid: 1800
    characteristics:
      - {uuid: 2a00, properties: [read], text: Original}
  - uuid: fff0
    includes: [eee0]
    characteristics:
      - {uuid: fff1, properties: [read, write, notify], hex: a0}
      - uuid: fff1
        properties: [read, write, notify]
        hex: a1
        descriptors:
          - {uuid: 2901, text: first}
          - {uuid: 2901, text: second}
  - uuid: fff0
    characteristics:
      - {uuid: fff1, properties: [read, write, notify], hex: b0}
      - {uuid: fff1, properties: [read, write, notify], hex: b1}
      - {uuid: fff2, properties: [read, write, reliable-write]}
      - {uuid: fff3, properties: [read, write-without-response]}
      - {uuid: fff4, properties: [indicate]}
      - {uuid: fff5, properties: [read, write], hex: 55, refuse: {write: 0x81}}
      - {uuid: fff6, properties: [read, write], hex: 66, encrypted: true}
  - uuid: eee0
    primary: false
    characteristics:
      - {uuid: eee1, properties: [read], hex: e1}
