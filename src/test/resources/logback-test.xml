<configuration>
  <appender name="console" class="ch.qos.logback.core.ConsoleAppender">
    <encoder><pattern>%level %logger{0}: %msg%n%ex{12}</pattern></encoder>
  </appender>
  <root level="error"><appender-ref ref="console"/></root>
</configuration>
