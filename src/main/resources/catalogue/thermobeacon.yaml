credit: The layouts are those of thermobeacon-ble and ble_monitor (both MIT).
standardNames: true
# These are also sold as Brifit, Oria and Thermoplus.
advertisements:
  # The company id is a product number. A packet of 20 bytes has past extremes, and one with an impossible voltage is corrupt.
  - manufacturer: ["0010", "0011", "0014", "0015", "0018", 001b, "0030"]
    match: {service: fff0, length: 18, when: u16(8) >= 1000 && u16(8) <= 4000}
    model: ThermoBeacon Hygrometer
    fields:
      - {name: temperature, offset: 10, type: int16, scale: 0.0625, range: [-50, 100]}
      - {name: humidity, offset: 12, type: uint16, scale: 0.0625}
      - {name: voltage, offset: 8, type: uint16, scale: 0.001, value: "round(raw, 2)"}
      - {name: button, offset: 1, type: uint8, mask: 0x80, values: {0: none, 1: press}, event: true}
  - manufacturer: aa55
    match: {name: T201, length: 17, bytes: 01 01}
    model: ThermoBeacon T201
    fields:
      - {name: temperature, offset: 10, type: int16be, scale: 0.01, range: [-50, 100]}
      - {name: humidity, offset: 12, type: uint16be, scale: 0.01}
      - {name: voltage, offset: 8, type: uint16be, scale: 0.01}
      - {name: battery, offset: 14, type: uint8}

examples:
  - {serviceUuids: [fff0], manufacturerData: {"0010": 0000 010203040506 b80b 5801 d402 10000000}, model: ThermoBeacon Hygrometer,
    decoded: {temperature: 21.5, humidity: 45.25, voltage: 3, button: none}}
  - {serviceUuids: [fff0], manufacturerData: {001b: 0080 010203040506 c409 5cff 0005 10000000},
    decoded: {temperature: -10.25, humidity: 80, voltage: 2.5, button: press}}
  - {name: T201, manufacturerData: {aa55: 0101 010203040506 012c fe0c 1194 5a 0001}, model: ThermoBeacon T201,
    decoded: {temperature: -5, humidity: 45, voltage: 3, battery: 90}}
  # Past extremes, corrupt, cut off, and of other makers
  - {serviceUuids: [fff0], manufacturerData: {"0010": 0000 010203040506 9001 10000000 4001 20000000}, decoded: {}}
  - {serviceUuids: [fff0], manufacturerData: {"0010": 0000 010203040506 0b58 01d4 0210 00000000}, decoded: {}}
  - {serviceUuids: [fff0], manufacturerData: {"0010": 0000 010203040506 b80b 5801}, decoded: {}}
  - {manufacturerData: {"0010": 0000 010203040506 b80b 5801 d402 10000000}, decoded: {}}
  - {name: Lamp, manufacturerData: {aa55: 0101 010203040506 012c fe0c 1194 5a 0001}, decoded: {}}
