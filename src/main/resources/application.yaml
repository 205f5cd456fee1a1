gattway:
  bus: ${DBUS_SYSTEM_BUS_ADDRESS:unix:path=/run/dbus/system_bus_socket}
  data-dir: ${STATE_DIRECTORY:${XDG_STATE_HOME:${user.home}/.local/state}/gattway}

server:
  address: 127.0.0.1
  port: 8080
  netty.idle-timeout: 60s

spring:
  application.name: gattway
  main.banner-mode: "off"
  netty.leak-detection: disabled
  # It would look up each unknown path in the class loaders, which never forget one.
  web.resources.add-mappings: false
  lifecycle.timeout-per-shutdown-phase: 5s

management:
  endpoints.web.exposure.include: health, prometheus
  endpoint.health.show-details: when-authorized
  health.diskspace.enabled: false

logging.level:
  # At INFO dbus-java logs each attempt to reach the bus, and at DEBUG it logs payloads.
  org.freedesktop.dbus: warn

---
spring.config.activate.on-profile: demo
gattway:
  radio: simulated
  data-dir: ${XDG_STATE_HOME:${user.home}/.local/state}/gattway-demo
