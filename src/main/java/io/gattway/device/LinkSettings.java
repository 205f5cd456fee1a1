package io.gattway.device;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.links}.
 *
 * @param idleTimeout how long a link that nobody uses or holds stays open
 * @param findTimeout how long to scan for a device that no adapter knows
 * @param connectTimeout how long to wait for a known device to answer
 * @param connectTurn how long one attempt may keep the adapter while others wait
 * @param discoveryTimeout how long to wait for a complete attribute table
 * @param maxBackoff the longest wait between attempts to bring back a held link
 * @param maxPerAdapter the most links on one adapter; 0 leaves it to the controller
 */
public record LinkSettings(
        @DefaultValue("30s") Duration idleTimeout,
        @DefaultValue("10s") Duration findTimeout,
        @DefaultValue("15s") Duration connectTimeout,
        @DefaultValue("4s") Duration connectTurn,
        @DefaultValue("30s") Duration discoveryTimeout,
        @DefaultValue("60s") Duration maxBackoff,
        @DefaultValue("0") int maxPerAdapter) {}
