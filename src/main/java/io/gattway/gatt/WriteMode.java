package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;

/** The three ways to write, each with the property that allows it. */
@Schema(name = "WriteMode")
public enum WriteMode {
    /** The device acknowledges. Long values and offsets use prepared writes. */
    REQUEST(Property.WRITE),
    /** One packet, with no acknowledgement. */
    COMMAND(Property.WRITE_WITHOUT_RESPONSE),
    /** The device echoes each part, which is compared before it takes effect. */
    RELIABLE(Property.RELIABLE_WRITE);

    private final Property property;

    WriteMode(Property property) {
        this.property = property;
    }

    public Property property() {
        return property;
    }
}
