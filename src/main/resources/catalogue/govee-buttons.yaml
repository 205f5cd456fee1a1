credit: The layout and the cipher are from Bluetooth-Devices/govee-ble (Apache-2.0).
standardNames: true
advertisements:
  - manufacturer: ef88
    match: {length: 24}
    cipher: govee
    # The checksum leaves out the clock, which is the key. The fixed bytes round the model show that it came intact.
    layouts:
      - match: {bytes: "?? ?? ?? ?? ?? ?? 01 ?? 03 02"}
        model: Govee H5121
        fields:
          - {name: motion, offset: 11, type: bool, when: u8(11) == 1, event: true}
          - &battery {name: battery, offset: 10, type: uint8}
          - &sequence {name: sequence, offset: 2, type: uint32be} # The device's clock
      - match: {bytes: "?? ?? ?? ?? ?? ?? 01 ?? 08 02"}
        model: Govee H5122
        fields:
          - &button {name: button, offset: 11, type: uint8, when: u8(11) == 0, values: {0: press}, event: true}
          - *battery
          - *sequence
      - match: {bytes: "?? ?? ?? ?? ?? ?? 01 ?? 02 02"}
        model: Govee H5123
        fields:
          - *battery
          - *sequence
        layouts: [{match: {when: u8(11) == 1 || u8(11) == 2}, fields: [{name: open, value: u8(11) == 2}]}]
      - match: {bytes: "?? ?? ?? ?? ?? ?? 01 ?? 09 02"}
        model: Govee H5124
        fields:
          - {name: vibration, offset: 11, type: bool, when: u8(11) == 1, event: true}
          - *battery
          - *sequence
      - match: {bytes: "?? ?? ?? ?? ?? ?? 01 ?? 0a 02"}
        model: Govee H5125
        fields:
          - *button
          - &button2 {name: button2, offset: 11, type: uint8, when: u8(11) == 1, values: {1: press}, event: true}
          - {name: button3, offset: 11, type: uint8, when: u8(11) == 2, values: {2: press}, event: true}
          - {name: button4, offset: 11, type: uint8, when: u8(11) == 3, values: {3: press}, event: true}
          - {name: button5, offset: 11, type: uint8, when: u8(11) == 4, values: {4: press}, event: true}
          - {name: button6, offset: 11, type: uint8, when: u8(11) == 5, values: {5: press}, event: true}
          - *battery
          - *sequence
      - match: {bytes: "?? ?? ?? ?? ?? ?? 01 ?? 0b 02"}
        model: Govee H5126
        fields:
          - *button
          - *button2
          - *battery
          - *sequence
      - match: {bytes: "?? ?? ?? ?? ?? ?? 01 ?? 0d 02"}
        model: Govee H5130
        fields:
          - {name: button, offset: 11, type: uint8, when: u8(11) == 16, values: {16: press}, event: true}
          - *battery
          - *sequence
        layouts: [{match: {when: u8(11) <= 1}, fields: [{name: occupied, offset: 11, type: bool}]}]
examples:
  - {manufacturerData: {ef88: "123400015f9069198f433444d72d117997b9ac40f9c093c9"}, model: Govee H5121, decoded: {motion: true, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f90b61c8d0c6225ac92019df08fbf84fe58666e"}, model: Govee H5122, decoded: {button: press, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f90510762838288e6fe56f3c1a6bbdc0856d005"}, model: Govee H5123, decoded: {open: true, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f9076fd3f0b70b1f1e71c6a85b8fdbe792facc6"}, model: Govee H5123, decoded: {open: false, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f90439ac0deb1872dca81cc7d63c841021a1516"}, model: Govee H5124, decoded: {vibration: true, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f90d186b4e684213fb573d4206956ffe7ae5a9c"}, model: Govee H5125, decoded: {button6: press, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f9074a3c5a57e6384f8da3b9113df9b1b00ad90"}, model: Govee H5126, decoded: {button2: press, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f90c43404977b04d444076b226dabffb4dd701e"}, model: Govee H5130, decoded: {occupied: true, battery: 80, sequence: 90000}}
  - {manufacturerData: {ef88: "123400015f9077b178148ee9802756f9103e32faed6ea8bc"}, model: Govee H5130, decoded: {button: press, battery: 80, sequence: 90000}}
  # An unknown model, a damaged clock, a damaged block, and a packet that is cut off
  - {manufacturerData: {ef88: "123400015f90e708c2ff7292673736f2e63f3273378ef1c4"}, decoded: {}}
  - {manufacturerData: {ef88: "123400015f9169198f433444d72d117997b9ac40f9c093c9"}, decoded: {}}
  - {manufacturerData: {ef88: "123400015f9000198f433444d72d117997b9ac40f9c093c9"}, decoded: {}, error: checksum}
  - {manufacturerData: {ef88: "123400015f9069198f433444d72d117997b9ac40f9c093"}, decoded: {}}
