# It only broadcasts, in Ruuvi's format 5: 4 degrees Celsius, 80 % humidity, 101325 Pa, lying still.
address: C0:FF:EE:00:00:07
rssi: -78
advertisement:
  name: Fridge
  manufacturerData: {0499: 05 0320 7d00 c87d 0000 0000 03e8 af16 03 0101 c0ffee000007}
