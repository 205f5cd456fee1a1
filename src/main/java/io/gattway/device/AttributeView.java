package io.gattway.device;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.codec.Codec;
import io.gattway.codec.Subject;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Property;
import io.gattway.gatt.Service;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** An attribute as clients see it, with its name. What its kind does not have is absent. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record AttributeView(
        BleUuid uuid,
        int index,
        int handle,
        String path,
        @JsonInclude(JsonInclude.Include.ALWAYS) @Nullable String name,
        @Nullable Boolean primary,
        @Nullable List<String> includes,
        @Nullable List<AttributeView> characteristics,
        @Nullable Set<Property> properties,
        @Nullable Map<String, String> units,
        @Nullable List<AttributeView> descriptors) {

    /** A device's whole table. */
    @Schema(name = "Table")
    public record Table(
            @Schema(description = "A fingerprint of the table, for the header Gatt-Layout.")
            String layout,

            @Schema(description = "In handle order.", implementation = AttributeSchemas.OfService.class)
            List<AttributeView> services) {}

    static AttributeView of(Attribute attribute, Subject device, Codec codec) {
        Function<List<? extends Attribute>, List<AttributeView>> views = children ->
                children.stream().map(child -> of(child, device, codec)).toList();
        Service service = attribute instanceof Service found ? found : null;
        Characteristic characteristic = attribute instanceof Characteristic found ? found : null;
        return new AttributeView(
                attribute.uuid(),
                attribute.index(),
                attribute.handle(),
                attribute.path(),
                codec.nameOf(device, attribute),
                service == null ? null : service.primary(),
                service == null ? null : service.includes(),
                service == null ? null : views.apply(service.characteristics()),
                characteristic == null ? null : characteristic.properties(),
                codec.hasProfileFor(device, attribute) ? codec.unitsOf(device, attribute) : null,
                characteristic == null ? null : views.apply(characteristic.descriptors()));
    }
}
