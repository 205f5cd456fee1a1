credit: The layout is from qingping-ble and ble_monitor (both MIT).
standardNames: true
advertisements:
  # Flags, a product id and the address come before the records. Bit 3 of the flags is set on every known model.
  - service: fdcd
    match:
      length: 10..
      bytes: ["?? 01", "?? 04", "?? 07", "?? 09", "?? 0c", "?? 0e", "?? 0f", "?? 12", "?? 15", "?? 16", "?? 18", "?? 1e", "?? 24", "?? 33", "?? 4f", "?? 5d"]
      when: u8(0) & 8
    model:
      by: u8(1)
      names: {0x01: Qingping CGG1, 0x04: Qingping CGH1, 0x07: Qingping CGG1, 0x09: Qingping CGP1W, 0x0c: Qingping CGD1, 0x0e: Qingping CGDN1,
        0x0f: Qingping CGM1, 0x12: Qingping CGPR1, 0x15: Qingping CGF1W, 0x16: Qingping CGG1, 0x18: Qingping CGP23W, 0x1e: Qingping CGC1,
        0x24: Qingping CGDN1, 0x33: Qingping CGP22C, 0x4f: Qingping CGG3, 0x5d: Qingping CGP22C}
    records:
      offset: 8
      length: u8(1) + 2
      layouts:
        - match: {bytes: "01 04"}
          fields:
            - {name: temperature, offset: 2, type: int16, scale: 0.1}
            - {name: humidity, offset: 4, type: uint16, scale: 0.1}
        - {match: {bytes: "02 01"}, fields: [{name: battery, offset: 2, type: uint8}]}
        - match: {bytes: "04 01"}
          fields:
            - {name: doorState, offset: 2, type: uint8, range: [0, 2], hidden: true}
            - {name: doorOpen, value: doorState != 1}
            - {name: leftOpen, value: doorState == 2}
        - {match: {bytes: "07 02"}, fields: [{name: pressure, offset: 2, type: uint16, scale: 10}]}
        - match: {bytes: "08 04"}
          fields:
            - {name: motion, offset: 2, type: bool}
            - {name: illuminance, offset: 3, type: uint24}
        - {match: {bytes: "09 04"}, fields: [{name: illuminance, offset: 2, type: uint32}]}
        - {match: {bytes: "0f 01"}, fields: [{name: packetId, offset: 2, type: uint8}]}
        - {match: {bytes: "11 01"}, fields: [{name: light, offset: 2, type: bool}]}
        - match: {bytes: "12 04"}
          fields:
            - {name: pm25, offset: 2, type: uint16, unavailable: 0xffff}
            - {name: pm10, offset: 4, type: uint16, unavailable: 0xffff}
        - {match: {bytes: "13 02"}, fields: [{name: co2, offset: 2, type: uint16, unavailable: 0xffff}]}
examples:
  - serviceData: {fdcd: 08 09 010000eeffc0 0104 83ff 2c01 0702 1027 0201 50}
    model: Qingping CGP1W
    decoded: {temperature: -12.5, humidity: 30, pressure: 100000, battery: 80}
  - serviceData: {fdcd: 88 24 010000eeffc0 0104 d700 c701 1204 0500 0800 1302 2003}
    model: Qingping CGDN1
    decoded: {temperature: 21.5, humidity: 45.5, pm25: 5, pm10: 8, co2: 800}
  - {serviceData: {fdcd: 88 24 010000eeffc0 0104 d700 c701 1204 ffff ffff 1302 ffff}, decoded: {temperature: 21.5, humidity: 45.5}}
  - {serviceData: {fdcd: 48 12 010000eeffc0 0804 01 701101 0f01 07}, model: Qingping CGPR1, decoded: {motion: true, illuminance: 70000, packetId: 7}}
  - {serviceData: {fdcd: 08 12 010000eeffc0 0904 c8000000 1101 01}, decoded: {illuminance: 200, light: true}}
  - {serviceData: {fdcd: c8 04 010000eeffc0 0401 01}, model: Qingping CGH1, decoded: {doorOpen: false, leftOpen: false}}
  - {serviceData: {fdcd: c8 04 010000eeffc0 0401 02}, decoded: {doorOpen: true, leftOpen: true}}
  # An unknown record is skipped, and one that is cut off costs only itself.
  - {serviceData: {fdcd: 08 5d 010000eeffc0 7e01 00 0201 50 1302 20}, decoded: {battery: 80}, error: last record}
  # An unknown product.
  - {serviceData: {fdcd: 08 58 010000eeffc0 0201 50}, decoded: {}}
