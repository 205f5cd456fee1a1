address: C0:FF:EE:00:00:03
rssi: -61
latency: 50ms
pairing: {prompt: enter-passkey, passkey: 123456}
advertisement:
  name: Lamp
  serviceUuids: [fff0]
  txPower: 4
  manufacturerData: {ffff: 0102}
services:
  - uuid: fff0
    characteristics:
      - uuid: fff1
        properties: [read, write, notify]
        hex: 00
        answer: {}
        descriptors:
          - {uuid: 2901, text: Power}
      - uuid: fff2
        properties: [read, write, write-without-response]
        hex: 80
        descriptors:
          - {uuid: 2901, text: Brightness}
      - uuid: fff3
        properties: [read, write, reliable-write]
        hex: ffd9a0
        descriptors:
          - {uuid: 2901, text: Colour}
      - uuid: fff4
        properties: [read, write]
        encrypted: true
        text: Home
        descriptors:
          - {uuid: 2901, text: Owner}
