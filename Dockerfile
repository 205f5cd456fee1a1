# The jar is the same on every architecture, so it is built on the builder's own.
FROM --platform=$BUILDPLATFORM maven:3-eclipse-temurin-17 AS build
WORKDIR /build
COPY pom.xml .
COPY .mvn .mvn
COPY openapi openapi
COPY src/main src/main
RUN mvn -B -ntp package -Dmaven.test.skip=true

FROM eclipse-temurin:17-jre
# The host's bus admits only user ids that the host knows, and every host knows 65534.
RUN install -d -o 65534 -g 65534 /data
COPY --from=build /build/target/gattway.jar /app/gattway.jar
COPY deploy/launch /app/launch
RUN /app/launch /app/gattway.jar /app --prepare
USER 65534:65534
WORKDIR /app
# Listening beyond the container's loopback takes tokens: see docs/deployment.md.
ENV SERVER_ADDRESS=0.0.0.0 SERVER_PORT=8080 GATTWAY_DATADIR=/data
VOLUME /data
EXPOSE 8080
HEALTHCHECK --start-period=60s CMD ["bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/$SERVER_PORT && printf 'GET /actuator/health HTTP/1.0\\r\\nHost: localhost\\r\\n\\r\\n' >&3 && head -n 1 <&3 | grep -q ' 200 '"]
ENTRYPOINT ["/app/launch", "/app/gattway.jar", "/app"]
