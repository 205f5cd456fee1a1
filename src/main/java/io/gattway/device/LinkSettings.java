package io.gattway.device;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.links}.
 *
 * @param idleTimeout How long a link that nobody uses or holds stays open.
 * @param findTimeout How long a held device may go unheard before its link is shown as down.
 * @param connectTimeout How long a held device that an adapter knows may not answer before its link is shown as down.
 * @param connectTurn How long an attempt that the controller refused may have the adapter to itself.
 * @param discoveryTimeout How long to wait for a complete attribute table.
 * @param maxBackoff Longest wait before a held device that keeps failing is tried again.
 * @param maxPerAdapter Most links on one adapter; with 0 the gateway finds the controller's limit by itself.
 */
public record LinkSettings(
        @DefaultValue("30s") Duration idleTimeout,
        @DefaultValue("10s") Duration findTimeout,
        @DefaultValue("15s") Duration connectTimeout,
        @DefaultValue("4s") Duration connectTurn,
        @DefaultValue("30s") Duration discoveryTimeout,
        @DefaultValue("60s") Duration maxBackoff,
        @DefaultValue("0") int maxPerAdapter) {}
