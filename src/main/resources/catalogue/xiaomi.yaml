credit: The layouts and product ids are from Bluetooth-Devices/xiaomi-ble (Apache-2.0) and custom-components/ble_monitor (MIT).
standardNames: true
# MiBeacon, which Xiaomi's partners use too. Byte 0 has the flags: 08 encrypted, 10 address, 20 capabilities, 40 objects, 80 mesh.
# An object has two bytes for its type and one for the length of its value.
advertisements:
  - service: fe95
    match: {length: 5.., when: "u8(1) >> 4 >= 2 && u8(1) >> 4 <= 5 && !(u8(0) & 0x80)"}
    model:
      by: u16(2)
      names: {0x0083: Xiaomi YM-K1501, 0x0098: Xiaomi HHCCJCY01, 0x00db: MiaoMiaoCe MMC-T201-1, 0x0113: Xiaomi YM-K1501EU, 0x0153: Yeelight YLYK01YL,
              0x015d: Xiaomi HHCCPOT002, 0x01aa: Xiaomi LYWSDCGQ, 0x02df: Xiaomi JQJCY01YM, 0x0347: Qingping CGG1, 0x0380: Lockin DSL-C08,
              0x0387: MiaoMiaoCe MHO-C401, 0x0391: MiaoMiaoCe MMC-W505, 0x03b6: Yeelight YLKG07YL/YLKG08YL, 0x03bc: VegTrug GCLS002,
              0x03bf: Yeelight YLYB01YL-BHFRC, 0x03d6: Qingping CGH1, 0x03dd: Xiaomi MUE4094RT, 0x040a: Xiaomi WX08ZM, 0x045b: Xiaomi LYWSD02,
              0x045c: Viomi V-SK152, 0x0489: Xiaomi T500, 0x04e1: Xiaomi XMMF01JQD, 0x04e6: Yeelight YLYK01YL-VENFAN, 0x04e9: Xiaomi MJZNMSQ01YD,
              0x055b: Xiaomi LYWSD03MMC, 0x0576: Qingping CGD1, 0x0599: Xiaomi MJZNMS03LM, 0x066f: Qingping CGDK2, 0x068e: Yeelight YLYK01YL-FANCL,
              0x069e: Aqara ZNMS16LM, 0x069f: Aqara ZNMS17LM, 0x06d3: MiaoMiaoCe MHO-C303, 0x0784: Xiaomi XMZNMS04LM, 0x07bf: Yeelight YLAI003,
              0x07f6: Xiaomi MJYD02YL, 0x0806: Xiaomi T700, 0x0863: Xiaomi SJWS01LM, 0x098b: Xiaomi MCCGQ02HL, 0x098c: Xiaomi XMZNMST02YD,
              0x0997: Xiaomi JTYJGD03MI, 0x0a83: Qingping CGPR1, 0x0a8d: Xiaomi RTCGQ02LM, 0x0b48: Qingping CGG1, 0x0c3c: Qingping CGC1,
              0x0de7: Petoneer SU001-T, 0x0dfd: Linptech K9B-3BTN, 0x0e39: Xiaomi XMZNMS08LM, 0x11c2: Lockin SV40, 0x1203: Xiaomi XMWSDJ04MMC,
              0x1568: Linptech K9B-1BTN, 0x1569: Linptech K9B-2BTN, 0x16e4: Xiaomi LYWSD02MMC, 0x1790: Xiaomi T700, 0x1889: Linptech MS1BB,
              0x1949: Xiaomi XMWXKG01YL, 0x1c10: Linptech K9BB-1BTN, 0x2387: Xiaomi XMWXKG01LM, 0x2542: Xiaomi LYWSD02MMC, 0x2832: Xiaomi MJWSD05MMC,
              0x2aeb: Linptech HS1BB, 0x3531: Xiaomi XMPIRO2SXS, 0x38bb: Xiaomi PTX YK1, 0x3a61: Linptech KS1, 0x3e17: Linptech KS1BP, 0x3f0f: Linptech RS1BB,
              0x3f4c: Linptech PS1BB, 0x4683: Xiaomi XMOSB01XS, 0x4c47: Xiaomi MJWSD05MMC, 0x4c60: Xiaomi XMPIRO2GSXS, 0x4f59: Qingping CGDK3,
              0x50fb: Linptech ES3, 0x520b: Linptech KS2BB, 0x55b5: Xiaomi MJWSD06MMC, 0x5968: Xiaomi XMWS01XS, 0x5bea: Xiaomi MJWSD06MMC,
              0x5db1: Xiaomi MBS17, 0x6375: Xiaomi SJWS02LM, 0x6a0f: Linptech ES5BB, 0x78d1: Zhiee MC-COMM, 0x78db: Yanmi ESM787}
    fields:
      - {name: product, offset: 2, type: uint16, hidden: true}
      - {name: addressEnd, value: "if(u8(0) & 0x10, 11, 5)", hidden: true}
    layouts:
      - match: {when: u8(0) & 0x48 == 0x40}
        fields: &sequence [{name: sequence, offset: 4, type: uint8}]
        records: &objects
          offset: addressEnd + if(u8(0) & 0x20, if(u8(addressEnd) & 0x20, 2, 1), 0)
          length: if(product == 0x0391 && length == 6 && u8(2) == 2, 6, u8(2) + 3) # The MMC-W505 sends a stray byte after its temperature.
          layouts:
            # Measurements
            - {match: {bytes: "04 10 02"}, fields: [&tenths {name: temperature, offset: 3, type: int16, scale: 0.1}]}
            - {match: {bytes: "0d 10 04"}, fields: [*tenths, {name: humidity, offset: 5, type: uint16, scale: 0.1}]}
            - match: {bytes: "06 10 02"} # The tenths from the LYWSD03MMC and MHO-C401 are noise.
              fields: [{name: humidity, offset: 3, type: uint16, scale: 0.1, value: "if(product == 0x055b || product == 0x0387, floor(raw), raw)"}]
            - {match: {bytes: ["01 48 04", "01 4c 04"]}, fields: [{name: temperature, offset: 3, type: float32, value: "round(raw, 2)"}]}
            - {match: {bytes: ["08 48 04", "08 4c 04"]}, fields: [{name: humidity, offset: 3, type: float32, value: "round(raw, 2)"}]}
            - {match: {bytes: ["02 48 01", "02 4c 01"]}, fields: [{name: humidity, offset: 3, type: uint8}]}
            - {match: {bytes: ["0a 10 01", "0a 10 02", "03 48 01", "03 4c 01", "03 50 01"]}, fields: [{name: battery, offset: 3, type: uint8}]}
            - {match: {bytes: ["01 4a 01", "01 4e 01"]}, fields: [{name: batteryLow, offset: 3, type: bool}]}
            - match: {bytes: "07 10 03", when: product == 0x0098 || product == 0x03bc || product == 0x0a83}
              fields: [&lux {name: illuminance, offset: 3, type: uint24}]
            - {match: {bytes: "07 10 03", when: product == 0x07f6 || product == 0x098b}, fields: [&light {name: light, value: u24(3) >= 100}]}
            - {match: {bytes: "05 48 04"}, fields: [&floatLux {name: illuminance, offset: 3, type: float32}]}
            - {match: {bytes: "08 10 01"}, fields: [{name: moisture, offset: 3, type: uint8}]}
            - {match: {bytes: "09 10 02"}, fields: [{name: conductivity, offset: 3, type: uint16}]}
            - {match: {bytes: "10 10 02"}, fields: [{name: formaldehyde, offset: 3, type: uint16, scale: 0.01}]}
            - {match: {bytes: "13 10 01"}, fields: [{name: consumable, offset: 3, type: uint8, unit: "%", range: [0, 100]}]}
            - {match: {bytes: "05 10 02"}, fields: [&powerOn {name: powerOn, offset: 3, type: bool}, {name: temperature, offset: 4, type: uint8}]}
            - {match: {bytes: "0a 00 02", when: product == 0x0391}, fields: [{name: temperature, offset: 3, type: int16, unavailable: 0, scale: 0.01}]}
            - match: {bytes: "00 20 05", when: product == 0x00db} # How the maker's app gets a body temperature from these two is not published.
              fields:
                - {name: temperatureProbe1, offset: 3, type: int16, scale: 0.01}
                - {name: temperatureProbe2, offset: 5, type: int16, scale: 0.01}
                - {name: battery, offset: 7, type: uint8}
            # States
            - {match: {bytes: "12 10 01"}, fields: [*powerOn]}
            - {match: {bytes: ["14 10 01", "06 48 01"]}, fields: [{name: wet, offset: 3, type: bool}]}
            - {match: {bytes: "7b 48 01", when: product == 0x6375}, fields: [{name: wet2, offset: 3, type: bool}]} # Its upper probe
            - {match: {bytes: ["68 4a 01 00", "68 4a 01 01"], when: product == 0x6375}, fields: [{name: wet, value: u8(3) == 0}]}
            - {match: {bytes: ["68 4a 01 02", "68 4a 01 03"], when: product == 0x6375}, fields: [{name: wet2, value: u8(3) == 2}]}
            - {match: {bytes: "15 10 01", when: u8(3) <= 1}, fields: [{name: smoke, offset: 3, type: bool}]}
            - {match: {bytes: "18 10 01"}, fields: [{name: light, offset: 3, type: bool}]}
            - {match: {bytes: "19 10 01", when: u8(3) <= 2}, fields: [{name: open, value: u8(3) != 1}]} # 2 is "left open".
            - match: {bytes: ["04 48 01 01", "04 48 01 02", "12 4a 01 01", "12 4a 01 02", "1a 4a 01 01"], when: product == 0x1889}
              fields: [{name: open, value: u8(3) == 1}]
            - {match: {bytes: "0f 4a 01 01", when: product == 0x1889}, fields: [{name: tampered, offset: 3, type: bool, event: true}]}
            - {match: {bytes: "0c 48 01", when: product == 0x78d1 && u8(3) <= 1}, fields: [{name: open, value: u8(3) == 0}]}
            - {match: {bytes: "07 00", when: u8(3) <= 2}, fields: [{name: doorOpen, value: u8(3) != 1}]}
            - match: {bytes: ["0b 00 09 ?0", "0b 00 09 ?1", "0b 00 09 ?4", "0b 00 09 ?5", "0b 00 09 ?8"], when: u8(3) < 0xf0 && u16(6) != 0xc0de}
              fields: [{name: unlocked, value: u8(3) & 0x0b == 0}] # The actions 0 and 4 unlock. The method f and the keys c0de.... are faults.
            - {match: {bytes: ["10 00", "03 30"], when: u8(3) <= 1}, fields: [{name: running, value: u8(3) == 0}]} # A toothbrush
            - {match: {bytes: "4e 48 01"}, fields: [{name: occupied, value: "if(product == 0x4683, u8(3) == 1, u8(3)) != 0"}]}
            - {match: {bytes: "3c 48 01", when: product == 0x3f4c}, fields: [{name: occupied, offset: 3, type: bool}]}
            # Motion
            - {match: {bytes: "03 00", when: product == 0x03dd}, fields: [{name: motion, value: 1 == 1, event: true}]} # It never reports an end.
            - match: {bytes: "0f 00 03"}
              fields: [&motion {name: motion, value: 1 == 1}]
              layouts:
                - {match: {when: product == 0x0a83}, fields: [*lux]}
                - {match: {when: product == 0x07f6 || product == 0x0a8d}, fields: [*light]}
            - {match: {bytes: "08 4a 04"}, fields: [*motion, *floatLux]}
            - {match: {bytes: "17 10 04"}, fields: [{name: motion, value: u32(3) <= 30}]} # Seconds without any, of which the maker's app allows 30
            - {match: {bytes: "18 48 02"}, fields: [{name: motion, value: u16(3) <= 30}]}
            - {match: {bytes: "1b 10"}, fields: [{name: motion, value: 1 == 0}]}
            # The older buttons give a key, a value and a kind of press, which each product uses in its own way.
            - match: {bytes: "01 10 03"}
              layouts:
                - match: {when: product == 0x07bf || product == 0x0863 || product == 0x0997 || product == 0x0a8d}
                  fields: [{name: button, offset: 5, type: uint8, values: &presses {0: press, 1: doublePress, 2: longPress}, event: true}]
                - match: {when: product == 0x0153 || product == 0x03bf || product == 0x04e6 || product == 0x068e}
                  fields:
                    - {name: button, when: u8(3) == 0, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button2, when: u8(3) == 1, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button3, when: u8(3) == 2, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button4, when: u8(3) == 3, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button5, when: u8(3) == 4, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button6, when: u8(3) == 5, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button7, when: u8(3) == 6, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button8, when: u8(3) == 7, offset: 5, type: uint8, values: *presses, event: true}
                    - {name: button9, when: u8(3) == 8, offset: 5, type: uint8, values: *presses, event: true}
                - match: {when: product == 0x1568 && u8(3) == 0 || product == 0x1569 && u8(3) <= 2 || product == 0x0dfd && u8(3) <= 6}
                  fields: # `keys` has a bit for each one that is down.
                    - {name: keys, value: "if(product == 0x1569 && u8(3) == 2, 3, u8(3))", values: {0: 1, 1: 2, 2: 4, 3: 3, 4: 6, 5: 5, 6: 7}, hidden: true}
                    - {name: button, when: keys & 1, offset: 5, type: uint8, values: &wallPresses {0: press, 1: longPress, 2: doublePress}, event: true}
                    - {name: button2, when: keys & 2, offset: 5, type: uint8, values: *wallPresses, event: true}
                    - {name: button3, when: keys & 4, offset: 5, type: uint8, values: *wallPresses, event: true}
                - match: {bytes: ["01 10 03 00 ?? 03", "01 10 03 01 ?? 03"], when: product == 0x03b6}
                  fields: [{name: button, value: "if(u8(3), 0, u8(4))", values: {0: longPress, 1: press, 2: doublePress, 3: triplePress}, event: true}]
                - match: {bytes: "01 10 03 ?? ?? 04", when: product == 0x03b6}
                  fields: # The steps are in the key's place if the knob is held down.
                    - {name: steps, value: "if(u8(3), i8(3), i8(4))", hidden: true}
                    - {name: dimmer, value: "if(steps < 0, 1, 0)", values: &turns {0: rotateRight, 1: rotateLeft}, event: true}
                    - {name: dimmerSteps, value: abs(steps), event: true}
                    - {name: button, when: u8(3), value: 0, values: {0: holdPress}, event: true}
                - {match: {when: product == 0x04e1}, fields: [{name: dimmer, offset: 3, type: uint8, values: *turns, event: true}]}
            # The newer ones have a type of object for each kind of press, and name the key only if there are several.
            - {match: {bytes: "13 4a 01 01", when: product == 0x1889}, fields: [{name: button, offset: 3, type: uint8, values: {1: press}, event: true}]}
            - match: {bytes: "0c 4e 01", when: product == 0x1c10}
              fields: [{name: button, offset: 3, type: uint8, values: {1: press, 8: longPress, 15: doublePress}, event: true}]
            - match: {bytes: ["0? 4a", "0? 4e", "0? 56"], when: u8(0) >= 0x0c && u8(0) <= 0x0e}
              layouts:
                - match: {when: u8(2) == 0 || product == 0x2387 || product == 0x38bb || product == 0x520b}
                  fields: [{name: button, type: uint8, values: &clicks {0x0c: press, 0x0d: doublePress, 0x0e: longPress}, event: true}]
                - match: {when: product == 0x1949 || product == 0x5968}
                  fields:
                    - {name: keys, value: "u8(3) + if(product == 0x5968, 1, 0)", hidden: true}
                    - {name: button, when: keys & 1, type: uint8, values: *clicks, event: true}
                    - {name: button2, when: keys & 2, type: uint8, values: *clicks, event: true}
                - match: {when: product == 0x3a61 || product == 0x3e17}
                  fields:
                    - {name: button, when: u8(3) == 1, type: uint8, values: *clicks, event: true}
                    - {name: button2, when: u8(3) == 2, type: uint8, values: *clicks, event: true}
                    - {name: button3, when: u8(3) == 3, type: uint8, values: *clicks, event: true}
                    - {name: button4, when: u8(3) == 4, type: uint8, values: *clicks, event: true}
      - {match: {when: u8(0) & 0x48 == 0x48}, cipher: mibeacon, fields: *sequence, records: *objects}
examples:
  - {serviceData: {fe95: "5020 aa01 07 563412eeffc0 0d1004 b5ffc701 0a1001 50"}, model: Xiaomi LYWSDCGQ,
     decoded: {sequence: 7, temperature: -7.5, humidity: 45.5, battery: 80}}
  - {serviceData: {fe95: "7120 9800 07 563412eeffc0 0d 071003 a08601"}, model: Xiaomi HHCCJCY01, decoded: {sequence: 7, illuminance: 100000}}
  - {serviceData: {fe95: "6020 5d01 07 2801 081001 28 091002 5e01"}, decoded: {sequence: 7, moisture: 40, conductivity: 350}}
  - {serviceData: {fe95: "58585b0507563412eeffc020932da702030000f4087016"}, key: 8f1e2d3c4b5a69788796a5b4c3d2e1f0, model: Xiaomi LYWSD03MMC,
     decoded: {sequence: 7, humidity: 45}}
  - {serviceData: {fe95: "4859b555073b40f7dca113d60300001bf38cca"}, address: "C0:FF:EE:12:34:56", key: 8f1e2d3c4b5a69788796a5b4c3d2e1f0,
     model: Xiaomi MJWSD06MMC, decoded: {sequence: 7, temperature: -7.5}}
  - {serviceData: {fe95: "5830b60307563412eeffc09eca5b709b41000000ad"}, key: 8f1e2d3c4b5a69788796a5b4,
     decoded: {sequence: 7, dimmer: rotateLeft, dimmerSteps: 2}}
  - {serviceData: {fe95: "4859b555073b40f7dca113d60300001bf38cca"}, model: Xiaomi MJWSD06MMC, decoded: {}, error: key}
  - {serviceData: {fe95: "4050 df02 07 041002 d200 061002 c701 101002 0c00"}, decoded: {sequence: 7, temperature: 21, humidity: 45.5, formaldehyde: 0.12}}
  - {serviceData: {fe95: "4050 0312 07 084c04 00003642 034801 50"}, decoded: {sequence: 7, humidity: 45.5, battery: 80}}
  - {serviceData: {fe95: "4050 8300 07 051002 0155"}, decoded: {sequence: 7, powerOn: true, temperature: 85}}
  - {serviceData: {fe95: "4050 0a04 07 121001 00 131001 3c"}, decoded: {sequence: 7, powerOn: false, consumable: 60}}
  - {serviceData: {fe95: "4050 9103 07 0a0002 420e 07"}, decoded: {sequence: 7, temperature: 36.5}}
  - {serviceData: {fe95: "4050 9103 07 0a0002 420e"}, decoded: {sequence: 7, temperature: 36.5}}
  - {serviceData: {fe95: "4050 db00 07 002005 ac0d480d50"}, decoded: {sequence: 7, temperatureProbe1: 35, temperatureProbe2: 34, battery: 80}}
  - {serviceData: {fe95: "4050 8b09 07 191001 02 181001 00"}, decoded: {sequence: 7, open: true, light: false}}
  - {serviceData: {fe95: "4050 8b09 07 191001 03"}, decoded: {sequence: 7}}
  - {serviceData: {fe95: "4050 8918 07 044801 02"}, decoded: {sequence: 7, open: false}}
  - {serviceData: {fe95: "4050 d178 07 0c4801 00"}, decoded: {sequence: 7, open: true}}
  - {serviceData: {fe95: "4050 6308 07 141001 01"}, decoded: {sequence: 7, wet: true}}
  - {serviceData: {fe95: "4050 7563 07 684a01 02"}, decoded: {sequence: 7, wet2: true}}
  - {serviceData: {fe95: "4050 9709 07 151001 01"}, decoded: {sequence: 7, smoke: true}}
  - {serviceData: {fe95: "4050 830a 07 0f0003 2c0100"}, decoded: {sequence: 7, motion: true, illuminance: 300}}
  - {serviceData: {fe95: "4050 8d0a 07 0f0003 000100"}, decoded: {sequence: 7, motion: true, light: true}}
  - {serviceData: {fe95: "4050 f607 07 071003 010000"}, decoded: {sequence: 7, light: false}}
  - {serviceData: {fe95: "4050 8d0a 07 171004 78000000"}, decoded: {sequence: 7, motion: false}}
  - {serviceData: {fe95: "4050 dd03 07 030001 01"}, decoded: {sequence: 7, motion: true}}
  - {serviceData: {fe95: "4050 eb2a 07 084a04 00004842"}, decoded: {sequence: 7, motion: true, illuminance: 50}}
  - {serviceData: {fe95: "4050 8346 07 4e4801 02"}, decoded: {sequence: 7, occupied: false}}
  - {serviceData: {fe95: "4050 fb50 07 4e4801 05"}, decoded: {sequence: 7, occupied: true}}
  - {serviceData: {fe95: "4050 390e 07 0b0009 a4 00000000 00000000 070005 00 00000000"}, decoded: {sequence: 7, unlocked: true, doorOpen: true}}
  # A failed attempt does not unlock a door.
  - {serviceData: {fe95: "4050 390e 07 0b0009 f0 0000dec0 00000000"}, decoded: {sequence: 7}}
  - {serviceData: {fe95: "4050 8904 07 100002 0005"}, decoded: {sequence: 7, running: true}}
  - {serviceData: {fe95: "4050 bf07 07 011003 000001"}, decoded: {sequence: 7, button: doublePress}}
  - {serviceData: {fe95: "4050 5301 07 011003 040002"}, decoded: {sequence: 7, button5: longPress}}
  - {serviceData: {fe95: "4050 fd0d 07 011003 050001"}, decoded: {sequence: 7, button: longPress, button3: longPress}}
  - {serviceData: {fe95: "4050 6915 07 011003 020000"}, decoded: {sequence: 7, button: press, button2: press}}
  - {serviceData: {fe95: "4050 b603 07 011003 000203"}, decoded: {sequence: 7, button: doublePress}}
  - {serviceData: {fe95: "4050 b603 07 011003 030004"}, decoded: {sequence: 7, dimmer: rotateRight, dimmerSteps: 3, button: holdPress}}
  - {serviceData: {fe95: "4050 e104 07 011003 010000"}, decoded: {sequence: 7, dimmer: rotateLeft}}
  - {serviceData: {fe95: "4050 8723 07 0e4e00"}, decoded: {sequence: 7, button: longPress}}
  - {serviceData: {fe95: "4050 4919 07 0d4e01 02"}, decoded: {sequence: 7, button2: doublePress}}
  - {serviceData: {fe95: "4050 6859 07 0c4a01 00"}, decoded: {sequence: 7, button: press}}
  - {serviceData: {fe95: "4050 613a 07 0c5601 04"}, decoded: {sequence: 7, button4: press}}
  - {serviceData: {fe95: "4050 101c 07 0c4e01 0f"}, decoded: {sequence: 7, button: doublePress}}
  - {serviceData: {fe95: "4050 aa01 07 0a1001 50 0d1004 b5ff"}, decoded: {sequence: 7, battery: 80}, error: data ends before}
  # An object whose meaning depends on an unknown product, a frame without objects, and one of a mesh
  - {serviceData: {fe95: "4050 7777 07 044801 02 011003 000000"}, decoded: {sequence: 7}}
  - {serviceData: {fe95: "3058 5b05 07 563412eeffc0 08"}, key: 8f1e2d3c4b5a69788796a5b4c3d2e1f0, decoded: {}}
  - {serviceData: {fe95: "c050 5b05 07 0a1001 50"}, decoded: {}}
