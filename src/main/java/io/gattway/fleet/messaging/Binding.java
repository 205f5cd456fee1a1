package io.gattway.fleet.messaging;

import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.module.SimpleModule;

/** Reads the gateway's values back from the JSON in which the API prints them. */
final class Binding {

    static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
            .disable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
            .addModule(new SimpleModule()
                    .addDeserializer(Bytes.class, fromText(Bytes::parseHex))
                    .addDeserializer(BleUuid.class, fromText(BleUuid::parse))
                    .addDeserializer(DeviceAddress.class, fromText(DeviceAddress::parse))
                    .addDeserializer(Instant.class, fromText(Instant::parse))
                    .addDeserializer(Duration.class, fromText(Text::parseDuration))
                    .setDeserializerModifier(new Constants()))
            .build();

    private Binding() {}

    private static final class Constants extends ValueDeserializerModifier {

        @Override
        public ValueDeserializer<?> modifyEnumDeserializer(
                DeserializationConfig config,
                JavaType type,
                BeanDescription.Supplier bean,
                ValueDeserializer<?> stock) {
            Map<String, Object> byName = Arrays.stream(type.getRawClass().getEnumConstants())
                    .collect(Collectors.toMap(constant -> Text.of((Enum<?>) constant), constant -> constant));
            return fromText(name -> Optional.ofNullable(byName.get(name))
                    .orElseThrow(() -> GattException.invalid(Text.quote(name) + " is not known to this release.")));
        }
    }

    private static <T> ValueDeserializer<T> fromText(Function<String, T> parser) {
        return new ValueDeserializer<>() {
            @Override
            public T deserialize(JsonParser in, DeserializationContext context) {
                return parser.apply(in.getString());
            }
        };
    }
}
