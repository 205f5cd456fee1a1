# Adds Mosquitto and Home Assistant to compose.yaml. docs/deployment.md says how to make the files in secrets/.
services:
  gattway:
    depends_on: [mosquitto]
    environment:
      GATTWAY_MQTT_URL: mqtt://mosquitto
      GATTWAY_MQTT_USERNAME: gattway
      GATTWAY_MQTT_PASSWORDFILE: /run/secrets/mqtt-gattway
      GATTWAY_MQTT_ALLSENSORS: "true"
      # With write, Home Assistant can set fields, and so can whoever has a password of the broker.
      GATTWAY_MQTT_SCOPE: read
    secrets: [mqtt-gattway]

  mosquitto:
    image: eclipse-mosquitto:2.0.22
    restart: unless-stopped
    # The image's own user, who owns the data.
    user: "1883:1883"
    entrypoint: [sh, /mosquitto/config/start]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    tmpfs: [/tmp]
    ports: ["127.0.0.1:1883:1883"]
    secrets: [mqtt-gattway, mqtt-homeassistant]
    volumes:
      - ./mosquitto:/mosquitto/config:ro
      - mosquitto:/mosquitto/data

  homeassistant:
    image: homeassistant/home-assistant:2025.8.3
    restart: unless-stopped
    # Its first visitor becomes its owner.
    ports: ["127.0.0.1:8123:8123"]
    volumes:
      - homeassistant:/config

secrets:
  mqtt-gattway: {file: secrets/mqtt-gattway}
  mqtt-homeassistant: {file: secrets/mqtt-homeassistant}

volumes:
  mosquitto:
  homeassistant:
