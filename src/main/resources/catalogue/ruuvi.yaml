credit: The layouts are from Ruuvi's published data formats, checked against ruuvitag-ble, ruuvitag-sensor and ble_monitor (all MIT).
standardNames: true
advertisements:
  - manufacturer: "0499"
    match: {bytes: ["05", c5, "06", e1]}
    fields:
      - {name: temperature, offset: 1, type: int16be, unavailable: 0x8000, scale: 0.005}
      - {name: humidity, offset: 3, type: uint16be, unavailable: 0xffff, scale: 0.0025}
      - {name: pressure, offset: 5, type: uint16be, unavailable: 0xffff, add: 50000}
    layouts:
      - match: {bytes: "05"}
        model: Ruuvi RuuviTag
        fields:
          # From thousandths of g, to six significant digits.
          - name: accelerationX
            offset: 7
            type: int16be
            unavailable: 0x8000
            scale: &milliG 0.00980665
            value: &rounded "round(raw, if(abs(raw) < 1, 8, if(abs(raw) < 10, 5, if(abs(raw) < 100, 4, 3))))"
            unit: m/s²
          - {name: accelerationY, offset: 9, type: int16be, unavailable: 0x8000, scale: *milliG, value: *rounded, unit: m/s²}
          - {name: accelerationZ, offset: 11, type: int16be, unavailable: 0x8000, scale: *milliG, value: *rounded, unit: m/s²}
          - {name: voltage, offset: 13, type: uint16be, mask: 0xffe0, unavailable: 0x7ff, scale: 0.001, add: 1.6}
          - {name: txPower, offset: 14, type: uint8, mask: 0x1f, unavailable: 0x1f, scale: 2, add: -40, unit: dBm}
          - {name: movementCount, offset: 15, type: uint8, unavailable: 0xff}
          - {name: sequence, offset: 16, type: uint16be, unavailable: 0xffff}
      - match: {bytes: c5}
        model: Ruuvi RuuviTag
        fields:
          - {name: voltage, offset: 7, type: uint16be, mask: 0xffe0, unavailable: 0x7ff, scale: 0.001, add: 1.6}
          - {name: txPower, offset: 8, type: uint8, mask: 0x1f, unavailable: 0x1f, scale: 2, add: -40, unit: dBm}
          - {name: movementCount, offset: 9, type: uint8, unavailable: 0xff}
          - {name: sequence, offset: 10, type: uint16be, unavailable: 0xffff}
      - match: {bytes: "06"}
        model: Ruuvi Air
        fields:
          - {name: pm25, offset: 7, type: uint16be, unavailable: 0xffff, scale: 0.1}
          - {name: co2, offset: 9, type: uint16be, unavailable: 0xffff}
          # Each index has nine bits, the lowest of which is among the flags.
          - {name: vocIndex, offset: 11, type: uint8, unavailable: 0xff, value: "raw * 2 + bits(134, 1)", range: [0, 500]}
          - {name: noxIndex, offset: 12, type: uint8, unavailable: 0xff, value: "raw * 2 + bits(135, 1)", range: [0, 500]}
          - {name: illuminance, offset: 13, type: uint8, unavailable: 0xff, value: "round(pow(65536, raw / 254) - 1, 0)"}
          - {name: sequence, offset: 15, type: uint8}
          - {name: calibrating, value: u8(16) & 1 != 0}
      - match: {bytes: e1}
        model: Ruuvi Air
        fields:
          - {name: pm1, offset: 7, type: uint16be, unavailable: 0xffff, scale: 0.1}
          - {name: pm25, offset: 9, type: uint16be, unavailable: 0xffff, scale: 0.1}
          - {name: pm4, offset: 11, type: uint16be, unavailable: 0xffff, scale: 0.1}
          - {name: pm10, offset: 13, type: uint16be, unavailable: 0xffff, scale: 0.1}
          - {name: co2, offset: 15, type: uint16be, unavailable: 0xffff}
          - {name: vocIndex, offset: 17, type: uint8, unavailable: 0xff, value: "raw * 2 + bits(230, 1)", range: [0, 500]}
          - {name: noxIndex, offset: 18, type: uint8, unavailable: 0xff, value: "raw * 2 + bits(231, 1)", range: [0, 500]}
          - {name: illuminance, offset: 19, type: uint24be, unavailable: 0xffffff, scale: 0.01}
          - {name: sequence, offset: 25, type: uint24be, unavailable: 0xffffff}
          - {name: calibrating, value: u8(28) & 1 != 0}
  - manufacturer: "0499"
    match: {bytes: "03"}
    model: Ruuvi RuuviTag
    fields:
      # A missing sensor reads 0, so 0 °C counts only if the humidity or the pressure is there.
      - {name: hundredths, offset: 3, type: uint8, range: [0, 99], hidden: true}
      - {name: temperature, value: "(u8(2) % 128 + hundredths / 100) * if(u8(2) & 0x80, -1, 1)", when: u24be(1) || u16be(4)}
      - {name: humidity, offset: 1, type: uint8, unavailable: 0, scale: 0.5}
      - {name: pressure, offset: 4, type: uint16be, unavailable: 0, add: 50000}
      - {name: accelerationX, offset: 6, type: int16be, scale: *milliG, value: *rounded, unit: m/s²}
      - {name: accelerationY, offset: 8, type: int16be, scale: *milliG, value: *rounded, unit: m/s²}
      - {name: accelerationZ, offset: 10, type: int16be, scale: *milliG, value: *rounded, unit: m/s²}
      - {name: voltage, offset: 12, type: uint16be, unavailable: 0, scale: 0.001}
  # Formats 2 and 4 are an Eddystone URL: https://ruu.vi/# and then the first six bytes of format 3 in Base64.
  - service: feaa
    match:
      length: 19..20
      bytes: 10 ?? 03 7275752e76692f23
      when: u16be(11) >= 0x4167 && u16be(11) <= 0x4176 || u16be(11) >= 0x4241 && u16be(11) <= 0x4250
    model: Ruuvi RuuviTag
    fields:
      - name: digit1
        offset: 12
        type: uint8
        value: &base64 >-
          if(raw >= 65 && raw <= 90, raw - 65, if(raw >= 97 && raw <= 122, raw - 71, if(raw >= 48 && raw <= 57, raw + 4,
          if(raw == 45 || raw == 43, 62, if(raw == 95 || raw == 47, 63, -1)))))
        hidden: true
      - {name: digit2, offset: 13, type: uint8, value: *base64, range: [0, 63], hidden: true}
      - {name: digit3, offset: 14, type: uint8, value: *base64, range: [0, 63], hidden: true}
      - {name: digit4, offset: 15, type: uint8, value: *base64, range: [0, 63], hidden: true}
      - {name: digit5, offset: 16, type: uint8, value: *base64, range: [0, 63], hidden: true}
      - {name: digit6, offset: 17, type: uint8, value: *base64, range: [0, 63], hidden: true}
      - {name: digit7, offset: 18, type: uint8, value: *base64, range: [0, 63], hidden: true}
      - {name: hundredths, value: digit4 << 2 | digit5 >> 4, range: [0, 99], hidden: true}
      - {name: temperature, value: "(digit2 % 2 * 64 + digit3 + hundredths / 100) * if(digit2 & 2, -1, 1)"}
      - {name: humidity, value: (digit1 % 16 << 4 | digit2 >> 2) / 2}
      - {name: pressure, value: (digit5 % 16 << 12 | digit6 << 6 | digit7) + 50000}
examples:
  - manufacturerData: {"0499": 05 fc18 4e20 c350 012c fbb4 03e8 af16 07 0102 c0ffee000001}
    model: Ruuvi RuuviTag
    decoded: {temperature: -5, humidity: 50, pressure: 100000, accelerationX: 2.942, accelerationY: -10.7873, accelerationZ: 9.80665,
      voltage: 3, txPower: 4, movementCount: 7, sequence: 258}
  - {manufacturerData: {"0499": 05 8000 ffff ffff 8000 8000 8000 ffff ff ffff c0ffee000001}, decoded: {}}
  - {manufacturerData: {"0499": 05 0fa0 4e20 c3}, decoded: {temperature: 20, humidity: 50}, error: pressure}
  - manufacturerData: {"0499": c5 0fa0 4e20 c350 af14 07 0102 c0ffee000001}
    decoded: {temperature: 20, humidity: 50, pressure: 100000, voltage: 3, txPower: 0, movementCount: 7, sequence: 258}
  - manufacturerData: {"0499": 06 0fa0 4e20 c350 0037 0320 32 01 7f ff 09 41 000001}
    model: Ruuvi Air
    decoded: {temperature: 20, humidity: 50, pressure: 100000, pm25: 5.5, co2: 800, vocIndex: 101, noxIndex: 2, illuminance: 255, sequence: 9,
      calibrating: true}
  - {manufacturerData: {"0499": 06 8000 ffff ffff ffff ffff ff ff ff ff 09 c0 000001}, decoded: {sequence: 9, calibrating: false}}
  - manufacturerData: {"0499": e1 0fa0 4e20 c350 000b 0016 0021 002c 0320 32 01 003039 ffffff 010000 80 ffffffffff c0ffee000001}
    model: Ruuvi Air
    decoded: {temperature: 20, humidity: 50, pressure: 100000, pm1: 1.1, pm25: 2.2, pm4: 3.3, pm10: 4.4, co2: 800, vocIndex: 100, noxIndex: 3,
      illuminance: 123.45, sequence: 65536, calibrating: false}
  - manufacturerData: {"0499": 03 51 8c 19 c350 0000 0004 fc18 0bb8}
    decoded: {temperature: -12.25, humidity: 40.5, pressure: 100000, accelerationX: 0, accelerationY: 0.0392266, accelerationZ: -9.80665, voltage: 3}
  - {manufacturerData: {"0499": 03 00 00 00 0000 0000 0000 03e8 0bb8}, decoded: {accelerationX: 0, accelerationY: 0, accelerationZ: 9.80665, voltage: 3}}
  # Format 8 is encrypted.
  - {manufacturerData: {"0499": 08 0fa0 4e20 c350 012c fbb4 03e8 af16 0701 02 c0ffee000001}, decoded: {}}
  # AlEVAMNQ
  - {serviceData: {feaa: 10 f0 03 7275752e76692f23 416c4556414d4e51}, decoded: {temperature: 21, humidity: 40.5, pressure: 100000}}
  # BGSMAM-_Q
  - {serviceData: {feaa: 10 f0 03 7275752e76692f23 4247534d414d2d5f51}, decoded: {temperature: -12, humidity: 50, pressure: 103183}}
  # Another page of the same site.
  - {serviceData: {feaa: 10 f0 03 7275752e76692f23 6669726d77617265}, decoded: {}}
