package io.gattway.device;

import static java.time.Duration.ofMillis;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.GattException;
import io.gattway.json.Arguments;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

@Schema(
        name = "Watch",
        description = "What is followed with no client present: an attribute by `path`, or `steps` on a schedule.",
        additionalProperties = Schema.AdditionalPropertiesValue.FALSE)
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Watch(
        @Schema(description = "The part after the device. A full path is taken too.") @Nullable
        AttributePath path,

        @Schema(
                description =
                        "The time between runs, from 100ms to 8760h. Without it the characteristic stays subscribed.")
        @Nullable
        Duration every,

        @Schema(
                description =
                        "A batch of up to 64 steps, which needs `every`. Only the scope `admin` sees more of a step than `op` and `path`.")
        @Nullable
        Routine steps,

        @Schema(description = "With `path`: sends it though the properties rule it out.") @Nullable
        Boolean force) {
    private static final Duration MIN_INTERVAL = ofMillis(100);
    private static final Set<String> FIELDS = Set.of("path", "every", "steps", "force");

    public Watch {
        force = Objects.requireNonNullElse(force, false) ? force : null;
        if ((path == null) == (steps == null)) {
            throw GattException.invalid("Give exactly one of path and steps.");
        }
        if (path != null && (path.characteristic() == null || (every == null && path.descriptor() != null))) {
            throw GattException.invalid(path + " is not a characteristic.");
        }
        if (steps != null && every == null) {
            throw GattException.invalid("steps need every, the time between two runs.");
        }
        if (steps != null && force != null) {
            throw GattException.invalid("Give force in each step that needs it.");
        }
        if (every != null && every.compareTo(MIN_INTERVAL) < 0) {
            throw GattException.invalid("every must be at least 100ms.");
        }
    }

    public Watch(AttributePath path, @Nullable Duration every) {
        this(path, every, null, null);
    }

    public static Watch ofSteps(Duration every, Routine steps) {
        return new Watch(null, every, steps, null);
    }

    /** Reads a path, or an object with these fields. {@code local} is as for {@link Routine#parse(JsonNode, UnaryOperator)}. */
    public static Watch parse(JsonNode item, UnaryOperator<String> local) {
        Arguments fields = item.isString()
                ? Arguments.NONE.with("path", item.asString())
                : Arguments.ofJson(item, "An item").only(FIELDS);
        return new Watch(
                fields.text("path", path -> AttributePath.parse(local.apply(path)))
                        .orElse(null),
                fields.duration("every", Arguments.YEAR).orElse(null),
                fields.node("steps").map(steps -> Routine.parse(steps, local)).orElse(null),
                Steps.force(fields));
    }

    Watch revealed() {
        return steps == null ? this : new Watch(path, every, steps.revealed(), force);
    }
}
