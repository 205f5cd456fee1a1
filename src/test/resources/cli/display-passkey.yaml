address: AA:00:00:00:00:03
pairing: {prompt: display-passkey, passkey: 004711}
advertisement: {interval: 50ms}
services:
  - uuid: fff0
