# The gateway with Prometheus and Grafana. docs/deployment.md says how to make the files in secrets/.
name: gattway

services:
  gattway:
    build: ..
    restart: unless-stopped
    stop_grace_period: 30s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    # Netty and JNA unpack their native libraries there.
    tmpfs: ["/tmp:exec"]
    ports: ["127.0.0.1:8080:8080"]
    environment:
      GATTWAY_TOKENS_0_NAME: admin
      GATTWAY_TOKENS_0_SCOPE: admin
      GATTWAY_TOKENS_0_SECRETFILE: /run/secrets/admin-token
      GATTWAY_TOKENS_1_NAME: prometheus
      GATTWAY_TOKENS_1_SCOPE: metrics
      GATTWAY_TOKENS_1_SECRETFILE: /run/secrets/metrics-token
    secrets: [admin-token, metrics-token]
    volumes:
      # The directory and not the socket, which is made anew when the bus restarts.
      - /run/dbus:/run/dbus:ro
      - gattway:/data

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    command: [--config.file=/etc/prometheus/prometheus.yaml, --storage.tsdb.path=/prometheus]
    ports: ["127.0.0.1:9090:9090"]
    secrets: [metrics-token]
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - prometheus:/prometheus

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    ports: ["127.0.0.1:3000:3000"]
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana-password
    secrets: [grafana-password]
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/prometheus.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/gattway.yaml:ro
      - ./grafana/gattway.json:/etc/grafana/dashboards/gattway.json:ro
      - grafana:/var/lib/grafana

secrets:
  admin-token: {file: secrets/admin-token}
  metrics-token: {file: secrets/metrics-token}
  grafana-password: {file: secrets/grafana-password}

volumes:
  gattway:
  prometheus:
  grafana:
