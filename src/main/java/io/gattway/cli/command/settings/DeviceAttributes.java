package io.gattway.cli.command.settings;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Target;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Selector;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** What the paths of watches mean on one device. While its table cannot be had, only their spelling is known. */
final class DeviceAttributes {

    private final Function<AttributePath, JsonNode> ask;
    private final Consumer<Failure> onAway;
    private boolean away;

    /**
     * @param ask has the gateway describe an attribute
     * @param onAway hears, once, why the table cannot be had
     */
    DeviceAttributes(Function<AttributePath, JsonNode> ask, Consumer<Failure> onAway) {
        this.ask = ask;
        this.onAway = onAway;
    }

    /** Fails if the attribute is missing or ambiguous, or if it has none of the properties. Empty asks for none. */
    void require(AttributePath path, List<String> anyOf) {
        Optional<JsonNode> properties = describe(path).map(attribute -> attribute.get("properties"));
        if (!anyOf.isEmpty()
                && properties.isPresent()
                && properties.get().valueStream().map(JsonNode::asString).noneMatch(anyOf::contains)) {
            throw Failure.of(
                    ExitCode.REFUSED,
                    Text.of(ErrorCode.OPERATION_NOT_SUPPORTED),
                    "%s lacks the property %s. A watch reads with --every, and subscribes without it. --force stores it anyway."
                            .formatted(Target.shorten(path), String.join(" or ", anyOf)));
        }
    }

    /** The device is asked only about two spellings that have the same UUIDs. */
    boolean areSame(AttributePath one, AttributePath other) {
        if (one.equals(other)) {
            return true;
        }
        if (!haveSameUuid(one.characteristic(), other.characteristic())
                || !haveSameUuid(one.descriptor(), other.descriptor())) {
            return false;
        }
        Optional<String> canonical = canonical(one);
        return canonical.isPresent() && canonical.equals(canonical(other));
    }

    private static boolean haveSameUuid(@Nullable Selector one, @Nullable Selector other) {
        return one == null ? other == null : other != null && one.uuid().equals(other.uuid());
    }

    private Optional<String> canonical(AttributePath path) {
        try {
            return describe(path).map(attribute -> JsonTrees.text(attribute, "path"));
        } catch (Failure failure) {
            if (isAboutPath(failure)) {
                return Optional.empty();
            }
            throw failure;
        }
    }

    private Optional<JsonNode> describe(AttributePath path) {
        try {
            return away ? Optional.empty() : Optional.of(ask.apply(path));
        } catch (Failure failure) {
            if (isAboutPath(failure)
                    || failure.exit() == ExitCode.NO_GATEWAY
                    || failure.is(ErrorCode.FORBIDDEN)
                    || failure.is(ErrorCode.INVALID_REQUEST)) {
                throw failure;
            }
            away = true;
            onAway.accept(failure);
            return Optional.empty();
        }
    }

    private static boolean isAboutPath(Failure failure) {
        return failure.is(ErrorCode.ATTRIBUTE_NOT_FOUND) || failure.is(ErrorCode.AMBIGUOUS_ATTRIBUTE);
    }
}
