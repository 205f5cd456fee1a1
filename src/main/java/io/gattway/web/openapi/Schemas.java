package io.gattway.web.openapi;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.core.JsonProcessingException;
import io.gattway.device.Routine;
import io.gattway.events.Payload;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import io.swagger.v3.core.util.Yaml31;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.Discriminator;
import io.swagger.v3.oas.models.media.JsonSchema;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes the schemas of records, as {@code Json} prints them and {@link Schema} describes them. Swagger's own resolver
 * knows neither that dialect nor {@link Nullable}, which tells a field that may be null or absent.
 *
 * <p>A type whose annotation has a name becomes a component. Its examples are written in YAML.
 */
final class Schemas {

    private static final Map<Class<?>, String> SCALARS = Map.ofEntries(
            Map.entry(String.class, "string"),
            Map.entry(BleUuid.class, "string"),
            Map.entry(AttributePath.class, "string"),
            Map.entry(boolean.class, "boolean"),
            Map.entry(Boolean.class, "boolean"),
            Map.entry(int.class, "integer"),
            Map.entry(Integer.class, "integer"),
            Map.entry(long.class, "integer"),
            Map.entry(Long.class, "integer"),
            Map.entry(Number.class, "number"),
            Map.entry(Double.class, "number"));

    private static final String REFERENCE = Components.COMPONENTS_SCHEMAS_REF;
    private static final String EVENT = "Event";

    private final Components components;

    Schemas(Components components) {
        this.components = components;
    }

    JsonSchema of(Type type) {
        if (!(type instanceof ParameterizedType generic)) {
            return ofClass((Class<?>) type);
        }
        Type[] arguments = generic.getActualTypeArguments();
        if (generic.getRawType() != Map.class) {
            return arrayOf(arguments[0]);
        }
        JsonSchema map = typed("object");
        map.setAdditionalProperties(arguments[1] == Object.class ? null : of(arguments[1]));
        return map;
    }

    JsonSchema arrayOf(Type item) {
        JsonSchema array = typed("array");
        array.setItems(of(item));
        return array;
    }

    private JsonSchema ofClass(Class<?> type) {
        if (SCALARS.containsKey(type)) {
            return typed(SCALARS.get(type));
        }
        if (type == Instant.class) {
            return text(schema -> schema.setFormat("date-time"));
        }
        if (type == Bytes.class) {
            return component(
                    "Hex",
                    () -> text(schema ->
                            schema.description("Bytes as lower-case hex.").pattern("^([0-9a-f]{2})*$")));
        }
        if (type == DeviceAddress.class) {
            return component("Address", () -> text(schema -> schema.setPattern("^([0-9A-F]{2}:){5}[0-9A-F]{2}$")));
        }
        if (type == Duration.class) {
            return component(
                    "Duration",
                    () -> text(
                            schema -> schema.setDescription(
                                    "Such as `500ms`, `3s`, `2m` or `1h`. It may be 1h at most, unless its field says otherwise.")));
        }
        Schema given = type.getAnnotation(Schema.class);
        if (type == Routine.class) {
            JsonSchema steps = typed("array");
            steps.setItems(referenceTo("Step"));
            return steps;
        }
        return given == null || given.name().isEmpty()
                ? describe(structureOf(type, given), given)
                : component(given.name(), () -> describe(structureOf(type, given), given));
    }

    private JsonSchema structureOf(Class<?> type, @Nullable Schema given) {
        if (type == Object.class || (given != null && given.types().length > 0)) {
            return new JsonSchema();
        }
        if (type.isEnum()) {
            return text(schema -> Arrays.stream(type.getEnumConstants())
                    .forEach(constant -> schema.addEnumItemObject(Text.of((Enum<?>) constant))));
        }
        if (type == Payload.class) {
            return anyEvent();
        }
        if (given != null && given.oneOf().length > 0) {
            return oneOf(Arrays.stream(given.oneOf()).map(this::of));
        }
        if (!type.isRecord()) {
            throw new IllegalArgumentException("There is no schema for " + type.getName());
        }
        JsonSchema object = Payload.class.isAssignableFrom(type) ? envelopeOf(type) : typed("object");
        addFields(object, type);
        return object;
    }

    private JsonSchema anyEvent() {
        List<Class<?>> kinds = Arrays.stream(Payload.class.getPermittedSubclasses())
                .sorted(Comparator.comparing(Schemas::eventTypeOf))
                .toList();
        var discriminator = new Discriminator().propertyName("type");
        kinds.forEach(kind -> discriminator.mapping(eventTypeOf(kind), of(kind).get$ref()));
        JsonSchema event = oneOf(kinds.stream().map(this::of));
        event.setDiscriminator(discriminator);
        return event;
    }

    private JsonSchema envelopeOf(Class<?> payload) {
        JsonSchema event = typed("object");
        event.addProperty("id", of(String.class))
                .addProperty("type", text(schema -> schema.setConst(eventTypeOf(payload))))
                .addProperty("at", of(Instant.class))
                .addProperty(
                        "gateway",
                        text(schema -> schema.setDescription(
                                "In a fleet, on /events and /advertisements, the gateway that it comes from.")));
        List.of("id", "type", "at").forEach(event::addRequiredItem);
        return event;
    }

    /** That of ServicesChangedEvent is services-changed. */
    private static String eventTypeOf(Class<?> payload) {
        String name = payload.getAnnotation(Schema.class).name();
        return name.substring(0, name.length() - EVENT.length())
                .replaceAll("(?<=.)(?=[A-Z])", "-")
                .toLowerCase(Locale.ROOT);
    }

    private void addFields(JsonSchema object, Class<?> record) {
        JsonInclude inclusion = record.getNestHost().getAnnotation(JsonInclude.class);
        boolean omitsAllNulls = inclusion != null || record.isAnnotationPresent(JsonInclude.class);
        for (RecordComponent field : record.getRecordComponents()) {
            if (field.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                addFields(object, field.getType());
                continue;
            }
            Schema given = field.getAccessor().getAnnotation(Schema.class);
            boolean isNullable = field.getAnnotatedType().isAnnotationPresent(Nullable.class);
            boolean omitsNulls = omitsAllNulls || field.getAccessor().isAnnotationPresent(JsonInclude.class);
            JsonSchema schema = ofField(field, given);
            boolean takesNull = (isNullable && !omitsNulls) || (given != null && given.nullable());
            object.addProperty(field.getName(), describe(takesNull ? orNull(schema) : schema, given));
            if (!isNullable || !omitsNulls) {
                object.addRequiredItem(field.getName());
            }
        }
    }

    private JsonSchema ofField(RecordComponent field, @Nullable Schema given) {
        if (given != null && given.implementation() != Void.class) {
            return field.getType() == List.class ? arrayOf(given.implementation()) : of(given.implementation());
        }
        JsonSchema schema = of(field.getGenericType());
        ArraySchema array = field.getAccessor().getAnnotation(ArraySchema.class);
        if (array != null) {
            schema.setMinItems(array.minItems() == Integer.MAX_VALUE ? null : array.minItems());
            schema.setMaxItems(array.maxItems() == Integer.MIN_VALUE ? null : array.maxItems());
        }
        return schema;
    }

    private static JsonSchema describe(JsonSchema schema, @Nullable Schema given) {
        if (given == null) {
            return schema;
        }
        if (!given.description().isEmpty()) {
            schema.setDescription(given.description());
        }
        if (!given.minimum().isEmpty()) {
            schema.setMinimum(new BigDecimal(given.minimum()));
        }
        if (!given.maximum().isEmpty()) {
            schema.setMaximum(new BigDecimal(given.maximum()));
        }
        if (given.additionalProperties() == Schema.AdditionalPropertiesValue.FALSE) {
            schema.setAdditionalProperties(false);
        }
        Arrays.stream(given.types()).forEach(schema::addType);
        Arrays.stream(given.examples()).forEach(example -> schema.addExample(parse(example)));
        return schema;
    }

    /** As a tree, since a map would lose its nulls. */
    private static Object parse(String example) {
        try {
            return Yaml31.mapper().readTree(example);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException("An example is not YAML: " + example, e);
        }
    }

    private JsonSchema component(String name, Supplier<JsonSchema> definition) {
        if (components.getSchemas() == null || !components.getSchemas().containsKey(name)) {
            components.addSchemas(name, definition.get());
        }
        return referenceTo(name);
    }

    private static JsonSchema referenceTo(String name) {
        var reference = new JsonSchema();
        reference.set$ref(REFERENCE + name);
        return reference;
    }

    private static JsonSchema orNull(JsonSchema schema) {
        if (schema.get$ref() != null) {
            return oneOf(Stream.of(schema, typed("null")));
        }
        schema.addType("null");
        return schema;
    }

    private static JsonSchema oneOf(Stream<JsonSchema> choices) {
        var schema = new JsonSchema();
        choices.forEach(schema::addOneOfItem);
        return schema;
    }

    private static JsonSchema text(Consumer<JsonSchema> details) {
        JsonSchema schema = typed("string");
        details.accept(schema);
        return schema;
    }

    private static JsonSchema typed(String type) {
        var schema = new JsonSchema();
        schema.addType(type);
        return schema;
    }
}
