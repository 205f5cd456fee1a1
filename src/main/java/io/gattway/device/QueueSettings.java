package io.gattway.device;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.queue}.
 *
 * @param capacity Most calls that may wait for one device.
 * @param attempts How often a read or a subscription is tried on transient faults.
 * @param lateReplyGrace How long an exchange that has timed out keeps the device, to swallow a late reply.
 */
public record QueueSettings(
        @DefaultValue("256") int capacity,
        @DefaultValue("3") int attempts,
        @DefaultValue("3s") Duration lateReplyGrace) {}
