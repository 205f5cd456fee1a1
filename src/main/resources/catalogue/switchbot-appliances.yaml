credit: The layouts are from SwitchBot's published BLE API and pySwitchbot (MIT).
standardNames: true
# Plugs, relays, lamps, fans, cleaners and the like. switchbot-sensors.yaml explains the two parts of an advertisement.
advertisements:
  - service: fd3d
    match:
      length: 2..6
      bytes: ["67", "47", 6a, 4a, 3f, 1f, 3b, 1b, 3c, 1c, 3d, 1d, 3e, 1e, "75", "55", "72", "52", 7e, 5e, "23", "03", 2a, 0a, 2b, 0b, "37", "17",
        "38", "18", 7d, 5d, "28", "08", 7a, 5a, "33", "13", 2e]
    model:
      by: u8(0) & 0x5f
      names: {0x47: SwitchBot Plug Mini, 0x4a: SwitchBot Plug Mini, 0x1f: SwitchBot Plug Mini EU, 0x1b: SwitchBot Relay Switch 1,
        0x1c: SwitchBot Relay Switch 1PM, 0x1d: SwitchBot Relay Switch 2PM, 0x1e: SwitchBot Garage Door Opener, 0x55: SwitchBot Color Bulb,
        0x52: SwitchBot Strip Light, 0x5e: SwitchBot Circulator Fan, 0x03: SwitchBot Evaporative Humidifier, 0x0a: SwitchBot Air Purifier,
        0x0b: SwitchBot Air Purifier, 0x17: SwitchBot Air Purifier Table, 0x18: SwitchBot Air Purifier Table, 0x5d: SwitchBot K10+,
        0x08: SwitchBot K10+ Pro, 0x5a: SwitchBot S10, 0x13: SwitchBot K10+ Pro Combo, 0x0e: SwitchBot K20}
  - service: fd3d
    match:
      length: 7..8
      bytes: ["00 ?? ?? 0? 10fba8", "00 ?? ?? 0? 10e050", "00 ?? ?? 0? 110760", "00 ?? ?? 0? 113640", "00 ?? ?? 0? 113e10", "00 ?? ?? 0? 10d0b0",
        "00 ?? ?? 0? 10d0b1", "00 ?? ?? 0? 10d0b3", "00 ?? ?? 0? 10d0b4", "00 ?? ?? 0? 1122b8"]
    model:
      by: u24be(4)
      names: {0x10fba8: SwitchBot K11+, 0x10e050: SwitchBot S20, 0x110760: SwitchBot Standing Fan, 0x113640: SwitchBot Smart Radiator Thermostat,
        0x113e10: SwitchBot Art Frame, 0x10d0b0: SwitchBot Floor Lamp, 0x10d0b1: SwitchBot Strip Light 3, 0x10d0b3: SwitchBot RGBICWW Strip Light,
        0x10d0b4: SwitchBot RGBICWW Floor Lamp, 0x1122b8: SwitchBot Candle Warmer Lamp}

  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["67", "47", 6a, 4a]}, length: 12..}
    fields:
      - &powerOn {name: powerOn, value: u8(7) & 0x80 != 0}
      - {name: power, offset: 10, type: uint16be, mask: 0x7fff, scale: 0.1}
      - {name: overloaded, value: u8(10) & 0x80 != 0}
  # Some of these send their power too, but its step is not known for certain.
  - {manufacturer: "0969", match: {serviceData: {fd3d: [3f, 1f, 3b, 1b, 3c, 1c]}, length: 8..}, fields: [*powerOn]}
  - {manufacturer: "0969", match: {serviceData: {fd3d: [3d, 1d]}, length: 8..}, fields: [*powerOn, {name: powerOn2, value: u8(7) & 0x40 != 0}]}
  - {manufacturer: "0969", match: {serviceData: {fd3d: [3e, 1e]}, length: 8..}, fields: [{name: garageDoorOpen, value: u8(7) & 0x20 == 0}]}
  - manufacturer: "0969"
    match:
      length: 9..
      serviceData:
        fd3d: ["75", "55", "72", "52", "00 ?? ?? 0? 10d0b0", "00 ?? ?? 0? 10d0b1", "00 ?? ?? 0? 10d0b3", "00 ?? ?? 0? 10d0b4", "00 ?? ?? 0? 1122b8"]
    fields: [*powerOn, {name: brightness, offset: 7, type: uint8, mask: 0x7f, range: [0, 100], unit: "%"}]
  - manufacturer: "0969"
    match: {serviceData: {fd3d: [7e, 5e, "00 ?? ?? 0? 110760"]}, length: 10..}
    fields:
      - *powerOn
      - &batteryAtEight {name: battery, offset: 8, type: uint8, mask: 0x7f}
      - &fanSpeed {name: fanSpeed, offset: 9, type: uint8, mask: 0x7f, range: [0, 100], unit: "%"}
  - {manufacturer: "0969", match: {serviceData: {fd3d: [2a, 0a, 2b, 0b, "37", "17", "38", "18"]}, length: 14..}, fields: [*powerOn, *fanSpeed]}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["23", "03"]}, length: 17..}
    fields:
      - *powerOn
      - {name: targetHumidity, offset: 16, type: uint8, mask: 0x7f, range: [0, 100], unit: "%"}
    # The humidifier passes on the readings of a paired meter, if it has one and has heard from it.
    layouts:
      - match: {when: u8(9) >= 0x80 && u8(9) <= 0x80 + 100}
        fields:
          - {name: humidity, offset: 9, type: uint8, mask: 0x7f}
          - {name: tenths, offset: 11, type: uint8, mask: 0xf0, range: [0, 9], hidden: true}
          - {name: temperature, offset: 10, type: uint8, value: &degrees "(raw % 128 + tenths / 10) * if(raw & 0x80, 1, -1)"}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: "00 ?? ?? 0? 113640"}, length: 13..}
    fields:
      - *powerOn
      - &battery {name: battery, offset: 7, type: uint8, mask: 0x7f}
      - {name: tenths, offset: 8, type: uint8, mask: 0x0f, range: [0, 9], hidden: true}
      - {name: temperature, offset: 9, type: uint8, value: *degrees}
      - {name: targetTenths, offset: 8, type: uint8, mask: 0xf0, range: [0, 9], hidden: true}
      - {name: targetTemperature, offset: 10, type: uint8, value: "(raw % 128 + targetTenths / 10) * if(raw & 0x80, 1, -1)", unit: °C}
  - {manufacturer: "0969", match: {serviceData: {fd3d: [7d, 5d, "28", "08"]}, length: 9..}, fields: [*batteryAtEight]}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: [7a, 5a, "33", "13", 2e, "00 ?? ?? 0? 10fba8", "00 ?? ?? 0? 10e050"]}, length: 14..}
    fields: [{name: battery, offset: 12, type: uint8}]
  - manufacturer: "0969"
    match: {serviceData: {fd3d: "00 ?? ?? 0? 113e10"}, length: 10..}
    fields: [*battery, {name: charging, value: u8(7) & 0x80 != 0}]
examples:
  - serviceData: {fd3d: 67 00 64}
    manufacturerData: {"0969": c0ffee000001 01 80 04 30 025d}
    model: SwitchBot Plug Mini
    decoded: {powerOn: true, power: 60.5, overloaded: false}
  - {serviceData: {fd3d: 67 00 64}, manufacturerData: {"0969": c0ffee000001 01 80 04 30 02}, decoded: {}}
  - {serviceData: {fd3d: 3b 00 00 00}, manufacturerData: {"0969": c0ffee000001 01 80 0000000000000000}, decoded: {powerOn: true}}
  - {serviceData: {fd3d: 3d 00 00 00}, manufacturerData: {"0969": c0ffee000001 01 40 0000000000000000}, decoded: {powerOn: false, powerOn2: true}}
  - {serviceData: {fd3d: 3e 00 00 00}, manufacturerData: {"0969": c0ffee000001 01 20 0000000000000000}, decoded: {garageDoorOpen: false}}
  - {serviceData: {fd3d: 75 00 64}, manufacturerData: {"0969": c0ffee000001 01 a8 21 00 00}, decoded: {powerOn: true, brightness: 40}}
  - serviceData: {fd3d: 00 00 00 00 110760}
    manufacturerData: {"0969": c0ffee000001 01 90 50 1e}
    model: SwitchBot Standing Fan
    decoded: {powerOn: true, battery: 80, fanSpeed: 30}
  - {serviceData: {fd3d: 2a 00 00 00 00 00}, manufacturerData: {"0969": c0ffee000001 01 81 04 32 00 0001 00 00}, decoded: {powerOn: true, fanSpeed: 50}}
  - serviceData: {fd3d: 23 00 00 00 00 00}
    manufacturerData: {"0969": c0ffee000001 01 81 00 ad 95 52 0001 0000 32}
    decoded: {powerOn: true, targetHumidity: 50, humidity: 45, temperature: 21.5}
  - serviceData: {fd3d: 23 00 00 00 00 00}
    manufacturerData: {"0969": c0ffee000001 01 01 00 ff ff f1 0001 0000 32}
    decoded: {powerOn: false, targetHumidity: 50}
  - serviceData: {fd3d: 00 20 50 00 113640}
    manufacturerData: {"0969": c0ffee000001 01 d0 52 01 93 01 00}
    decoded: {powerOn: true, battery: 80, temperature: -1.2, targetTemperature: 19.5}
  - {serviceData: {fd3d: 7d 00}, manufacturerData: {"0969": c0ffee000001 01 20 50}, model: SwitchBot K10+, decoded: {battery: 80}}
  - {serviceData: {fd3d: 7a 00 00}, manufacturerData: {"0969": c0ffee000001 01 01 110100 10 50 01}, decoded: {battery: 80}}
  - {serviceData: {fd3d: 00 00 50 01 113e10}, manufacturerData: {"0969": c0ffee000001 01 d0 01 00}, decoded: {battery: 80, charging: true}}
