package io.gattway.codec.layout;

import static java.util.Objects.requireNonNull;

import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Selector;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.JsonNodeFactory;

/** How a writable field is set by its name. */
public sealed interface Setter {

    Field field();

    /** The bytes that set it, if nothing else has to be kept. Fails if the field cannot take the value. */
    Bytes encode(JsonNode value);

    /** The field is the one argument of a command. */
    record ByCommand(Command command) implements Setter {

        @Override
        public Field field() {
            return command.arguments().get(0);
        }

        @Override
        public Bytes encode(JsonNode value) {
            return command.encode(JsonNodeFactory.instance.objectNode().set(field().name(), value));
        }
    }

    /**
     * The field is in a characteristic's value.
     *
     * @param isAlone whether the profile gives that value no other field
     */
    record InValue(Selector characteristic, Field field, boolean isAlone) implements Setter {

        /** Whether the value has other bits, which must be read first so that they stay as they are. */
        public boolean needsCurrent() {
            return !isAlone
                    || (field.content() instanceof Content.Scalar scalar
                            && !requireNonNull(scalar.cell()).isWhole());
        }

        @Override
        public Bytes encode(JsonNode value) {
            return field.write(new PacketScope(Bytes.EMPTY), value);
        }

        public Bytes within(Bytes current, JsonNode value) {
            Bytes changed = field.write(new PacketScope(current), value);
            if (changed.length() > current.length()) {
                throw ErrorCode.OPERATION_NOT_SUPPORTED.because(
                        "The device's value has %d bytes, and ends before %s does. Nothing was written."
                                .formatted(current.length(), field.name()));
            }
            return changed;
        }
    }
}
