# Adds NATS to compose.yaml, and has the gateway join a fleet. docs/deployment.md has the steps for each machine.
services:
  # It waits for NATS by itself. With no depends_on, other machines can start it alone.
  gattway:
    environment:
      # The container's own host name is made up, and changes when the container is made anew.
      GATTWAY_FLEET_NAME: ${GATEWAY_NAME:?Give this gateway a name that no other in the fleet has}
      GATTWAY_FLEET_ADVERTISEDURL: ${GATEWAY_URL:-http://127.0.0.1:8080}
      GATTWAY_FLEET_URL: ${NATS_URL:-nats://nats:4222}
      GATTWAY_FLEET_USERNAME: gattway
      GATTWAY_FLEET_PASSWORDFILE: /run/secrets/nats-password
    secrets: [nats-password]

  nats:
    image: nats:2.10.29-alpine
    restart: unless-stopped
    entrypoint: [sh, /etc/nats/start]
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    ports: ["${NATS_ADDRESS:-127.0.0.1}:4222:4222"]
    secrets: [nats-password]
    volumes:
      - ./nats:/etc/nats:ro
      - nats:/data

secrets:
  nats-password: {file: secrets/nats-password}

volumes:
  nats:
