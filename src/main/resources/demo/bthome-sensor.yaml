# It only broadcasts, in BTHome v2: battery 93 %, 21.5 degrees Celsius, 47.2 % humidity.
address: C0:FF:EE:00:00:06
rssi: -72
advertisement:
  name: Bedroom
  serviceData: {fcd2: 40 015d 026608 037012}
