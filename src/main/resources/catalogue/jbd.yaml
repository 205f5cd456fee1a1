model: JBD Smart BMS
credit: The facts are from aiobmsble (Apache-2.0).
standardNames: true
# Countless gadgets have the service ff00. The names are JBD's own, and those of batteries that are built round its boards.
match:
  service: ff00
  name: [JBD-*, xiaoxiang*, DP0*S*, SP0*S*, SP1*S*, AP2*S*, DWF*, LSG-*, N-*BL*, OGR-*, SBL-*, SX10*, SX15*, SX60*, TZ-H*]
services:
  - {uuid: ff00, name: Battery monitor}
characteristics:
  - {uuid: ff02, name: Requests}
  - uuid: ff01
    name: Replies
    frame:
      start: dd
      length: u8(3) + 7
      check: u8(-1) == 0x77 && u16be(-3) == (0x10000 - sum(2, -3)) % 0x10000
    # Byte 1 repeats the request, and byte 2 is 0 unless the board refuses it.
    layouts:
      - match: {bytes: dd 03 00, when: u8(3) >= 23 + 2 * u8(26)}
        fields:
          - {name: voltage, offset: 4, type: uint16be, scale: 0.01}
          # It is positive while the battery charges.
          - {name: current, offset: 6, type: int16be, scale: 0.01}
          - {name: power, value: voltage * current}
          - {name: battery, offset: 23, type: uint8}
          - {name: remainingCharge, offset: 8, type: uint16be, scale: 0.01, unit: Ah}
          - {name: capacity, offset: 10, type: uint16be, scale: 0.01, unit: Ah}
          - {name: cycles, offset: 12, type: uint16be}
          - {name: cellCount, offset: 25, type: uint8}
          - {name: balancing, value: u32(16) != 0}
          - {name: chargeEnabled, value: (u8(24) & 1) != 0}
          - {name: dischargeEnabled, value: (u8(24) & 2) != 0}
          - {name: problem, value: u16be(20) != 0}
          - {name: problemFlags, offset: 20, type: hex, size: 2}
          - {name: sensors, offset: 26, type: uint8, hidden: true}
          - {name: temperature, offset: 27, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 1}
          - {name: temperature2, offset: 29, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 2}
          - {name: temperature3, offset: 31, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 3}
          - {name: temperature4, offset: 33, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 4}
          - {name: temperature5, offset: 35, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 5}
          - {name: temperature6, offset: 37, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 6}
          - {name: temperature7, offset: 39, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 7}
          - {name: temperature8, offset: 41, type: uint16be, scale: 0.1, add: -273.1, unavailable: 0, when: sensors >= 8}
      - match: {bytes: dd 04 00, when: u8(3) > 0 && u8(3) % 2 == 0}
        fields: [{name: cellVoltages, offset: 4, type: uint16be, scale: 0.001, count: u8(3) / 2, unit: V}]
      - match: {bytes: dd 05 00}
        fields: [{name: hardwareRevision, offset: 4, type: utf8, size: u8(3)}]
# These only read. Switching a battery off is left to a profile of the user's own.
commands:
  - {name: status, characteristic: ff02, hex: dd a5 03 00 fffd 77, replyFrom: ff01, reply: dd 03, timeout: 8s}
  - {name: cells, characteristic: ff02, hex: dd a5 04 00 fffc 77, replyFrom: ff01, reply: dd 04, timeout: 8s}
  - {name: version, characteristic: ff02, hex: dd a5 05 00 fffb 77, replyFrom: ff01, reply: dd 05, timeout: 8s}
watch:
  - {every: 1m, steps: [{op: command, name: status}]}
  - {every: 1m, steps: [{op: command, name: cells}]}
examples:
  - characteristic: ff01
    hex: dd03001b052dfe3e1f402710000c302100000001000010500304020b820a79fc0a77
    decoded: {voltage: 13.25, current: -4.5, power: -59.625, battery: 80, remainingCharge: 80, capacity: 100, cycles: 12, cellCount: 4, balancing: true,
      chargeEnabled: true, dischargeEnabled: true, problem: false, problemFlags: "0000", temperature: 21.5, temperature2: -5}
  # Some boards add bytes after the sensors. This one has a sensor that reads 0 K, and an impossible charge level.
  - characteristic: ff01
    hex: dd0300200af000c813881388000330210000000000011096020801000000000013881388faac77
    decoded: {voltage: 28, current: 2, power: 56, remainingCharge: 50, capacity: 50, cycles: 3, cellCount: 8, balancing: false, chargeEnabled: false,
      dischargeEnabled: true, problem: true, problemFlags: "0001"}
    error: battery is left out
  - {characteristic: ff01, hex: dd0400080cee0cf00cf30cf1fc0677, decoded: {cellVoltages: [3.31, 3.312, 3.315, 3.313]}}
  - {characteristic: ff01, hex: dd050006424d532d3453fe6477, decoded: {hardwareRevision: BMS-4S}}
  # A refusal, and a status that has fewer sensors than it counts
  - {characteristic: ff01, hex: dd038000ff8077, decoded: {}}
  - {characteristic: ff01, hex: dd030019052d00001f402710000c302100000000000010500304020b82fdcc77, decoded: {}}
  # A fragment, and a wrong checksum
  - {characteristic: ff01, hex: dd03001b052dfe3e1f402710000c302100000001, decoded: {}, error: frame}
  - {characteristic: ff01, hex: dd0400020cefff0477, decoded: {}, error: frame}
  - {command: status, hex: dda50300fffd77}
