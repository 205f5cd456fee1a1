package io.gattway.device;

import static java.time.Duration.ofSeconds;

import java.time.Duration;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.control}.
 *
 * @param enabled Whether the gateway reads a link's signal, changes its parameters and opens L2CAP channels, where it may.
 * @param boost Whether a link gets a short interval during a first discovery, a large write and a firmware update.
 * @param rssiInterval How often the signal of each link is read.
 * @param maxChannels Most L2CAP channels at once, with those that wait for a central.
 */
public record ControlSettings(
        @DefaultValue("true") boolean enabled,
        @DefaultValue("true") boolean boost,
        @DefaultValue("5s") Duration rssiInterval,
        @DefaultValue("32") int maxChannels) {

    /** For a program that was written before there was link control. */
    static final ControlSettings OFF = new ControlSettings(false, false, ofSeconds(5), 0);
}
