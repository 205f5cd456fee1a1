credit: The layouts are those of pvvx/ATC_MiThermometer (MIT), checked against custom-components/ble_monitor (MIT).
standardNames: true
# Replacement firmware for Xiaomi's and Qingping's thermometers. Only the length tells its layouts apart.
advertisements:
  - service: 181a
    match: {length: 13}
    model: ATC1441 thermometer firmware
    fields:
      - {name: temperature, offset: 6, type: int16be, scale: 0.1}
      - {name: humidity, offset: 8, type: uint8}
      - {name: battery, offset: 9, type: uint8}
      - {name: voltage, offset: 10, type: uint16be, scale: 0.001}
      - {name: sequence, offset: 12, type: uint8}
  - service: 181a
    match: {length: 15}
    model: pvvx thermometer firmware
    fields:
      - {name: temperature, offset: 6, type: int16, scale: 0.01}
      - {name: humidity, offset: 8, type: uint16, scale: 0.01}
      - {name: voltage, offset: 10, type: uint16, scale: 0.001}
      - {name: battery, offset: 12, type: uint8}
      - {name: sequence, offset: 13, type: uint8}
      - {name: flags, offset: 14, type: uint8}
  # Other makers use this service too, so the model is named only once the key has fitted. Neither layout has a voltage.
  - service: 181a
    match: {length: [8, 11]}
    cipher: pvvx
    layouts:
      - match: {length: 7}
        model: pvvx thermometer firmware
        fields:
          - {name: temperature, offset: 1, type: int16, scale: 0.01}
          - {name: humidity, offset: 3, type: uint16, scale: 0.01}
          - {name: battery, offset: 5, type: uint8}
          - {name: sequence, offset: 0, type: uint8}
          - {name: flags, offset: 6, type: uint8}
      - match: {length: 4}
        model: pvvx thermometer firmware
        fields:
          - {name: temperature, offset: 1, type: uint8, scale: 0.5, add: -40}
          - {name: humidity, offset: 2, type: uint8, scale: 0.5}
          - {name: battery, offset: 3, type: uint8, mask: 0x7f}
          - {name: sequence, offset: 0, type: uint8}
examples:
  - {serviceData: {181a: "c0ffee123456 ffb5 37 50 0b54 07"}, model: ATC1441 thermometer firmware,
     decoded: {temperature: -7.5, humidity: 55, battery: 80, voltage: 2.9, sequence: 7}}
  - {serviceData: {181a: "563412eeffc0 12fd 9411 540b 50 07 05"}, model: pvvx thermometer firmware,
     decoded: {temperature: -7.5, humidity: 45, voltage: 2.9, battery: 80, sequence: 7, flags: 5}}
  - {serviceData: {181a: "c8b52195bc86eddff45360"}, address: "C0:FF:EE:12:34:56", key: 8f1e2d3c4b5a69788796a5b4c3d2e1f0, model: pvvx thermometer firmware,
     decoded: {temperature: -7.5, humidity: 45, battery: 80, sequence: 200, flags: 5}}
  - {serviceData: {181a: "09f96360b3714280"}, address: "C0:FF:EE:12:34:56", key: 8f1e2d3c4b5a69788796a5b4c3d2e1f0, model: pvvx thermometer firmware,
     decoded: {temperature: -7.5, humidity: 45.5, battery: 80, sequence: 9}}
  - {serviceData: {181a: "09f96360b3714280"}, decoded: {}, error: key}
  - {serviceData: {181a: "c0ffee123456 ffb5 37 50 0b54"}, decoded: {}}
