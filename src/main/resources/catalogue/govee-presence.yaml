model: Govee H5127
credit: The layout is that of govee-ble (Apache-2.0).
standardNames: true
advertisements:
  # Nothing in the packet says which Govee product sent it, so the name is needed.
  - manufacturer: ["8803", "8843"]
    match: {name: "*H5127*", length: [6, 31], bytes: [ec 00 01, ec 00 02]}
    fields:
      - {name: occupied, value: u8(4) == 1}
      - {name: motion, value: u8(5) == 0x11}
examples:
  - {name: GVH51270C01, manufacturerData: {"8843": ec 00 02 01 01 11}, model: Govee H5127, decoded: {occupied: true, motion: true}}
  - {name: GVH51270C01, manufacturerData: {"8803": ec 00 02 01 01 01}, decoded: {occupied: true, motion: false}}
  - {name: GVH51270C01, manufacturerData: {"8843": ec 00 02 01 00 00}, decoded: {occupied: false, motion: false}}
  # Cut off, and of another product
  - {name: GVH51270C01, manufacturerData: {"8843": ec 00 02 01 01}, decoded: {}}
  - {name: Govee_H6000_0C02, manufacturerData: {"8843": ec 00 02 01 01 00}, decoded: {}}
