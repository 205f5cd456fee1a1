credit: The layouts are from SwitchBot's published BLE API and pySwitchbot (MIT).
standardNames: true
# Only the service data says which model it is: in byte 0, whose bit 5 changes while it pairs, or on later models in bytes 4 to 6.
# The manufacturer data starts with the address, and is read only for what the service data lacks or gets wrong, so that no field comes twice.
advertisements:
  # Newer firmware moved from 0d00 to fd3d. If both are there, the old one is a stale copy from the adapter's cache.
  - {service: 0d00, match: {serviceData: {fd3d: "??"}}}
  - service: [fd3d, 0d00]
    match: {length: 6, bytes: ["54", "74", "69", "49", d4, f4, e9, c9]}
    model: {by: u8(0) & 0x5f, names: {0x54: SwitchBot Meter, 0x49: SwitchBot Meter Plus}}
    fields:
      - {name: battery, offset: 2, type: uint8, mask: 0x7f, when: u32(2)}
      - {name: at, value: "3", hidden: true}
    # Three bytes from `at`, which are all zero if there is no reading. Bit 7 of the degrees is set above zero.
    layouts: &climate
      - match: {when: u24be(at) & 0x0f7f7f}
        fields:
          - {name: tenths, offset: at, type: uint8, mask: 0x0f, range: [0, 9], hidden: true}
          - {name: temperature, offset: at + 1, type: uint8, value: "(raw % 128 + tenths / 10) * if(raw & 0x80, 1, -1)"}
          - {name: humidity, offset: at + 2, type: uint8, mask: 0x7f}
  - service: [fd3d, 0d00]
    match: {length: 9, bytes: ["64", "44"]}
    model: SwitchBot Contact Sensor
    fields:
      - &battery {name: battery, offset: 2, type: uint8, mask: 0x7f}
      - &motion {name: motion, value: u8(1) & 0x40 != 0}
      - {name: open, value: u8(3) & 6 != 0}
      - {name: leftOpen, value: u8(3) & 4 != 0}
      - {name: light, value: u8(3) & 1 != 0}
      # Counts presses from 1 to 15 and round again. It is always there, so one packet cannot tell of a press.
      - {name: buttonCount, offset: 8, type: uint8, mask: 0x0f}
  - service: [fd3d, 0d00]
    match: {length: 6, bytes: ["73", "53"]}
    model: SwitchBot Motion Sensor
    fields: [*battery, *motion, {name: light, offset: 5, type: uint8, mask: 0x03, unavailable: [0, 3], value: raw == 2}]
  - service: [fd3d, 0d00]
    match: {length: 3..4, bytes: ["77", "57", "34", "14", "35", "15", "62", "42"]}
    model: {by: u8(0) & 0x5f, names: {0x57: SwitchBot Indoor/Outdoor Meter, 0x14: SwitchBot Meter Pro, 0x15: SwitchBot Meter Pro CO2, 0x42: SwitchBot Remote}}
    fields: [*battery]
  - service: fd3d
    match: {length: 2..3, bytes: ["76", "56", "25", "05", "26", "06"]}
    model: {by: u8(0) & 0x5f, names: {0x56: SwitchBot Hub 2, 0x05: SwitchBot Hub Mini Matter, 0x06: SwitchBot Water Leak Detector}}
  - service: fd3d
    match: {length: 7..8, bytes: ["00 ?? ?? 0? 10b940", "00 ?? ?? 0? 10f3d8", "00 ?? ?? 0? 1053b0", "00 ?? ?? 0? 10ccc8"]}
    model:
      by: u24be(4)
      names: {0x10b940: SwitchBot Hub 3, 0x10f3d8: SwitchBot Climate Panel, 0x1053b0: SwitchBot Weather Station, 0x10ccc8: SwitchBot Presence Sensor}
    layouts: [{match: {bytes: "00 ?? ?? ?? 10ccc8"}, fields: [*battery]}]

  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["77", "57", "34", "14"]}, length: 11..}
    fields: [&atEight {name: at, value: "8", hidden: true}]
    layouts: *climate
  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["35", "15"]}, length: 11..}
    # The sensor ends at 9999 ppm, but now and then sends more.
    fields: [*atEight, {name: co2, offset: 13, type: uint16be, range: [0, 9999]}]
    layouts: *climate
  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["26", "06"]}, length: 9..}
    fields:
      - &ownBattery {name: battery, offset: 7, type: uint8, mask: 0x7f}
      - {name: wet, value: u8(8) & 1 != 0}
      - {name: tampered, value: u8(8) & 2 != 0}
      - {name: batteryLow, value: u8(7) & 0x80 != 0}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["76", "56"]}, length: 16..}
    fields:
      # The hubs send a level, and each level stands for a band of illuminance.
      - name: illuminance
        offset: 12
        type: uint8
        mask: 0x1f
        unavailable: 0
        values: {1: 0, 2: 10, 3: 20, 4: 30, 5: 40, 6: 50, 7: 60, 8: 70, 9: 80, 10: 90, 11: 105, 12: 205, 13: 317, 14: 416, 15: 510, 16: 610,
          17: 707, 18: 801, 19: 897, 20: 1023, 21: 1091}
      - &atThirteen {name: at, value: "13", hidden: true}
    layouts: *climate
  - {manufacturer: "0969", match: {serviceData: {fd3d: ["25", "05"]}, length: 16..}, fields: [*atThirteen], layouts: *climate}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: "00 ?? ?? 0? 10b940"}, length: 17..}
    fields:
      - name: illuminance
        offset: 12
        type: uint8
        mask: 0x0f
        unavailable: 0
        values: {1: 0, 2: 50, 3: 90, 4: 205, 5: 317, 6: 510, 7: 610, 8: 707, 9: 801, 10: 1023}
      - {name: motion, value: u8(16) & 0x80 != 0}
      - *atThirteen
    # Bit 5 is set while the cable with the sensor is unplugged.
    layouts: [{match: {when: u8(12) & 0x20 == 0}, layouts: *climate}]
  - manufacturer: "0969"
    match: {serviceData: {fd3d: "00 ?? ?? 0? 10f3d8"}, length: 16..}
    fields:
      - *ownBattery
      - {name: motion, value: u8(15) & 0x80 != 0}
      - {name: light, value: u8(15) & 6 == 4}
      - *atEight
    layouts: *climate
  - {manufacturer: "0969", match: {serviceData: {fd3d: "00 ?? ?? 0? 1053b0"}, length: 11..}, fields: [*ownBattery, *atEight], layouts: *climate}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: "00 ?? ?? 0? 10ccc8"}, length: 12..}
    fields:
      - {name: occupied, value: u8(7) & 0x40 != 0}
      - {name: lightLevel, offset: 11, type: uint8, mask: 0x1f}
examples:
  - {serviceData: {0d00: 54 00 d0 05 95 ad}, model: SwitchBot Meter, decoded: {battery: 80, temperature: 21.5, humidity: 45}}
  - {serviceData: {fd3d: 69 00 50 07 12 3c}, model: SwitchBot Meter Plus, decoded: {battery: 80, temperature: -18.7, humidity: 60}}
  - {serviceData: {fd3d: 69 00 50 04 00 3c}, decoded: {battery: 80, temperature: -0.4, humidity: 60}}
  - {serviceData: {0d00: 54 00 5a 00 8a 20, fd3d: 54 00 50 05 95 2d}, decoded: {battery: 80, temperature: 21.5, humidity: 45}}
  - {serviceData: {fd3d: 54 01 00 00 00 00}, decoded: {}}
  - {serviceData: {fd3d: 54 00 50 05 95}, decoded: {}}
  - serviceData: {fd3d: 64 40 50 05 0010 0020 43}
    model: SwitchBot Contact Sensor
    decoded: {battery: 80, motion: true, open: true, leftOpen: true, light: true, buttonCount: 3}
  - {serviceData: {fd3d: 64 00 50 00 0010 0020 43}, decoded: {battery: 80, motion: false, open: false, leftOpen: false, light: false, buttonCount: 3}}
  - {serviceData: {fd3d: 73 40 50 0010 01}, model: SwitchBot Motion Sensor, decoded: {battery: 80, motion: true, light: false}}
  - {serviceData: {0d00: 62 00 50 00}, model: SwitchBot Remote, decoded: {battery: 80}}
  - serviceData: {fd3d: 77 00 50}
    manufacturerData: {"0969": c0ffee000001 01 0f 02 05 5a 00}
    model: SwitchBot Indoor/Outdoor Meter
    decoded: {battery: 80, temperature: -5.2, humidity: 90}
  # Without the service data, the model is not known.
  - {manufacturerData: {"0969": c0ffee000001 01 0f 02 05 5a 00}, decoded: {}}
  - serviceData: {fd3d: 35 00 50}
    manufacturerData: {"0969": c0ffee000001 01 50 05 95 2d 0000 0320 00}
    decoded: {battery: 80, temperature: 21.5, humidity: 45, co2: 800}
  - serviceData: {fd3d: 35 00 50}
    manufacturerData: {"0969": c0ffee000001 01 50 05 95 2d 0000 8000 00}
    decoded: {battery: 80, temperature: 21.5, humidity: 45}
    error: co2
  - serviceData: {fd3d: 26 00 64}
    manufacturerData: {"0969": c0ffee000001 01 8a 01 00000000}
    decoded: {battery: 10, wet: true, tampered: false, batteryLow: true}
  - serviceData: {fd3d: 76 00}
    manufacturerData: {"0969": c0ffee000001 00ff00000000 8c 05 95 2d 00}
    model: SwitchBot Hub 2
    decoded: {illuminance: 205, temperature: 21.5, humidity: 45}
  - {serviceData: {fd3d: 25 00}, manufacturerData: {"0969": c0ffee000001 000000000000 00 05 95 2d 00}, decoded: {temperature: 21.5, humidity: 45}}
  - {serviceData: {fd3d: 25 00}, manufacturerData: {"0969": c0ffee000001 000000000000 00 00 80 00 00}, decoded: {}}
  - serviceData: {fd3d: 00 00 64 00 10b940}
    manufacturerData: {"0969": c0ffee000001 00ff00000000 82 05 95 2d 80}
    model: SwitchBot Hub 3
    decoded: {illuminance: 50, motion: true, temperature: 21.5, humidity: 45}
  - {serviceData: {fd3d: 00 00 64 00 10b940}, manufacturerData: {"0969": c0ffee000001 00ff00000000 a0 05 95 2d 00}, decoded: {motion: false}}
  - serviceData: {fd3d: 00 20 50 00 10f3d8 00}
    manufacturerData: {"0969": c0ffee000001 01 50 05 95 2d 00000000 84 00000000}
    decoded: {battery: 80, motion: true, light: true, temperature: 21.5, humidity: 45}
  - serviceData: {fd3d: 00 00 3c 00 1053b0}
    manufacturerData: {"0969": c0ffee000001 01 3c 05 95 2d 0000000000}
    decoded: {battery: 60, temperature: 21.5, humidity: 45}
  - {serviceData: {fd3d: 00 20 50 00 10ccc8}, manufacturerData: {"0969": c0ffee000001 01 4c 0010 00 05}, decoded: {battery: 80, occupied: true, lightLevel: 5}}
