package io.gattway.device;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Property;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an {@link AttributeView} has for each kind of attribute, for the API's description. It is not offered to users. */
public final class AttributeSchemas {

    private AttributeSchemas() {}

    @Schema(name = "Descriptor")
    public record OfDescriptor(
            @Schema(description = "Short on the Bluetooth base, otherwise dashed.")
            BleUuid uuid,

            @Schema(description = "The rank from 0, in handle order, among siblings with this UUID.")
            int index,

            @Schema(description = "The ATT handle of the declaration.")
            int handle,

            @Schema(description = "The canonical path.") String path,

            @Schema(description = "From a profile, or the assigned one.") @Nullable
            String name) {}

    @Schema(name = "Characteristic")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record OfCharacteristic(
            @JsonUnwrapped OfDescriptor identity,
            List<Property> properties,
            List<OfDescriptor> descriptors,

            @Schema(description = "The units that its profile gives, by field. It is absent without a profile.")
            @Nullable
            Map<String, String> units) {}

    @Schema(name = "Service")
    public record OfService(
            @JsonUnwrapped OfDescriptor identity,
            boolean primary,

            @Schema(description = "The paths of the services that it includes.")
            List<String> includes,

            List<OfCharacteristic> characteristics) {}
}
