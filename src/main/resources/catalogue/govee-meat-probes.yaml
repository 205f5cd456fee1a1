credit: The layouts are those of govee-ble (Apache-2.0) and ble_monitor (MIT).
standardNames: true
# These put part of their address where the company id should be, so the service says which model it is.
# Each layout has two lengths, because some firmware runs its 25-byte iBeacon frame on into the same part.
# An empty socket is ffff, and an alarm that is not set is ffff or 0.
advertisements:
  - manufacturer: any
    match: {service: "8151", length: [16, 41], bytes: &header "?? ?? ?? 01 00 01 01"}
    model: Govee H5181
    fields: &oneProbe
      - &probe1 {name: temperatureProbe1, offset: 10, type: uint16be, scale: 0.01, unavailable: 0xffff, range: [0, 320]}
      - &alarm1 {name: alarmProbe1, offset: 12, type: uint16be, scale: 0.01, unavailable: [0, 0xffff], range: [0, 320], unit: °C}
  - manufacturer: any
    match: {service: "8351", length: [16, 41], bytes: *header}
    model: Govee H5183
    fields: *oneProbe
  - manufacturer: any
    match: {service: "8251", length: [19, 44], bytes: *header}
    model: Govee H5182
    fields: &twoProbes
      - *probe1
      - *alarm1
      - {name: temperatureProbe2, offset: 15, type: uint16be, scale: 0.01, unavailable: 0xffff, range: [0, 320]}
      - {name: alarmProbe2, offset: 17, type: uint16be, scale: 0.01, unavailable: [0, 0xffff], range: [0, 320], unit: °C}
  - manufacturer: any
    match: {service: "8451", length: [19, 44], bytes: *header}
    model: Govee H5184
    # Pairs of probes take turns.
    layouts: &pairs
      - {match: {when: (u8(8) & 0x3f) == 1}, fields: *twoProbes}
      - match: {when: (u8(8) & 0x3f) == 2}
        fields:
          - &probe3 {name: temperatureProbe3, offset: 10, type: uint16be, scale: 0.01, unavailable: 0xffff, range: [0, 320]}
          - &alarm3 {name: alarmProbe3, offset: 12, type: uint16be, scale: 0.01, unavailable: [0, 0xffff], range: [0, 320], unit: °C}
          - {name: temperatureProbe4, offset: 15, type: uint16be, scale: 0.01, unavailable: 0xffff, range: [0, 320]}
          - {name: alarmProbe4, offset: 17, type: uint16be, scale: 0.01, unavailable: [0, 0xffff], range: [0, 320], unit: °C}
  - manufacturer: any
    match: {service: "8551", length: [22, 47], bytes: *header}
    model: Govee H5185
    fields: &twoProbesSpaced
      - *probe1
      - *alarm1
      - {name: temperatureProbe2, offset: 16, type: uint16be, scale: 0.01, unavailable: 0xffff, range: [0, 320]}
      - {name: alarmProbe2, offset: 18, type: uint16be, scale: 0.01, unavailable: [0, 0xffff], range: [0, 320], unit: °C}
  - manufacturer: any
    match: {service: "9851", length: [22, 47], bytes: *header}
    model: Govee H5198
    layouts:
      - {match: {when: (u8(8) & 0x3f) == 1}, fields: *twoProbesSpaced}
      - match: {when: (u8(8) & 0x3f) == 2}
        fields:
          - *probe3
          - *alarm3
          - {name: temperatureProbe4, offset: 16, type: uint16be, scale: 0.01, unavailable: 0xffff, range: [0, 320]}
          - {name: alarmProbe4, offset: 18, type: uint16be, scale: 0.01, unavailable: [0, 0xffff], range: [0, 320], unit: °C}
  - manufacturer: any
    match: {service: "9151", length: [22, 47], bytes: *header}
    model: Govee H5191
    fields: [*probe1, *alarm1, {name: temperature, offset: 16, type: int16be, scale: 0.01, unavailable: 0xffff, range: [-40, 320]}]
  - manufacturer: any
    match: {service: "5550", length: [22, 47], when: u8(5) < 0xc0}
    model: Govee H5055
    # The top two bits of byte 5 say which pair this is, and each of the other six says that a probe is plugged in.
    fields:
      - {name: battery, offset: 4, type: uint8, mask: 0x7f}
    layouts:
      - match: {when: u8(5) >> 6 == 0}
        fields:
          - {name: plugged1, offset: 5, type: uint8, mask: 0x01, unavailable: 0, hidden: true}
          - {name: temperatureProbe1, offset: 7, type: int16, unavailable: 0xffff, value: raw * plugged1}
          - {name: plugged2, offset: 5, type: uint8, mask: 0x02, unavailable: 0, hidden: true}
          - {name: temperatureProbe2, offset: 14, type: int16, unavailable: 0xffff, value: raw * plugged2}
      - match: {when: u8(5) >> 6 == 1}
        fields:
          - {name: plugged3, offset: 5, type: uint8, mask: 0x04, unavailable: 0, hidden: true}
          - {name: temperatureProbe3, offset: 7, type: int16, unavailable: 0xffff, value: raw * plugged3}
          - {name: plugged4, offset: 5, type: uint8, mask: 0x08, unavailable: 0, hidden: true}
          - {name: temperatureProbe4, offset: 14, type: int16, unavailable: 0xffff, value: raw * plugged4}
      - match: {when: u8(5) >> 6 == 2}
        fields:
          - {name: plugged5, offset: 5, type: uint8, mask: 0x10, unavailable: 0, hidden: true}
          - {name: temperatureProbe5, offset: 7, type: int16, unavailable: 0xffff, value: raw * plugged5}
          - {name: plugged6, offset: 5, type: uint8, mask: 0x20, unavailable: 0, hidden: true}
          - {name: temperatureProbe6, offset: 14, type: int16, unavailable: 0xffff, value: raw * plugged6}
  # Once a device has been connected, BlueZ lists its table's services in place of the advertised one. At these two lengths the header
  # alone tells the layout, though not the model.
  - manufacturer: any
    match: {length: [16, 41], bytes: *header, when: &plausible (u8(7) & 0x7f) <= 100 && (u8(8) & 0x3f) <= 2}
    model: Govee H5181/H5183
    fields: *oneProbe
  - manufacturer: any
    match: {length: [19, 44], bytes: *header, when: *plausible}
    model: Govee H5182/H5184
    layouts: *pairs
examples:
  - {serviceUuids: ["8151"], manufacturerData: {b2a1: 03 01000101 e4 01 86 157c 189c 0000}, model: Govee H5181,
    decoded: {temperatureProbe1: 55, alarmProbe1: 63}}
  - {serviceUuids: ["8351"], manufacturerData: {b2a1: 03 01000101 e4 01 80 61a8 ffff 0000}, model: Govee H5183, decoded: {temperatureProbe1: 250}}
  - {serviceUuids: ["8251"], manufacturerData: {b2a1: 03 01000101 e4 01 86 1004 1b58 86 1450 17a2}, model: Govee H5182,
    decoded: {temperatureProbe1: 41, alarmProbe1: 70, temperatureProbe2: 52, alarmProbe2: 60.5}}
  - {serviceUuids: ["8451"], manufacturerData: {b2a1: 03 01000101 e4 01 86 1004 ffff 06 ffff 0000}, model: Govee H5184, decoded: {temperatureProbe1: 41}}
  - {serviceUuids: ["8451"], manufacturerData: {b2a1: 03 01000101 e4 02 86 10cc 1bbc 86 1130 1c20}, model: Govee H5184,
    decoded: {temperatureProbe3: 43, alarmProbe3: 71, temperatureProbe4: 44, alarmProbe4: 72}}
  - {serviceUuids: ["8551"], manufacturerData: {b2a1: 03 01000101 e4 c1 66 0dac 1a90 ffff 0e10 1af4 ffff}, model: Govee H5185,
    decoded: {temperatureProbe1: 35, alarmProbe1: 68, temperatureProbe2: 36, alarmProbe2: 69}}
  - {serviceUuids: ["9851"], manufacturerData: {b2a1: 03 01000101 e4 41 0f ffff ffff ffff 11f8 ffff ffff}, model: Govee H5198, decoded: {temperatureProbe2: 46}}
  - {serviceUuids: ["9851"], manufacturerData: {b2a1: 03 01000101 e4 c2 0f 125c 1f40 ffff 12c0 1fa4 ffff}, model: Govee H5198,
    decoded: {temperatureProbe3: 47, alarmProbe3: 80, temperatureProbe4: 48, alarmProbe4: 81}}
  - {serviceUuids: ["9151"], manufacturerData: {b2a1: 03 01000101 e4 01 04 16a8 1900 ffff 2ee0 ffff ffff}, model: Govee H5191,
    decoded: {temperatureProbe1: 58, alarmProbe1: 64, temperature: 120}}
  - {serviceUuids: ["5550"], manufacturerData: {b2a1: 03 00 50 03 20 3c00 ffffffff 20 0401 ffffffff 0000}, model: Govee H5055,
    decoded: {battery: 80, temperatureProbe1: 60, temperatureProbe2: 260}}
  - {serviceUuids: ["5550"], manufacturerData: {b2a1: 03 00 50 4c 20 fbff ffffffff 20 2100 ffffffff 0000}, model: Govee H5055,
    decoded: {battery: 80, temperatureProbe3: -5, temperatureProbe4: 33}}
  - {serviceUuids: ["5550"], manufacturerData: {b2a1: 03 00 50 b0 20 2200 ffffffff 20 2300 ffffffff 0000}, model: Govee H5055,
    decoded: {battery: 80, temperatureProbe5: 34, temperatureProbe6: 35}}
  # Empty sockets
  - {serviceUuids: ["5550"], manufacturerData: {b2a1: 03 00 50 83 20 2200 ffffffff 20 2300 ffffffff 0000}, decoded: {battery: 80}}
  - {serviceUuids: ["8151"], manufacturerData: {b2a1: 03 01000101 e4 01 06 ffff ffff 0000}, decoded: {}}
  # With no service
  - {manufacturerData: {b2a1: 03 01000101 e4 01 86 157c ffff 0000}, model: Govee H5181/H5183, decoded: {temperatureProbe1: 55}}
  - {manufacturerData: {b2a1: 03 01000101 e4 02 86 10cc ffff 86 ffff ffff}, model: Govee H5182/H5184, decoded: {temperatureProbe3: 43}}
  # Cut off, at a length that needs the service, and with another header
  - {serviceUuids: ["8151"], manufacturerData: {b2a1: 03 01000101 e4 01 86 157c}, decoded: {}}
  - {manufacturerData: {b2a1: 03 01000101 e4 01 04 16a8 1900 ffff 2ee0 ffff ffff}, decoded: {}}
  - {serviceUuids: ["8151"], manufacturerData: {b2a1: 03 02000101 e4 01 86 157c 189c 0000}, decoded: {}}
