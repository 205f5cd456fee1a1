package io.gattway.memory;

import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Settings under {@code gattway.memory}.
 *
 * @param calls Memory for all requests, calls, open streams and unsent replies.
 * @param stored Memory for devices' settings and hosted peripherals.
 */
public record MemorySettings(
        @DefaultValue("40MB") DataSize calls,
        @DefaultValue("12MB") DataSize stored) {}
