credit: The layouts are from Aranet4-Python (MIT).
standardNames: true
# Readings are broadcast only while "Smart Home integrations" is on in the maker's app, which sets bit 5 of the flags.
# A high bit marks a reading as not valid, as during a calibration. Temperatures are rounded to the tenth that the sensors resolve.
advertisements:
  # The Aranet4 starts with its flags. The later models put a type before them.
  - manufacturer: "0702"
    match: {length: 22, when: u8(0) & 0x20}
    model: Aranet Aranet4
    fields:
      - {name: co2, offset: 8, type: uint16, when: u16(8) < 0x8000}
      - &temperature {name: temperature, offset: 10, type: uint16, value: "round(raw / 20, 1)", when: u16(10) < 0x4000}
      - &pressure {name: pressure, offset: 12, type: uint16, scale: 10, when: u16(12) < 0x8000}
      - {name: humidity, offset: 14, type: uint8}
      - {name: battery, offset: 15, type: uint8}
      - {name: interval, offset: 17, type: uint16, unit: s}
      - {name: sequence, offset: 21, type: uint8}
  - manufacturer: "0702"
    match: {length: 24.., bytes: ["01", "02", "03"], when: u8(1) & 0x20}
    model: {by: u8(0), names: {1: Aranet Aranet2, 2: Aranet Radiation, 3: Aranet Rn+/Rn1}}
    fields:
      - {name: battery, offset: 17, type: uint8}
      - {name: interval, offset: 19, type: uint16, unit: s}
      - {name: sequence, offset: 23, type: uint8}
    layouts:
      - match: {bytes: "01"}
        fields:
          - *temperature
          - &humidity {name: humidity, offset: 14, type: uint16, scale: 0.1, when: u16(14) < 0x8000}
      - match: {bytes: "02"}
        fields:
          - {name: doseRate, offset: 14, type: uint16, scale: 0.001, unit: µSv/h, when: u16(14) < 0x8000}
          - {name: dose, offset: 6, type: uint32, unavailable: 0xffffffff, scale: 0.001, unit: µSv}
          - {name: doseDuration, offset: 10, type: uint32, unavailable: 0xffffffff, unit: s}
      - match: {bytes: "03"}
        fields:
          # The numbers from 0x1f00 are error codes.
          - {name: radonConcentration, offset: 8, type: uint16, when: u16(8) < 0x1f00}
          - *pressure
        # The Rn1 has no sensor for these, and sends zeros.
        layouts: [{match: {when: u16(14)}, fields: [*temperature, *humidity]}]
examples:
  - manufacturerData: {"0702": 21 00 04 01 00 00 00 01 2003 ae01 1027 2d 50 01 2c01 0a00 07}
    model: Aranet Aranet4
    decoded: {co2: 800, temperature: 21.5, pressure: 100000, humidity: 45, battery: 80, interval: 300, sequence: 7}
  - manufacturerData: {"0702": 29 00 04 01 00 00 00 01 0180 0140 0180 2d 50 00 2c01 0a00 07}
    decoded: {humidity: 45, battery: 80, interval: 300, sequence: 7}
  - manufacturerData: {"0702": 01 21 00 04 01 00 00 00 0000 ad01 0000 c701 00 50 00 3c00 0a00 07}
    model: Aranet Aranet2
    decoded: {temperature: 21.5, humidity: 45.5, battery: 80, interval: 60, sequence: 7}
  - manufacturerData: {"0702": 02 21 00 04 01 00 c4090000 80510100 6e00 00 50 00 3c00 0a00 07}
    model: Aranet Radiation
    decoded: {doseRate: 0.11, dose: 2.5, doseDuration: 86400, battery: 80, interval: 60, sequence: 7}
  - manufacturerData: {"0702": 03 21 00 04 01 00 00 00 7800 0000 1027 c701 00 50 01 5802 0a00 07}
    model: Aranet Rn+/Rn1
    decoded: {radonConcentration: 120, temperature: 0, pressure: 100000, humidity: 45.5, battery: 80, interval: 600, sequence: 7}
  - manufacturerData: {"0702": 03 21 00 04 01 00 00 00 011f 0000 1027 0000 00 50 00 5802 0a00 07}
    decoded: {pressure: 100000, battery: 80, interval: 600, sequence: 7}
  # Integrations are off, and then an Aranet2 that is cut to the length of an Aranet4.
  - {manufacturerData: {"0702": 01 01 00 04 01 00 00 00 0000 ad01 0000 c701 00 50 00 3c00 0a00 07}, decoded: {}}
  - {manufacturerData: {"0702": 01 21 00 04 01 00 00 00 0000 ad01 0000 c701 00 50 00 3c00 0a}, decoded: {}}
