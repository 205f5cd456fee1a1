credit: The layout and the speeds of sound are from mopeka-iot-ble and mopeka_pro_check (both MIT).
standardNames: true
advertisements:
  # The company id is the chip maker's, so the service and the length must agree too.
  # The Universal (0c) is left out: it is sold for any liquid, and its level would be a guess.
  - manufacturer: "0059"
    match: {service: fee5, length: 10, bytes: ["03", "04", "05", "06", "08", "09", 0a, 0b]}
    model:
      by: u8(0)
      names: {3: Mopeka Pro Check, 4: Mopeka Pro-200, 5: Mopeka Pro Check H2O, 6: Lippert BottleCheck, 8: Mopeka Pro Plus, 9: Mopeka Pro Plus,
        10: Mopeka TD40/TD200, 11: Mopeka TD40/TD200}
    fields:
      - {name: warmth, offset: 2, type: uint8, mask: 0x7f, hidden: true}
      - {name: temperature, value: warmth - 40}
      - {name: voltage, offset: 1, type: uint8, mask: 0x7f, scale: 0.03125}
      - {name: button, offset: 2, type: uint8, mask: 0x80, values: {0: none, 1: press}, event: true}
      # From 0, for no usable echo, to 3.
      - {name: quality, offset: 4, type: uint8, mask: 0xc0}
      - {name: echo, offset: 3, type: uint16, mask: 0x3fff, when: quality, hidden: true}
    # The packet has an echo's delay, and does not say what is in the tank. So tankLevel is the height of the medium that the model is
    # made for, which `medium` names. For a sensor on top of the tank, that is the air above the liquid.
    layouts:
      - match: {bytes: ["04", 0a, 0b]}
        fields:
          - {name: medium, value: "0", values: {0: air}}
          - {name: tankLevel, value: floor(echo * (0.153096 + 0.000327 * warmth - 0.000000294 * warmth * warmth)) / 1000}
      - match: {bytes: "05"}
        fields:
          - {name: medium, value: "0", values: {0: water}}
          - {name: tankLevel, value: floor(echo * (0.600592 + 0.003124 * warmth - 0.00001368 * warmth * warmth)) / 1000}
      - fields:
          - {name: medium, value: "0", values: {0: propane}}
          - {name: tankLevel, value: floor(echo * (0.573045 - 0.002822 * warmth - 0.00000535 * warmth * warmth)) / 1000}
examples:
  - manufacturerData: {"0059": 03 60 3c e8c3 000001 0000}
    serviceUuids: [fee5]
    model: Mopeka Pro Check
    decoded: {temperature: 20, voltage: 3, button: none, quality: 3, medium: propane, tankLevel: 0.384}
  - manufacturerData: {"0059": 05 60 bc e883 000001 0000}
    serviceUuids: [fee5]
    decoded: {temperature: 20, voltage: 3, button: press, quality: 2, medium: water, tankLevel: 0.738}
  - manufacturerData: {"0059": 0a 70 1e e843 000001 0000}
    serviceUuids: [fee5]
    decoded: {temperature: -10, voltage: 3.5, button: none, quality: 1, medium: air, tankLevel: 0.162}
  - manufacturerData: {"0059": 08 60 3c e803 000001 0000}
    serviceUuids: [fee5]
    decoded: {temperature: 20, voltage: 3, button: none, quality: 0, medium: propane}
  - {manufacturerData: {"0059": 03 60 3c e8c3 000001 0000}, decoded: {}}
  - {manufacturerData: {"0059": 03 60 3c e8c3 000001 00}, serviceUuids: [fee5], decoded: {}}
