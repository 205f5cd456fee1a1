# Only its table shows that it takes firmware.
address: AA:00:00:00:00:71
latency: 1ms
advertisement: {name: <img src=x onerror=alert(1)>}
firmware: {protocol: smp, version: 1.0.0, eraseTime: 1ms, writeTime: 1ms, bootTime: 50ms}
services: [{uuid: 180f, characteristics: [{uuid: 2a19, properties: [read], hex: 2a}]}]
