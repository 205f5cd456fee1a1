# It takes no firmware.
address: AA:00:00:00:00:73
latency: 1ms
advertisement: {name: Plain}
services: [{uuid: 180f, characteristics: [{uuid: 2a19, properties: [read], hex: 2a}]}]
