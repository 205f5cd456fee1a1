credit: The layout and the cipher are from Bluetooth-Devices/bthome-ble (MIT).
standardNames: true
# An object has a byte with its format (3 bits) and the length of the rest (5 bits), an id, and a value.
# The names and units are those of BTHome v2.
advertisements:
  - service: 181c
    # Other devices use this service too, so the first object must be a known integer and the second, if any, well formed.
    match:
      bytes: &integers ["02", "03", "04", "05", "22", "23", "24", "25"]
      when: u8(1) <= 0x3c && length > u8(0) % 32 && if(length > u8(0) % 32 + 1, u8(u8(0) % 32 + 1) < 0xc0 && u8(u8(0) % 32 + 1) & 0x18 == 0, 1)
    records: &objects
      offset: 0
      length: u8(0) % 32 + 1
      layouts:
        - match: {bytes: "02 3a"}
          fields:
            - name: button
              offset: 2
              type: uint8
              values: {0: none, 1: press, 2: doublePress, 3: triplePress, 4: longPress, 5: longDoublePress, 6: longTriplePress, 0x80: holdPress}
              event: true
        - match: {bytes: "03 3c"}
          fields:
            - {name: dimmer, offset: 2, type: uint8, values: {0: none, 1: rotateLeft, 2: rotateRight}, event: true}
            - {name: dimmerSteps, offset: 3, type: uint8, event: true}
        - {match: {bytes: "02 0f"}, fields: [{name: generic, offset: 2, type: bool}]}
        - {match: {bytes: "02 10"}, fields: [{name: powerOn, offset: 2, type: bool}]}
        - {match: {bytes: "02 11"}, fields: [{name: open, offset: 2, type: bool}]}
        - {match: {bytes: "02 15"}, fields: [{name: batteryLow, offset: 2, type: bool}]}
        - {match: {bytes: "02 16"}, fields: [{name: charging, offset: 2, type: bool}]}
        - {match: {bytes: "02 17"}, fields: [{name: carbonMonoxide, offset: 2, type: bool}]}
        - {match: {bytes: "02 18"}, fields: [{name: cold, offset: 2, type: bool}]}
        - {match: {bytes: "02 19"}, fields: [{name: connected, offset: 2, type: bool}]}
        - {match: {bytes: "02 1a"}, fields: [{name: doorOpen, offset: 2, type: bool}]}
        - {match: {bytes: "02 1b"}, fields: [{name: garageDoorOpen, offset: 2, type: bool}]}
        - {match: {bytes: "02 1c"}, fields: [{name: gasDetected, offset: 2, type: bool}]}
        - {match: {bytes: "02 1d"}, fields: [{name: hot, offset: 2, type: bool}]}
        - {match: {bytes: "02 1e"}, fields: [{name: light, offset: 2, type: bool}]}
        - {match: {bytes: "02 1f"}, fields: [{name: unlocked, offset: 2, type: bool}]}
        - {match: {bytes: "02 20"}, fields: [{name: wet, offset: 2, type: bool}]}
        - {match: {bytes: "02 21"}, fields: [{name: motion, offset: 2, type: bool}]}
        - {match: {bytes: "02 22"}, fields: [{name: moving, offset: 2, type: bool}]}
        - {match: {bytes: "02 23"}, fields: [{name: occupied, offset: 2, type: bool}]}
        - {match: {bytes: "02 24"}, fields: [{name: pluggedIn, offset: 2, type: bool}]}
        - {match: {bytes: "02 25"}, fields: [{name: present, offset: 2, type: bool}]}
        - {match: {bytes: "02 26"}, fields: [{name: problem, offset: 2, type: bool}]}
        - {match: {bytes: "02 27"}, fields: [{name: running, offset: 2, type: bool}]}
        - {match: {bytes: "02 28"}, fields: [{name: safe, offset: 2, type: bool}]}
        - {match: {bytes: "02 29"}, fields: [{name: smoke, offset: 2, type: bool}]}
        - {match: {bytes: "02 2a"}, fields: [{name: sound, offset: 2, type: bool}]}
        - {match: {bytes: "02 2b"}, fields: [{name: tampered, offset: 2, type: bool}]}
        - {match: {bytes: "02 2c"}, fields: [{name: vibration, offset: 2, type: bool}]}
        - {match: {bytes: "02 2d"}, fields: [{name: windowOpen, offset: 2, type: bool}]}
        - match: {bytes: *integers}
          fields:
            - {name: width, value: (u8(0) % 32 - 1) * 8, hidden: true}
            - {name: number, value: "if(u8(0) & 0x20, signed(bits(16, width), width), bits(16, width))", hidden: true}
          layouts:
            - {match: {bytes: "?? 00"}, fields: [{name: packetId, value: number}]}
            - {match: {bytes: "?? 01"}, fields: [{name: battery, value: number}]}
            - {match: {bytes: "?? 02"}, fields: [{name: temperature, value: number * 0.01}]}
            - {match: {bytes: "?? 03"}, fields: [{name: humidity, value: number * 0.01}]}
            - {match: {bytes: "?? 04"}, fields: [{name: pressure, value: number}]}
            - {match: {bytes: "?? 05"}, fields: [{name: illuminance, value: number * 0.01}]}
            - {match: {bytes: "?? 06"}, fields: [{name: mass, value: number * 0.01, unit: kg}]}
            - {match: {bytes: "?? 07"}, fields: [{name: mass, value: number * 0.0045359237, unit: kg}]}
            - {match: {bytes: "?? 08"}, fields: [{name: dewPoint, value: number * 0.01}]}
            - {match: {bytes: "?? 09"}, fields: [{name: count, value: number}]}
            - {match: {bytes: "?? 0a"}, fields: [{name: energy, value: number * 0.001, unit: kWh}]}
            - {match: {bytes: "?? 0b"}, fields: [{name: power, value: number * 0.01}]}
            - {match: {bytes: "?? 0c"}, fields: [{name: voltage, value: number * 0.001}]}
            - {match: {bytes: "?? 0d"}, fields: [{name: pm25, value: number}]}
            - {match: {bytes: "?? 0e"}, fields: [{name: pm10, value: number}]}
            - {match: {bytes: "?? 12"}, fields: [{name: co2, value: number}]}
            - {match: {bytes: "?? 13"}, fields: [{name: tvoc, value: number, unit: µg/m³}]}
            - {match: {bytes: "?? 14"}, fields: [{name: moisture, value: number * 0.01}]}
            - {match: {bytes: "?? 2e"}, fields: [{name: humidity, value: number}]}
            - {match: {bytes: "?? 2f"}, fields: [{name: moisture, value: number}]}
  - service: 181e
    match: {length: 11..}
    cipher: bthome-v1
    records: *objects
examples:
  - {serviceData: {181c: "020007 230212fd 03039411 020150"}, decoded: {packetId: 7, temperature: -7.5, humidity: 45, battery: 80}}
  - {serviceData: {181c: "0404a08601 0405393000 030c540b"}, decoded: {pressure: 100000, illuminance: 123.45, voltage: 2.9}}
  # The sender chooses the width and the sign.
  - {serviceData: {181c: "0509e8030100 240b18fcff 021101 022100"}, decoded: {count: 66536, power: -10, open: true, motion: false}}
  - {serviceData: {181c: "023a02 033c0103"}, decoded: {button: doublePress, dimmer: rotateLeft, dimmerSteps: 3}}
  # An address is skipped.
  - {serviceData: {181c: "23023408 86563412eeffc0 2302c409"}, decoded: {temperature: 21, temperature2: 25}}
  - {serviceData: {181c: "23023408 030394"}, decoded: {temperature: 21}, error: data ends before}
  - {serviceData: {181e: "c094a7c399f7dec9e80300005b7b0a3c"}, address: "C0:FF:EE:12:34:56", key: 8f1e2d3c4b5a69788796a5b4c3d2e1f0,
     decoded: {temperature: -7.5, humidity: 45}}
  - {serviceData: {181e: "c094a7c399f7dec9e80300005b7b0a3c"}, decoded: {}, error: key}
  - {serviceData: {181c: "020150 ff1234"}, decoded: {}}
  - {serviceData: {181c: "4a6f 0201 50"}, decoded: {}}
