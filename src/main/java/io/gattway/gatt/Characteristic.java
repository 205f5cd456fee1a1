package io.gattway.gatt;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** A characteristic instance. */
public record Characteristic(
        BleUuid uuid, int index, int handle, String path, Set<Property> properties, List<Descriptor> descriptors)
        implements Attribute.Valued {

    public boolean has(Property property) {
        return properties.contains(property);
    }

    /** Whether it notifies or indicates. */
    public boolean canNotify() {
        return has(Property.NOTIFY) || has(Property.INDICATE);
    }

    /** Refuses what the properties rule out, which BlueZ would send regardless. */
    public void require(String action, Property... anyOf) {
        if (Arrays.stream(anyOf).noneMatch(this::has)) {
            throw ErrorCode.OPERATION_NOT_SUPPORTED
                    .because("%s does not support %s. Its properties are %s."
                            .formatted(
                                    path,
                                    action,
                                    properties.stream().map(Text::of).toList()))
                    .with("properties", properties);
        }
    }

    public void requireSubscribable() {
        require("notifications or indications", Property.NOTIFY, Property.INDICATE);
    }
}
