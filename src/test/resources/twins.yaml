# The device of tools/bluez-vm/peripheral.py, for the simulator. SimulatorContractTest adds what …22 and …23 do.
address: 00:AA:01:01:00:01
mtu: 517
latency: 2ms
pairing: {prompt: confirm-passkey}
advertisement: {name: twins, serviceUuids: [180d], manufacturerData: {ffff: 0102}, serviceData: {fcd2: 40026608}}
services:
  - uuid: 180d
    characteristics:
      - {uuid: 2a37, properties: [notify], cycle: {every: 500ms, values: [0048]}}
  - uuid: b1e00010-7a11-4c3e-9d52-0f6a3c5e8b10
    characteristics:
      - uuid: b1e00011-7a11-4c3e-9d52-0f6a3c5e8b10
        properties: [read, write, write-without-response]
        text: a0
        descriptors: [{uuid: 2901, text: label a0}]
      - uuid: b1e00011-7a11-4c3e-9d52-0f6a3c5e8b10
        properties: [read, write, write-without-response]
        text: a1
        descriptors: [{uuid: 2901, text: label a1}]
  - uuid: b1e00010-7a11-4c3e-9d52-0f6a3c5e8b10
    characteristics:
      - uuid: b1e00011-7a11-4c3e-9d52-0f6a3c5e8b10
        properties: [read, write, write-without-response]
        text: b0
        descriptors: [{uuid: 2901, text: label b0}]
      - uuid: b1e00011-7a11-4c3e-9d52-0f6a3c5e8b10
        properties: [read, write, write-without-response]
        text: b1
        descriptors: [{uuid: 2901, text: label b1}]
  - uuid: b1e00030-7a11-4c3e-9d52-0f6a3c5e8b10
    primary: false
    characteristics:
      - uuid: b1e00031-7a11-4c3e-9d52-0f6a3c5e8b10
        properties: [read, write]
        hex: 6608
        descriptors: [{uuid: 2904, hex: 0efe2f27010000}, {uuid: 2901, text: d0}, {uuid: 2901, text: d1}]
  - uuid: b1e00020-7a11-4c3e-9d52-0f6a3c5e8b10
    includes: [b1e00030-7a11-4c3e-9d52-0f6a3c5e8b10]
    characteristics:
      - {uuid: b1e00021-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [read, notify], text: read}
      - {uuid: b1e00022-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [write]}
      - {uuid: b1e00023-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [write]}
      - {uuid: b1e00024-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [indicate]}
      - {uuid: b1e00025-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [read, write, reliable-write]}
      - {uuid: b1e00026-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [write], refuse: {read: 0x02, write: 0x80}}
      - {uuid: b1e00027-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [read], text: secret, encrypted: true}
      - {uuid: b1e00028-7a11-4c3e-9d52-0f6a3c5e8b10, properties: [read], text: slow, latency: 2s, refuse: {write: 0x03}}
