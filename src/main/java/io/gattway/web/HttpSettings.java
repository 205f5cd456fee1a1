package io.gattway.web;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Settings under {@code gattway.http}.
 *
 * @param maxBody the largest request body or WebSocket message
 * @param bodyMemory the memory for the bodies of all calls in flight
 * @param maxConnections the most TCP connections
 * @param maxSockets the most JSON-RPC sockets
 * @param clientTimeout how long a client may send or answer nothing before it is taken for dead
 * @param maxBatchSteps the most steps in a batch, and requests in a JSON-RPC array
 * @param maxSocketCalls the most calls in flight on one JSON-RPC socket
 * @param maxSocketSubscriptions the most subscriptions on one JSON-RPC socket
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
