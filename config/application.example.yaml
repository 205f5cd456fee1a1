# Copy this to application.yaml beside it, or to /etc/gattway/, and keep only what you change.
# The values shown are the defaults. docs/settings.md says what happens at each limit.

server:
  address: 127.0.0.1  # any other takes tokens
  port: 8080
  # request.header.forwarded.strategy: framework  # only behind a proxy: see docs/access.md

# management.server.port: 9000  # moves health and metrics to a port of their own

gattway:
  # adapters: [hci0, "00:1A:7D:DA:71:13"]  # those to own; by default all
  # data-dir: /var/lib/gattway
  # bus: unix:path=/run/dbus/system_bus_socket
  radio: bluez

  # Make a secret with: openssl rand -hex 24
  # tokens:
  #   - {name: prometheus, scope: metrics, secret-file: /etc/gattway/metrics.token}
  #   - {name: panel, scope: write, secret: "${PANEL_TOKEN}", devices: [lamp]}
  # jwt:
  #   issuer: https://login.example.org/realms/home
  #   audience: gattway
  #   scope-prefix: "gattway:"
  # allowed-origins: [https://dashboard.example.org]  # other sites whose pages may call it
  # allowed-hosts: [gateway.example.org]  # names for it, besides localhost and plain addresses
  allow-unauthenticated-network-access: false

  # Quote addresses: YAML takes 11:22:33:44:55:01 for a number.
  # devices:
  #   - address: "C0:FF:EE:00:00:03"
  #     alias: lamp
  #     keep-connected: true
  #     adapter: hci0
  #     key: "${LAMP_KEY}"  # for encrypted broadcasts; bthome-key: is its older name
  #     use-profile: true  # runs the setup and watches of its profile
  #     publish: true  # sends it to MQTT
  #     connection:  # what each new link is asked for; a number overrides the preset's
  #       preset: low-power
  #       interval: 150  # ms
  #       latency: 2
  #       supervision-timeout: 6000  # ms
  #       phy: le-coded
  #       boost: false
  #     setup:  # runs first on each new link
  #       - {op: write, path: characteristics/fff1, hex: "01"}
  #     watch:
  #       - path: characteristics/fff1  # stays subscribed
  #       - {path: characteristics/fff2, every: 1m}  # is polled
  #       - every: 5m  # a batch; force: true in a step overrides wrong properties
  #         steps: [{op: exchange, path: characteristics/fff1, hex: "01"}]

  # profiles: [/etc/gattway/profiles]
  # plugins: [/etc/gattway/plugins]

  readings:
    # devices: [lamp]  # whose decoded values become metrics
    stale-after: 15m

  presence:
    arrive-rssi: -80
    leave-rssi: -90
    timeout: 60s

  links:
    idle-timeout: 30s  # then an unused link is released, to spare the battery
    find-timeout: 10s  # after these two, a held link that has not come is shown as down
    connect-timeout: 15s
    connect-turn: 4s
    discovery-timeout: 30s
    max-backoff: 60s
    max-per-adapter: 0  # 0 leaves it to the controller

  control:  # a link's signal, parameters and channels, where the machine allows them
    enabled: true
    boost: true  # a short interval for discovery, large writes and firmware
    rssi-interval: 5s
    max-channels: 32

  queue:
    capacity: 256  # waiting calls for one device
    attempts: 3
    late-reply-grace: 3s

  scan:
    continuous: false  # true for broadcast sensors and presence
    linger: 2s
    silence-timeout: 60s
    forget-after: 5m
    max-devices: 5000

  pairing:
    on-demand: false  # whether a call to an encrypted attribute pairs first
    prompt-unsolicited: false

  agent:
    capability: keyboard-display
    claim-default: true  # false never takes prompts from a desktop's agent

  streams:
    linger: 10s  # how long a client has to resume with nothing lost
    heartbeat: 15s
    replay-log: 8MB
    client-buffer: 1MB
    total-buffer: 12MB
    max-streams: 2200
    max-message: 64KB

  http:
    max-body: 4MB
    body-memory: 8MB
    max-connections: 2600
    max-sockets: 256
    client-timeout: 60s
    max-batch-steps: 256
    max-socket-calls: 1024
    max-socket-subscriptions: 1024

  memory:  # raise -Xmx by as much as you raise these
    calls: 40MB
    stored: 12MB

  firmware:
    max-updates: 4
    max-size: 16MB
    stall-timeout: 3m

  # fleet:
  #   url: nats://localhost:4222  # turns it on; tls:// is TLS
  #   name: attic
  #   advertised-url: https://attic.example.org
  #   username: gattway
  #   password: "${NATS_PASSWORD}"
  #   password-file: /etc/gattway/nats.password  # in place of password
  #   token-file: /etc/gattway/nats.token  # in place of a user
  #   credentials-file: /etc/gattway/nats.creds  # in place of either
  #   ssl-bundle: nats
  #   max-sightings: 30000

  mqtt:
    # url: mqtt://localhost:1883  # turns it on; mqtts:// is TLS
    version: 5  # or 3.1.1
    # username: gattway
    # password: "${MQTT_PASSWORD}"
    # password-file: /etc/gattway/mqtt.password  # in place of password
    # ssl-bundle: broker
    # client-id: attic
    keep-alive: 30s
    prefix: gattway  # each gateway on a broker needs its own
    scope: read  # write lets MQTT change things
    # devices: [lamp]  # besides those with publish: true
    all-sensors: false
    max-devices: 1000
    # events:
    #   types: [notification, presence]
    #   devices: [lamp]
    discovery: true
    discovery-prefix: homeassistant
    min-interval: 500ms
    refresh: 1m
    offline-after: 10m
    sleeper-offline-after: 25h
    press-max-age: 1m
    max-rate: 2000
    max-message: 256KB
    redelivery-window: 1m
    subscription-timeout: 10m
    buffer: 4MB
    device-memory: 10MB

  simulator:  # used with radio: simulated
    # devices: [my-devices/]
    adapters: 1
    max-links: 0
