credit: The layouts are from Victron Energy's "Extra manufacturer data" (2022-12-14) and keshavdv/victron-ble (Unlicense).
standardNames: true
# Instant Readout. Byte 4 is the type of the record, which starts at byte 8. Victron may lengthen a record.
# For a shunt's current that is not available, the document has 0x3fffff and the Battery Sense sends 0x1fffff.
# Plain `voltage` and `current` are those at the battery, or at an energy meter's shunt.
advertisements:
  - manufacturer: 02e1
    match: {bytes: "10", length: 9.., when: "u8(4) >= 1 && u8(4) <= 15 && u8(4) != 7 && u8(4) != 14"}
    model:
      by: if(u16(2) == 0xa3a4 || u16(2) == 0xa3a5, 0xa3a4, u8(4)) # The Battery Sense sends a battery monitor's record.
      names: {1: Victron BlueSolar/SmartSolar MPPT, 2: Victron BMV/SmartShunt, 3: Victron Phoenix Inverter, 4: Victron Orion Smart,
              5: Victron SmartLithium, 6: Victron Inverter RS, 8: Victron Blue Smart/Phoenix Smart Charger, 9: Victron Smart BatteryProtect,
              10: Victron Lynx Smart BMS, 11: Victron Multi RS, 12: Victron MultiPlus/Quattro, 13: Victron BMV/SmartShunt, 15: Victron Orion XS,
              0xa3a4: Victron Smart Battery Sense}
    layouts:
      - cipher: victron
        layouts:
          - match: {bytes: "10 ?? ?? ?? 01"}
            fields:
              - &state
                name: state
                offset: 8
                type: uint8
                unavailable: 0xff
                values: {0: "off", 1: lowPower, 2: fault, 3: bulk, 4: absorption, 5: float, 6: storage, 7: equalize, 8: passThrough, 9: inverting,
                         10: assisting, 11: powerSupply, 244: sustain, 245: startingUp, 246: repeatedAbsorption, 247: recondition, 248: batterySafe,
                         249: loadDetect, 250: blocked, 251: test, 252: externalControl}
              - &errorCode {name: errorCode, offset: 9, type: uint8, unavailable: 0xff}
              - &voltage {name: voltage, offset: 10, type: int16, unavailable: 0x7fff, scale: 0.01}
              - &current {name: current, offset: 12, type: int16, unavailable: 0x7fff, scale: 0.1}
              - {name: yieldToday, offset: 14, type: uint16, unavailable: 0xffff, scale: 0.01, unit: kWh}
              - {name: solarPower, offset: 16, type: uint16, unavailable: 0xffff, unit: W}
              - {name: loadCurrent, offset: 18, type: uint16, mask: 0x01ff, unavailable: 0x1ff, scale: 0.1, unit: A}
          - match: {bytes: "10 ?? ?? ?? 02"}
            fields:
              - {name: timeRemaining, offset: 8, type: uint16, unavailable: 0xffff, scale: 60, unit: s}
              - *voltage
              - &alarmFlags {name: alarmFlags, offset: 12, type: uint16}
              - &starter {name: starterVoltage, offset: 14, type: int16, unavailable: 0x7fff, scale: 0.01, unit: V, when: u8(16) & 3 == 0}
              - {name: midpointVoltage, offset: 14, type: uint16, unavailable: 0xffff, scale: 0.01, unit: V, when: u8(16) & 3 == 1}
              - &auxTemperature {name: temperature, offset: 14, type: uint16, unavailable: 0xffff, scale: 0.01, add: -273.15, when: u8(16) & 3 == 2}
              - &shuntCurrent {name: current, offset: 16, type: int24, mask: 0xfffffc, unavailable: [0x3fffff, 0x1fffff], scale: 0.001}
              - {name: consumedCharge, offset: 19, type: uint24, mask: 0x0fffff, unavailable: 0xfffff, scale: 0.1, unit: Ah}
              - {name: battery, offset: 21, type: uint16, mask: 0x3ff0, unavailable: 0x3ff, scale: 0.1}
          - match: {bytes: "10 ?? ?? ?? 03"}
            fields:
              - *state
              - {name: alarmFlags, offset: 9, type: uint16}
              - {name: voltage, offset: 11, type: int16, unavailable: 0x7fff, scale: 0.01}
              - {name: apparentPower, offset: 13, type: uint16, unavailable: 0xffff, unit: VA}
              - {name: acVoltage, offset: 15, type: uint16, mask: 0x7fff, unavailable: 0x7fff, scale: 0.01, unit: V}
              - {name: acCurrent, offset: 16, type: uint24, mask: 0x03ff80, unavailable: 0x7ff, scale: 0.1, unit: A}
          - match: {bytes: "10 ?? ?? ?? 04"}
            fields:
              - *state
              - *errorCode
              - {name: inputVoltage, offset: 10, type: uint16, unavailable: 0xffff, scale: 0.01, unit: V}
              - {name: outputVoltage, offset: 12, type: int16, unavailable: 0x7fff, scale: 0.01, unit: V}
              - {name: offReasonFlags, offset: 14, type: uint32}
          - match: {bytes: "10 ?? ?? ?? 05"}
            fields:
              - {name: flags, offset: 8, type: uint32}
              - {name: errorFlags, offset: 12, type: uint16} # A cell at 0 or 126 is off the scale.
              - {name: cellVoltage1, offset: 14, type: uint16, mask: 0x007f, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: cellVoltage2, offset: 14, type: uint16, mask: 0x3f80, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: cellVoltage3, offset: 15, type: uint16, mask: 0x1fc0, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: cellVoltage4, offset: 16, type: uint16, mask: 0x0fe0, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: cellVoltage5, offset: 17, type: uint16, mask: 0x07f0, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: cellVoltage6, offset: 18, type: uint16, mask: 0x03f8, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: cellVoltage7, offset: 19, type: uint16, mask: 0x01fc, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: cellVoltage8, offset: 20, type: uint16, mask: 0x00fe, unavailable: [0, 126, 127], scale: 0.01, unit: V, add: 2.6}
              - {name: voltage, offset: 21, type: uint16, mask: 0x0fff, unavailable: 0xfff, scale: 0.01}
              - {name: balancer, offset: 22, type: uint8, mask: 0xf0, unavailable: [0, 15], values: {1: balanced, 2: balancing, 3: imbalanced}}
              - {name: temperature, offset: 23, type: uint8, mask: 0x7f, unavailable: 0x7f, add: -40}
          - match: {bytes: "10 ?? ?? ?? 06"}
            fields:
              - *state
              - *errorCode
              - *voltage
              - *current
              - {name: solarPower, offset: 14, type: uint16, unavailable: 0xffff, unit: W}
              - {name: yieldToday, offset: 16, type: uint16, unavailable: 0xffff, scale: 0.01, unit: kWh}
              - {name: acOutPower, offset: 18, type: int16, unavailable: 0x7fff, unit: W}
          - match: {bytes: "10 ?? ?? ?? 08"}
            fields:
              - *state
              - *errorCode
              - {name: voltage, offset: 10, type: uint16, mask: 0x1fff, unavailable: 0x1fff, scale: 0.01}
              - {name: current, offset: 11, type: uint16, mask: 0xffe0, unavailable: 0x7ff, scale: 0.1}
              - {name: voltage2, offset: 13, type: uint16, mask: 0x1fff, unavailable: 0x1fff, scale: 0.01}
              - {name: current2, offset: 14, type: uint16, mask: 0xffe0, unavailable: 0x7ff, scale: 0.1}
              - {name: voltage3, offset: 16, type: uint16, mask: 0x1fff, unavailable: 0x1fff, scale: 0.01}
              - {name: current3, offset: 17, type: uint16, mask: 0xffe0, unavailable: 0x7ff, scale: 0.1}
              - {name: temperature, offset: 19, type: uint8, mask: 0x7f, unavailable: 0x7f, add: -40}
              - {name: acCurrent, offset: 19, type: uint16, mask: 0xff80, unavailable: 0x1ff, scale: 0.1, unit: A}
          - match: {bytes: "10 ?? ?? ?? 09"}
            fields:
              - {name: powerOn, offset: 9, type: uint8, unavailable: 0xff, value: raw == 1}
              - {name: errorCode, offset: 10, type: uint8, unavailable: 0xff}
              - {name: alarmFlags, offset: 11, type: uint16}
              - {name: warningFlags, offset: 13, type: uint16}
              - {name: inputVoltage, offset: 15, type: int16, unavailable: 0x7fff, scale: 0.01, unit: V}
              - {name: outputVoltage, offset: 17, type: uint16, unavailable: 0xffff, scale: 0.01, unit: V}
              - {name: offReasonFlags, offset: 19, type: uint32}
          - match: {bytes: "10 ?? ?? ?? 0a"}
            fields:
              - {name: errorCode, offset: 8, type: uint8}
              - {name: timeRemaining, offset: 9, type: uint16, unavailable: 0xffff, scale: 60, unit: s}
              - {name: voltage, offset: 11, type: int16, unavailable: 0x7fff, scale: 0.01}
              - {name: current, offset: 13, type: int16, unavailable: 0x7fff, scale: 0.1}
              - {name: ioFlags, offset: 15, type: uint16}
              - {name: alarmFlags, offset: 17, type: uint24, mask: 0x03ffff}
              - {name: battery, offset: 19, type: uint16, mask: 0x0ffc, unavailable: 0x3ff, scale: 0.1}
              - {name: consumedCharge, offset: 20, type: uint24, mask: 0xfffff0, unavailable: 0xfffff, scale: 0.1, unit: Ah}
              - {name: temperature, offset: 23, type: uint8, mask: 0x7f, unavailable: 0x7f, add: -40}
          - match: {bytes: "10 ?? ?? ?? 0b"}
            fields:
              - *state
              - *errorCode
              - &inverterCurrent {name: current, offset: 10, type: int16, unavailable: 0x7fff, scale: 0.1}
              - &inverterVoltage {name: voltage, offset: 12, type: uint16, mask: 0x3fff, unavailable: 0x3fff, scale: 0.01}
              - &acInput {name: acInput, offset: 13, type: uint8, mask: 0xc0, unavailable: 3, values: {0: input1, 1: input2, 2: none}}
              - {name: acInPower, offset: 14, type: int16, unavailable: 0x7fff, unit: W}
              - {name: acOutPower, offset: 16, type: int16, unavailable: 0x7fff, unit: W}
              - {name: solarPower, offset: 18, type: uint16, unavailable: 0xffff, unit: W}
              - {name: yieldToday, offset: 20, type: uint16, unavailable: 0xffff, scale: 0.01, unit: kWh}
          - match: {bytes: "10 ?? ?? ?? 0c"}
            fields:
              - *state
              - *errorCode
              - *inverterCurrent
              - *inverterVoltage
              - *acInput
              - {name: acInPower, offset: 14, type: int24, mask: 0x07ffff, unavailable: 0x3ffff, unit: W}
              - {name: acOutPower, offset: 16, type: int24, mask: 0x3ffff8, unavailable: 0x3ffff, unit: W}
              - {name: alarm, offset: 18, type: uint8, mask: 0xc0, unavailable: 3, values: {0: none, 1: warning, 2: alarm}}
              - {name: temperature, offset: 19, type: uint8, mask: 0x7f, unavailable: 0x7f, add: -40}
              - {name: battery, offset: 19, type: uint16, mask: 0x3f80, unavailable: 0x7f}
          - match: {bytes: "10 ?? ?? ?? 0d"} # A shunt set up as an energy meter
            fields:
              - *voltage
              - *alarmFlags
              - *starter
              - *auxTemperature
              - *shuntCurrent
          - match: {bytes: "10 ?? ?? ?? 0f"}
            fields:
              - *state
              - *errorCode
              - {name: outputVoltage, offset: 10, type: int16, unavailable: [0x7fff, 0xffff], scale: 0.01, unit: V}
              - {name: outputCurrent, offset: 12, type: int16, unavailable: [0x7fff, 0xffff], scale: 0.1, unit: A}
              - {name: inputVoltage, offset: 14, type: uint16, unavailable: 0xffff, scale: 0.01, unit: V}
              - {name: inputCurrent, offset: 16, type: uint16, unavailable: 0xffff, scale: 0.1, unit: A}
              - {name: offReasonFlags, offset: 18, type: uint32}
examples:
  - {manufacturerData: {02e1: "100200a001e8038f805dd3ac4922d5c468d0af8b"}, key: &key 8f1e2d3c4b5a69788796a5b4c3d2e1f0, model: Victron BlueSolar/SmartSolar MPPT,
     decoded: {state: bulk, errorCode: 0, voltage: 13.2, current: -1.5, yieldToday: 1.2, solarPower: 65}}
  - {manufacturerData: {02e1: "100200a002e8038fd95d00adbcdd68a337efafdde398e5"}, key: *key, model: Victron BMV/SmartShunt,
     decoded: {timeRemaining: 5400, voltage: 12.75, alarmFlags: 4, temperature: -7.5, current: -12.345, consumedCharge: 42.5, battery: 80.5}}
  - {manufacturerData: {02e1: "100200a002e8038f7ca204d6b8dd2dc6d42faf8b1d37e8"}, key: *key, model: Victron BMV/SmartShunt,
     decoded: {alarmFlags: 0, midpointVoltage: 6.4}}
  - {manufacturerData: {02e1: "1002a5a302e8038f7ca200adb8dd4ab6d72f2f8b1d37e8"}, key: *key, model: Victron Smart Battery Sense,
     decoded: {voltage: 12.75, alarmFlags: 0, temperature: 21}}
  - {manufacturerData: {02e1: "100200a003e8038f8a5dfb5fb183ac26f0d7ac"}, key: *key, model: Victron Phoenix Inverter,
     decoded: {state: inverting, alarmFlags: 0, voltage: 25.5, apparentPower: 350, acVoltage: 230.1, acCurrent: 1.5}}
  - {manufacturerData: {02e1: "100200a004e8038f835d17ad47a22dc429d0"}, key: *key, model: Victron Orion Smart,
     decoded: {state: "off", errorCode: 0, inputVoltage: 12.6, offReasonFlags: 128}}
  - {manufacturerData: {02e1: "100200a005e8038f855dfba9b8dd6be71bc9b88f1de60295"}, key: *key, model: Victron SmartLithium,
     decoded: {flags: 6, errorFlags: 0, cellVoltage1: 3.3, cellVoltage2: 3.31, cellVoltage3: 3.32, cellVoltage4: 3.33, cellVoltage5: 2.61,
       cellVoltage6: 3.85, voltage: 13.26, balancer: balanced, temperature: -5}}
  - {manufacturerData: {02e1: "100200a006e8038f8a5da1bd132281c5d3d08076"}, key: *key, model: Victron Inverter RS,
     decoded: {state: inverting, errorCode: 0, voltage: 52.1, current: -8.5, solarPower: 300, yieldToday: 2.5, acOutPower: 720}}
  - {manufacturerData: {02e1: "100200a008e8038f875d5bacabb9e8c5d62faf35e4"}, key: *key, model: Victron Blue Smart/Phoenix Smart Charger,
     decoded: {state: absorption, errorCode: 0, voltage: 14.4, current: 15.2, voltage2: 13.8, current2: 1, temperature: 25, acCurrent: 1.2}}
  - {manufacturerData: {02e1: "100200a009e8038f7a5cfba9b8dcad622d715474e2c817"}, key: *key, model: Victron Smart BatteryProtect,
     decoded: {powerOn: true, errorCode: 0, alarmFlags: 0, warningFlags: 1, inputVoltage: 11.9, outputVoltage: 11.85, offReasonFlags: 0}}
  - {manufacturerData: {02e1: "100200a00ae8038f8305f9f3b25852c129d1509aacc3178c"}, key: *key, model: Victron Lynx Smart BMS,
     decoded: {errorCode: 0, timeRemaining: 36000, voltage: 26.5, current: -12.3, ioFlags: 5, alarmFlags: 131073, battery: 95.5, consumedCharge: 18,
       temperature: 18}}
  - {manufacturerData: {02e1: "100200a00be8038f7f5d92a90cc9dd3ad3d0b27080ca"}, key: *key, model: Victron Multi RS,
     decoded: {state: externalControl, errorCode: 0, current: 10.5, voltage: 53, acInput: input1, acInPower: -400, acOutPower: 250, solarPower: 1250,
       yieldToday: 6.1}}
  - {manufacturerData: {02e1: "100200a00ce8038f8b5d05563497893e0ecc10ca04"}, key: *key, model: Victron MultiPlus/Quattro,
     decoded: {state: passThrough, errorCode: 0, current: -0.2, voltage: 27, acInput: input2, acInPower: -1500, acOutPower: 900, alarm: warning,
       temperature: 22, battery: 77}}
  - {manufacturerData: {02e1: "100200a00de8038f805d00adb8dd563b899150"}, key: *key, model: Victron BMV/SmartShunt,
     decoded: {voltage: 12.75, alarmFlags: 0, starterVoltage: -0.05, current: 4.2}}
  - {manufacturerData: {02e1: "100200a00fe8038f805d79ac94dcebc16cd15074e2c8"}, key: *key, model: Victron Orion XS,
     decoded: {state: bulk, errorCode: 0, outputVoltage: 14.1, outputCurrent: 30, inputVoltage: 13.5, inputCurrent: 32.5, offReasonFlags: 0}}
  - {manufacturerData: {02e1: "100200a001e8038f805dd3ac49"}, key: *key, decoded: {state: bulk, errorCode: 0, voltage: 13.2}, error: data ends before}
  - {manufacturerData: {02e1: "100200a001e8038f805dd3ac4922d5c468d0af8b"}, model: Victron BlueSolar/SmartSolar MPPT, decoded: {}, error: key}
  - {manufacturerData: {02e1: "100200a001e8038f805dd3ac4922d5c468d0af8b"}, key: 001e2d3c4b5a69788796a5b4c3d2e1f0, decoded: {}, error: does not match}
  # A record whose layout is not published, and a device whose Instant Readout is off
  - {manufacturerData: {02e1: "100200a007e8038f805dd3ac4922d5c468d0af8b"}, key: *key, decoded: {}}
  - {manufacturerData: {02e1: "100200a0"}, decoded: {}}
