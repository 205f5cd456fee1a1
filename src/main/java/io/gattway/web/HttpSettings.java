package io.gattway.web;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Settings under {@code gattway.http}.
 *
 * @param maxBody Largest request body or WebSocket message.
 * @param bodyMemory Memory for the bodies of all calls in flight.
 * @param maxConnections Most TCP connections.
 * @param maxSockets Most JSON-RPC sockets.
 * @param clientTimeout How long a client may send or answer nothing before it is taken for dead.
 * @param maxBatchSteps Most steps in a batch, and requests in a JSON-RPC array.
 * @param maxSocketCalls Most calls in flight on one JSON-RPC socket.
 * @param maxSocketSubscriptions Most subscriptions on one JSON-RPC socket.
 */
public record HttpSettings(
        @DefaultValue("4MB") DataSize maxBody,
        @DefaultValue("8MB") DataSize bodyMemory,
        @DefaultValue("2600") int maxConnections,
        @DefaultValue("256") int maxSockets,
        @DefaultValue("60s") Duration clientTimeout,
        @DefaultValue("256") int maxBatchSteps,
        @DefaultValue("1024") int maxSocketCalls,
        @DefaultValue("1024") int maxSocketSubscriptions) {}
