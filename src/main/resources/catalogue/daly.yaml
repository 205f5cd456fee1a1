model: Daly Smart BMS
credit: The facts are from aiobmsble (Apache-2.0).
standardNames: true
# Other gadgets have such names, or the service fff0. One that does not advertise the service matches once it has been connected.
match: {service: fff0, name: [DL-*, JHB-*]}
services:
  - {uuid: fff0, name: Battery monitor}
characteristics:
  - {uuid: fff2, name: Requests}
  - uuid: fff1
    name: Replies
    frame:
      start: d2 03
      length: u8(2) + 5
      check: u16(-2) == crc16modbus(0, -2)
    # A Modbus reply does not say which registers it holds, so its length and its content must tell.
    layouts:
      - match: {bytes: d2 03 7c, when: u16be(101) >= 1 && u16be(101) <= 32 && u16be(103) <= 8}
        fields:
          - {name: voltage, offset: 83, type: uint16be, scale: 0.1}
          # It is positive while the battery charges.
          - {name: current, offset: 85, type: uint16be, scale: 0.1, add: -3000}
          - {name: power, value: voltage * current}
          - {name: battery, offset: 87, type: uint16be, scale: 0.1}
          - {name: remainingCharge, offset: 99, type: uint16be, scale: 0.1, unit: Ah}
          - {name: cycles, offset: 105, type: uint16be}
          - {name: cellCount, offset: 101, type: uint16be}
          - {name: cellVoltages, offset: 3, type: uint16be, scale: 0.001, count: cellCount, unit: V}
          - {name: balancing, value: u16be(107) != 0}
          - {name: chargeEnabled, value: u16be(109) != 0}
          - {name: dischargeEnabled, value: u16be(111) != 0}
          - {name: problem, value: "sum(119, 127) != 0"}
          - {name: problemFlags, offset: 119, type: hex, size: 8}
          - {name: sensors, offset: 103, type: uint16be, hidden: true}
          - {name: temperature, offset: 67, type: int16be, add: -40, when: sensors >= 1}
          - {name: temperature2, offset: 69, type: int16be, add: -40, when: sensors >= 2}
          - {name: temperature3, offset: 71, type: int16be, add: -40, when: sensors >= 3}
          - {name: temperature4, offset: 73, type: int16be, add: -40, when: sensors >= 4}
          - {name: temperature5, offset: 75, type: int16be, add: -40, when: sensors >= 5}
          - {name: temperature6, offset: 77, type: int16be, add: -40, when: sensors >= 6}
          - {name: temperature7, offset: 79, type: int16be, add: -40, when: sensors >= 7}
          - {name: temperature8, offset: 81, type: int16be, add: -40, when: sensors >= 8}
      - match: {bytes: d2 03 40, when: u8(3) > 0x20 && u8(3) < 0x7f && u8(19) > 0x20 && u8(19) < 0x7f}
        fields:
          - {name: softwareRevision, offset: 3, type: utf8, size: 16}
          - {name: hardwareRevision, offset: 19, type: utf8, size: 16}
# These only read. Switching a battery off is left to a profile of the user's own.
commands:
  - {name: status, characteristic: fff2, hex: d2 03 0000 003e d7b9, replyFrom: fff1, reply: d2 03 7c, timeout: 8s}
  - {name: version, characteristic: fff2, hex: d2 03 00a9 0020 8791, replyFrom: fff1, reply: d2 03 40, timeout: 8s}
watch:
  - every: 1m
    steps: [{op: command, name: status}]
examples:
  - characteristic: fff1
    hex: >-
      d2037c0ce50ce90ce20ce4000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000000
      0000003d0023000000000000000000000000008474b302f30000000000000000000005e600040002001500000001000100000000000000000000000000009f85
    decoded: {voltage: 13.2, current: -12.5, power: -165, battery: 75.5, remainingCharge: 151, cycles: 21, cellCount: 4,
      cellVoltages: [3.301, 3.305, 3.298, 3.3], balancing: false, chargeEnabled: true, dischargeEnabled: true, problem: false,
      problemFlags: "0000000000000000", temperature: 21, temperature2: -5}
  - characteristic: fff1
    hex: >-
      d2034053575f312e320000000000000000000048575f332e3400000000000000000000000000000000000000000000000000000000000000000000000000000000
      0000d6fd
    decoded: {softwareRevision: SW_1.2, hardwareRevision: HW_3.4}
  # Other registers, a fragment, and a wrong checksum
  - {characteristic: fff1, hex: d2030200843df5, decoded: {}}
  - {characteristic: fff1, hex: d2037c0ce50ce90ce20ce4000000000000000000, decoded: {}, error: frame}
  - {characteristic: fff1, hex: d2030200853df5, decoded: {}, error: frame}
  - {command: status, hex: d2030000003ed7b9}
