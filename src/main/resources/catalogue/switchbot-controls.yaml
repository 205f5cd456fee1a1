credit: The layouts are from SwitchBot's published BLE API and pySwitchbot (MIT).
standardNames: true
# Bots, curtains, blinds, locks and keypads. switchbot-sensors.yaml explains the two parts of an advertisement.
advertisements:
  - {service: 0d00, match: {serviceData: {fd3d: "??"}}}
  - service: [fd3d, 0d00]
    match: {length: 3..4, bytes: ["48", c8]}
    model: SwitchBot Bot
    fields:
      - &battery {name: battery, offset: 2, type: uint8, mask: 0x7f}
      # A Bot that only presses has no state.
      - {name: powerOn, value: u8(1) & 0x40 == 0, when: u8(1) & 0x80}
  - service: [fd3d, 0d00]
    match: {length: 5..6, bytes: ["63", "43", 7b, 5b]}
    model: {by: u8(0) & 0x5f, names: {0x43: SwitchBot Curtain, 0x5b: SwitchBot Curtain 3}}
    fields:
      - *battery
      - {name: calibrated, value: u8(1) & 0x40 != 0}
      # The motors count towards closed, and `position` is how far open it is.
      - {name: position, offset: 3, type: uint8, mask: 0x7f, scale: -1, add: 100, when: calibrated}
      - {name: moving, value: u8(3) & 0x80 != 0}
      - {name: lightLevel, offset: 4, type: uint8, mask: 0xf0}
  - service: fd3d
    match: {length: 3..6, bytes: ["78", "58", 2c, 0c, 6f, 4f, 2d, 0d, "24", "04", "79", "59"]}
    model:
      by: u8(0) & 0x5f
      names: {0x58: SwitchBot Blind Tilt, 0x0c: SwitchBot Roller Shade, 0x4f: SwitchBot Lock, 0x0d: SwitchBot Lock Lite, 0x04: SwitchBot Lock Pro,
        0x59: SwitchBot Keypad}
    # The Lock Pro and most later models have their battery level in the manufacturer data.
    layouts: [{match: {when: u8(0) & 0x5f != 0x04}, fields: [*battery]}]
  - service: fd3d
    match:
      length: 7..8
      bytes: ["00 ?? ?? 0? 10ff90", "00 ?? ?? 0? 10a5b8", "00 ?? ?? 0? 116908", "00 ?? ?? 0? 116909", "00 ?? ?? 0? 110378", "00 ?? ?? 0? 115198"]
    model:
      by: u24be(4)
      names: {0x10ff90: SwitchBot Lock Pro Wi-Fi, 0x10a5b8: SwitchBot Lock Ultra, 0x116908: SwitchBot Lock Vision, 0x116909: SwitchBot Lock Vision Pro,
        0x110378: SwitchBot Keypad Vision, 0x115198: SwitchBot Keypad Vision Pro}
    layouts: [{match: {bytes: "00 ?? ?? ?? 116908"}, fields: [*battery]}]

  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["78", "58"]}, length: 10..}
    fields:
      - {name: calibrated, value: u8(7) & 1 != 0}
      - {name: tilt, offset: 8, type: uint8, mask: 0x7f, range: [0, 100], unit: "%", when: calibrated}
      - {name: moving, value: u8(8) & 0x80 != 0}
      - &lightLevel {name: lightLevel, offset: 9, type: uint8, mask: 0xf0}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: [2c, 0c]}, length: 10..}
    fields:
      - {name: calibrated, value: u8(8) & 0x80 != 0}
      - {name: position, offset: 8, type: uint8, mask: 0x7f, scale: -1, add: 100, when: calibrated}
      - {name: moving, value: u8(7) & 6 != 0}
      - *lightLevel
  # A lock's state means nothing until it is calibrated. `unlocked` is true unless it is fully locked.
  - manufacturer: "0969"
    match: {serviceData: {fd3d: [6f, 4f, 2d, 0d, "00 ?? ?? 0? 116908"]}, length: 9..}
    fields:
      - &calibrated {name: calibrated, value: u8(7) & 0x80 != 0}
      - name: lockState
        offset: 7
        type: uint8
        mask: 0x70
        values: &states {0: locked, 1: unlocked, 2: locking, 3: unlocking, 4: jammedLocking, 5: jammedUnlocking, 6: latched, 7: halfLocked}
        when: calibrated
      - {name: unlocked, value: u8(7) & 0x70 != 0, when: calibrated}
    layouts: [{match: {serviceData: {fd3d: [6f, 4f]}}, fields: [{name: doorOpen, value: u8(7) & 4 != 0, when: calibrated}]}]
  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["24", "04", "00 ?? ?? 0? 10ff90", "00 ?? ?? 0? 10a5b8", "00 ?? ?? 0? 116909"]}, length: 12..}
    fields:
      - {name: battery, offset: 9, type: uint8, mask: 0x7f}
      - *calibrated
      - {name: lockState, offset: 7, type: uint8, mask: 0x78, values: *states, when: calibrated}
      - {name: unlocked, value: u8(7) & 0x78 != 0, when: calibrated}
      - {name: doorOpen, value: u8(8) & 0x10 != 0, when: calibrated}
  - manufacturer: "0969"
    match: {serviceData: {fd3d: ["00 ?? ?? 0? 110378", "00 ?? ?? 0? 115198"]}, length: 14..}
    fields:
      - {name: battery, offset: 7, type: uint8, mask: 0x7f}
      - {name: charging, value: u8(7) & 0x80 != 0}
      - {name: tampered, value: u8(8) & 2 != 0}
      # Counts presses of the doorbell.
      - {name: buttonCount, offset: 12, type: uint8, mask: 0x07}
examples:
  - {serviceData: {0d00: c8 80 d0}, model: SwitchBot Bot, decoded: {battery: 80, powerOn: true}}
  - {serviceData: {fd3d: 48 40 50}, decoded: {battery: 80}}
  - serviceData: {fd3d: 63 c0 50 9e 31 04}
    model: SwitchBot Curtain
    decoded: {battery: 80, calibrated: true, position: 70, moving: true, lightLevel: 3}
  - serviceData: {0d00: 63 c0 5a 00 11 04, fd3d: 63 80 50 1e 31 04}
    decoded: {battery: 80, calibrated: false, moving: false, lightLevel: 3}
  - {serviceData: {fd3d: 7b c0 50 7f 31 04}, decoded: {battery: 80, calibrated: true, moving: false, lightLevel: 3}, error: position}
  - {serviceData: {fd3d: 63 c0 50 1e}, decoded: {}}
  - serviceData: {fd3d: 78 00 50}
    manufacturerData: {"0969": c0ffee000001 01 01 32 41 00}
    model: SwitchBot Blind Tilt
    decoded: {battery: 80, calibrated: true, tilt: 50, moving: false, lightLevel: 4}
  - serviceData: {fd3d: 2c 00 50 94 21 04}
    manufacturerData: {"0969": c0ffee000001 01 02 94 21 04 50 00}
    decoded: {battery: 80, calibrated: true, position: 80, moving: true, lightLevel: 2}
  - serviceData: {fd3d: 6f 80 50}
    manufacturerData: {"0969": c0ffee000001 01 94 00 00}
    model: SwitchBot Lock
    decoded: {battery: 80, calibrated: true, lockState: unlocked, unlocked: true, doorOpen: true}
  - serviceData: {fd3d: 2d 80 50}
    manufacturerData: {"0969": c0ffee000001 01 80 00 00}
    decoded: {battery: 80, calibrated: true, lockState: locked, unlocked: false}
  - serviceData: {fd3d: 00 80 50 00 10a5b8}
    manufacturerData: {"0969": c0ffee000001 01 a0 00 50 00 00}
    model: SwitchBot Lock Ultra
    decoded: {battery: 80, calibrated: true, lockState: jammedLocking, unlocked: true, doorOpen: false}
  - {serviceData: {fd3d: 24 80 50}, manufacturerData: {"0969": c0ffee000001 01 00 00 50 00 00}, decoded: {battery: 80, calibrated: false}}
  - serviceData: {fd3d: 00 00 50 01 110378}
    manufacturerData: {"0969": c0ffee000001 01 d0 02 000000 03 00}
    decoded: {battery: 80, charging: true, tampered: true, buttonCount: 3}
  - serviceData: {fd3d: 00 80 50 00 116908}
    manufacturerData: {"0969": c0ffee000001 01 90 00 50 00 00}
    decoded: {battery: 80, calibrated: true, lockState: unlocked, unlocked: true}
  # A product code that is not known.
  - {serviceData: {fd3d: 00 80 50 00 10a5b9}, manufacturerData: {"0969": c0ffee000001 01 a0 00 50 00 00}, decoded: {}}
