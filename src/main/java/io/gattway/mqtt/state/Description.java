package io.gattway.mqtt.state;

import io.gattway.codec.field.FieldInfo;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a published device is, as far as the gateway has learnt since it started.
 *
 * @param name chosen by the device, so untrusted
 * @param fields those that it has reported
 */
public record Description(
        @Nullable String alias,
        @Nullable String name,
        @Nullable String model,
        List<FieldInfo> fields,
        List<FieldInfo> writable) {}
