credit: The layouts are those of thermopro-ble and ble_monitor (both MIT).
standardNames: true
# All of these put readings where the company id should be, so the name is needed.
advertisements:
  - manufacturer: any
    match: {name: [TP35*, TP39*], length: 6..7, bytes: c2}
    # All ones or all zeros are not a measurement. The battery has only three levels, which make no percentage.
    fields:
      - {name: temperature, offset: 1, type: int16, scale: 0.1, range: [-50, 100], when: &measured u24(1) != 0xffffff && u24(1) != 0}
      - {name: humidity, offset: 3, type: uint8, when: *measured}
      - {name: batteryLow, offset: 4, type: uint8, mask: 0x03, unavailable: 3, value: raw == 0, when: u24(1) != 0}
    layouts:
      - {match: {name: TP357S*}, model: ThermoPro TP357S}
      - {match: {name: TP357*}, model: ThermoPro TP357}
      - {match: {name: TP358*}, model: ThermoPro TP358}
      - {match: {name: TP359*}, model: ThermoPro TP359}
      - {match: {name: TP393*}, model: ThermoPro TP393}
      - {model: ThermoPro TP35x/TP39x}

  # Byte 0 says which probe this is. Each measures the food at its tip, and the oven at its handle.
  - manufacturer: any
    match: {name: [TP96*, TP97*], length: [7, 13], bytes: ["00", "01"]}
    model: ThermoPro TempSpike TP96x/TP97x
    layouts:
      - match: {bytes: "00"}
        fields:
          - {name: temperatureProbe1, offset: 1, type: uint16, add: -30, range: [-30, 600]}
          - {name: ambientProbe1, offset: 5, type: uint16, add: -30, range: [-30, 600], unit: °C}
          - &voltage {name: voltage, offset: 3, type: uint16, scale: 0.001, range: [0, 5]}
      - fields:
          - {name: temperatureProbe2, offset: 1, type: uint16, add: -30, range: [-30, 600]}
          - {name: ambientProbe2, offset: 5, type: uint16, add: -30, range: [-30, 600], unit: °C}
          - &voltage2 {name: voltage2, offset: 3, type: uint16, scale: 0.001, range: [0, 5]}
  - manufacturer: any
    match: {name: TP97*, length: 23, bytes: ["00", "01"]}
    model: ThermoPro TempSpike TP972S
    # These have two more sensors along the probe, and send °F plus 54.
    layouts:
      - match: {bytes: "00"}
        fields:
          - {name: temperatureProbe1, offset: 5, type: float32, value: &celsius "round((raw - 86) * 5 / 9, 1)", range: [-30, 600]}
          - {name: middleProbe1, offset: 9, type: float32, value: *celsius, range: [-30, 600], unit: °C}
          - {name: rearProbe1, offset: 13, type: float32, value: *celsius, range: [-30, 600], unit: °C}
          - {name: ambientProbe1, offset: 1, type: uint16, value: *celsius, range: [-30, 600], unit: °C}
          - *voltage
      - fields:
          - {name: temperatureProbe2, offset: 5, type: float32, value: *celsius, range: [-30, 600]}
          - {name: middleProbe2, offset: 9, type: float32, value: *celsius, range: [-30, 600], unit: °C}
          - {name: rearProbe2, offset: 13, type: float32, value: *celsius, range: [-30, 600], unit: °C}
          - {name: ambientProbe2, offset: 1, type: uint16, value: *celsius, range: [-30, 600], unit: °C}
          - *voltage2

examples:
  - {name: TP357 (0D01), manufacturerData: {d7c2: 00 2d 02 2c}, model: ThermoPro TP357, decoded: {temperature: 21.5, humidity: 45, batteryLow: false}}
  - {name: TP357S (0D02), manufacturerData: {83c2: ff 50 20 0b 01}, model: ThermoPro TP357S, decoded: {temperature: -12.5, humidity: 80, batteryLow: true}}
  - {name: TP358 (0D03), manufacturerData: {ffc2: ff 3c 01 2c}, model: ThermoPro TP358, decoded: {temperature: -0.1, humidity: 60, batteryLow: false}}
  - {name: TP359 (0D04), manufacturerData: {2cc2: 01 14 02 2c}, model: ThermoPro TP359, decoded: {temperature: 30, humidity: 20, batteryLow: false}}
  - {name: TP393 (0D05), manufacturerData: {00c2: 00 46 02 2c}, model: ThermoPro TP393, decoded: {temperature: 0, humidity: 70, batteryLow: false}}
  - {name: TP397 (0D06), manufacturerData: {64c2: 00 32 03 2c}, model: ThermoPro TP35x/TP39x, decoded: {temperature: 10, humidity: 50}}
  - {name: TP960R, manufacturerData: {5a00: 00 c409 d200}, model: ThermoPro TempSpike TP96x/TP97x,
    decoded: {temperatureProbe1: 60, ambientProbe1: 180, voltage: 2.5}}
  - {name: TP962R, manufacturerData: {"1901": 00 280a 3200 010203040506}, decoded: {temperatureProbe2: -5, ambientProbe2: 20, voltage2: 2.6}}
  - {name: TP972S, manufacturerData: {9a00: 01 c409 00004243 00003043 00001e43 010203040506}, model: ThermoPro TempSpike TP972S,
    decoded: {temperatureProbe1: 60, middleProbe1: 50, rearProbe1: 40, ambientProbe1: 180, voltage: 2.5}}
  - {name: TP972S, manufacturerData: {7a01: 00 280a 00009a42 0000ac42 0000be42 010203040506},
    decoded: {temperatureProbe2: -5, middleProbe2: 0, rearProbe2: 5, ambientProbe2: 20, voltage2: 2.6}}
  # Not measured, cut off, and not yet named
  - {name: TP357 (0D01), manufacturerData: {ffc2: ff ff 02 2c}, decoded: {batteryLow: false}}
  - {name: TP357S (0D02), manufacturerData: {00c2: 00 00 00 0b 01}, decoded: {}}
  - {name: TP357 (0D01), manufacturerData: {d7c2: 00 2d}, decoded: {}}
  - {manufacturerData: {d7c2: 00 2d 02 2c}, decoded: {}}
