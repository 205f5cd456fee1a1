package io.gattway.calls;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gattway.device.LinkRequest;
import io.gattway.device.Routine;
import io.gattway.device.Steps;
import io.gattway.device.Watch;
import io.gattway.gatt.WriteMode;
import io.swagger.v3.oas.annotations.media.ArraySchema;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.media.Schema.AdditionalPropertiesValue;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields that calls take, for the API's description and to refuse all others. No instance is made: calls read
 * their {@link Arguments}, which names the cause of each fault.
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
final class RequestBodies {

    static final String FORMATS =
            "`uint8` to `uint64`, `int8` to `int64`, `float32` or `float64`, each with `le` (the default) or `be` after it; `sfloat`; `medfloat32`; `utf8`; or `json`.";

    private RequestBodies() {}

    record Empty() {}

    @Schema(
            name = "ValueToWrite",
            description = "Exactly one of `hex`, `base64`, `text` and `value`.",
            additionalProperties = AdditionalPropertiesValue.FALSE,
            examples = {"{hex: '01ff'}", "{text: 'on'}", "{value: 500, format: uint16le}"})
    record Value(
            @Schema(description = "In any case, with or without 0x, spaces, colons or dashes.") @Nullable
            String hex,

            @Nullable String base64,

            @Schema(description = "Sent as UTF-8.") @Nullable
            String text,

            @Schema(
                    description =
                            "A number, text or object to encode: by `format`, or else by the attribute's profile or Presentation Format.")
            @Nullable
            Object value,

            @Schema(description = FORMATS) @Nullable String format) {}

    @Schema(
            name = "Until",
            description =
                    "What ends the reply; exactly one of the fields. By default, its first packet, or the frame that this starts.",
            additionalProperties = AdditionalPropertiesValue.FALSE)
    record Until(
            @Schema(description = "1 to 16 bytes in hex. The reply includes it.") @Nullable
            String delimiter,

            @Schema(minimum = "1") @Nullable Integer length,
            @Nullable Duration quiet,

            @Schema(description = "`true` for a whole frame, as the characteristic's profile describes it.") @Nullable
            Boolean frame) {}

    @Schema(
            name = "Exchange",
            description = "A value to write, and how to collect the reply.",
            additionalProperties = AdditionalPropertiesValue.FALSE,
            examples = "{text: \"PING\\n\", replyFrom: 6e400003-b5a3-f393-e0a9-e50e24dcca9e, until: {delimiter: '0a'}}")
    record Exchange(
            @JsonUnwrapped Value toWrite,

            @Schema(
                    description =
                            "Where the reply arrives: a characteristic segment in the same service, or a path. By default, the characteristic written.")
            @Nullable
            String replyFrom,

            @Nullable Until until) {}

    @Schema(
            name = "Step",
            description = "A step takes the options and fields of the call of the same name, except `latest`.",
            additionalProperties = AdditionalPropertiesValue.FALSE)
    record BatchStep(
            Steps.Op op,

            @Schema(
                    description =
                            "A full path on this device, or the part after the device. `read`, `write` and `exchange` need it.")
            @Nullable
            String path,

            @JsonUnwrapped Exchange exchange,
            @Nullable WriteMode mode,

            @Schema(
                    types = {"string", "integer"},
                    description = "`auto` or 1 to 512.")
            @Nullable
            Object chunk,

            @Nullable Duration pace,
            @Nullable Integer offset,

            @Schema(description = "8760h at most.") @Nullable
            Duration maxAge,

            @Nullable Duration duration,
            @Nullable Boolean force,
            @Nullable String field,
            @Nullable String name,
            @Nullable Object arguments) {}

    @Schema(additionalProperties = AdditionalPropertiesValue.FALSE, examples = "{field: brightness, value: 50}")
    record FieldToSet(
            String field,
            @Nullable Object value,

            @Schema(description = "In place of `value`: the value as plain text, such as `42`, `on` or `eco`.")
            @Nullable
            String text) {}

    @Schema(
            additionalProperties = AdditionalPropertiesValue.FALSE,
            examples = "{name: dim, arguments: {brightness: 50}}")
    record CommandToSend(
            String name,

            @Schema(description = "An object with each argument. A lone one may stand bare.") @Nullable
            Object arguments) {}

    @Schema(name = "Batch", additionalProperties = AdditionalPropertiesValue.FALSE, examples = """
                    steps:
                      - {op: write, path: characteristics/fff2, hex: '40'}
                      - {op: delay, duration: 100ms}
                      - {op: read, path: characteristics/fff2}
                    """)
    record Batch(@ArraySchema(minItems = 1) List<BatchStep> steps) {}

    @Schema(additionalProperties = AdditionalPropertiesValue.FALSE, examples = "{powered: true}")
    record Power(boolean powered) {}

    @Schema(
            name = "DeviceSettings",
            description = "A field that is absent stays as it is, and one that is null is cleared.",
            additionalProperties = AdditionalPropertiesValue.FALSE,
            examples =
                    "{alias: lamp, keepConnected: true, watch: [characteristics/fff1, {path: characteristics/fff2, every: 1m}]}")
    record Settings(
            @Schema(
                    nullable = true,
                    description =
                            "1 to 64 letters, digits, dots, dashes and underscores, unlike an address and unique in any letter case.")
            @Nullable
            String alias,

            @Schema(nullable = true) @Nullable Boolean keepConnected,

            @Schema(nullable = true, description = "The name or address of the only adapter to use.") @Nullable
            String adapter,

            @Schema(nullable = true) @ArraySchema(maxItems = 64) @Nullable
            List<PathOrWatch> watch,

            @Schema(nullable = true, description = "Steps that run first on each new link, in place of the profile's.")
            @ArraySchema(maxItems = Routine.MAX_STEPS)
            @Nullable
            List<BatchStep> setup,

            @Schema(nullable = true, description = "What each new link is asked to be like.") @Nullable
            LinkRequest connection,

            @Schema(nullable = true, description = "Runs the setup and watches of the device's profile.") @Nullable
            Boolean useProfile,

            @Schema(nullable = true, description = "`true` sends the device to MQTT, and `false` keeps it from there.")
            @Nullable
            Boolean publish,

            @Schema(
                    nullable = true,
                    description =
                            "The key of its encrypted broadcasts: 16 or 12 bytes in hex. It is never shown again.")
            @Nullable
            String key) {}

    @Schema(oneOf = {WatchedPath.class, Watch.class})
    record PathOrWatch() {}

    @Schema(types = "string", description = "A path, to stay subscribed to.")
    record WatchedPath() {}

    @Schema(
            description = "A passkey answers the prompt that would ask for one, or compare one.",
            additionalProperties = AdditionalPropertiesValue.FALSE,
            examples = "{passkey: '123456'}")
    record Pair(
            @Schema(
                    types = {"string", "integer"},
                    description = "Up to six digits.")
            @Nullable
            Object passkey) {}

    @Schema(additionalProperties = AdditionalPropertiesValue.FALSE, examples = "{accept: true, passkey: '123456'}")
    record PromptAnswer(boolean accept, @JsonUnwrapped Pair passkey) {}

    record HostedAnswer(
            String request,
            @JsonUnwrapped Value value,
            @Nullable Integer attCode) {}

    @Schema(
            name = "DeviceFile",
            description = "As the simulator reads and `snapshot` writes. docs/simulator.md has every key.",
            examples = """
                    advertisement: {name: lamp}
                    services:
                      - uuid: fff0
                        characteristics:
                          - uuid: fff1
                            properties: [read, write, notify]
                            hex: '01'
                            descriptors: [{uuid: '2901', text: Power}]
                    """)
    record File(
            @Nullable Map<String, Object> advertisement,
            @Nullable List<Map<String, Object>> services,
            @Nullable String adapter,
            @Nullable Boolean acceptPairing) {}

    /** The names of a record's fields in JSON. */
    static Set<String> fieldsOf(Class<?> body) {
        return Arrays.stream(body.getRecordComponents())
                .flatMap(field -> field.getAccessor().isAnnotationPresent(JsonUnwrapped.class)
                        ? fieldsOf(field.getType()).stream()
                        : Stream.of(field.getName()))
                .collect(Collectors.toUnmodifiableSet());
    }
}
