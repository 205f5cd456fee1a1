package io.gattway.events;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Settings under {@code gattway.streams}.
 *
 * @param linger How long a device subscription outlives its last client.
 * @param heartbeat Time between heartbeats on a stream.
 * @param replayLog Memory for events that clients can resume from.
 * @param clientBuffer Memory for events that one client has not taken yet.
 * @param totalBuffer Memory for the unread events of all clients together; past it each may keep only an equal share.
 * @param maxStreams Most open streams and JSON-RPC subscriptions.
 * @param maxMessage Longest message or reply that is joined from packets.
 */
public record StreamSettings(
        @DefaultValue("10s") Duration linger,
        @DefaultValue("15s") Duration heartbeat,
        @DefaultValue("8MB") DataSize replayLog,
        @DefaultValue("1MB") DataSize clientBuffer,
        @DefaultValue("12MB") DataSize totalBuffer,
        @DefaultValue("2200") int maxStreams,
        @DefaultValue("64KB") DataSize maxMessage) {}
