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
  # springdoc would build and keep one description for each language that clients name.
  web.locale: en
  web.locale-resolver: fixed
  lifecycle.timeout-per-shutdown-phase: 5s
  # The gateway has nothing for these to act on, and weighing each one slows the start.
  autoconfigure.exclude:
    - org.springframework.boot.actuate.autoconfigure.audit.AuditAutoConfiguration
    - org.springframework.boot.actuate.autoconfigure.audit.AuditEventsEndpointAutoConfiguration
    - org.springframework.boot.actuate.autoconfigure.endpoint.jackson.Jackson2EndpointAutoConfiguration
    - org.springframework.boot.actuate.autoconfigure.sbom.SbomEndpointAutoConfiguration
    - org.springframework.boot.actuate.autoconfigure.scheduling.ScheduledTasksEndpointAutoConfiguration
    - org.springframework.boot.actuate.autoconfigure.startup.StartupEndpointAutoConfiguration
    - org.springframework.boot.actuate.autoconfigure.web.exchanges.HttpExchangesEndpointAutoConfiguration
    - org.springframework.boot.autoconfigure.aop.AopAutoConfiguration
    - org.springframework.boot.autoconfigure.context.MessageSourceAutoConfiguration
    - org.springframework.boot.autoconfigure.task.TaskExecutionAutoConfiguration
    - org.springframework.boot.autoconfigure.task.TaskSchedulingAutoConfiguration
    - org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAspectsAutoConfiguration
    - org.springframework.boot.micrometer.metrics.autoconfigure.task.TaskExecutorMetricsAutoConfiguration
    - org.springframework.boot.micrometer.observation.autoconfigure.ScheduledTasksObservationAutoConfiguration
    - org.springframework.boot.security.autoconfigure.ReactiveUserDetailsServiceAutoConfiguration
    - org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration
    - org.springframework.boot.security.autoconfigure.actuate.web.reactive.ReactiveManagementWebSecurityAutoConfiguration
    - org.springframework.boot.webflux.autoconfigure.ReactiveMultipartAutoConfiguration
    - org.springframework.boot.webflux.autoconfigure.WebSessionIdResolverAutoConfiguration
    - org.springframework.boot.webflux.autoconfigure.actuate.web.exchanges.WebFluxHttpExchangesAutoConfiguration

springdoc:
  # Left unset, these two are on as well, but warn of it at each start.
  api-docs.enabled: true
  swagger-ui.enabled: true
  # Relative, so that they hold behind any proxy.
  swagger-ui.config-url: ../v3/api-docs/swagger-config
  swagger-ui.url: ../v3/api-docs?relative
  swagger-ui.disable-swagger-default-url: true
  swagger-ui.layout: BaseLayout

management:
  endpoints.web.exposure.include: health, info, prometheus
  endpoint.health.show-details: when-authorized
  health.diskspace.enabled: false

logging.level:
  # At DEBUG dbus-java logs payloads.
  org.freedesktop.dbus: warn
  # It would print each malformed request, with a line for every header.
  reactor.netty.http.server.HttpServerOperations: error
  # It would advise a validator, for which there is no use.
  org.springframework.validation.beanvalidation.OptionalValidatorFactoryBean: warn

---
spring.config.activate.on-profile: demo
gattway:
  radio: simulated
  data-dir: ${XDG_STATE_HOME:${user.home}/.local/state}/gattway-demo
