package io.gattway.device.operation;

import java.time.Duration;

/**
 * What bounds the reply of an exchange.
 *
 * @param grace how long an exchange that has failed keeps the device, to swallow a late reply
 */
public record ReplyLimits(long maxLength, Duration grace) {}
