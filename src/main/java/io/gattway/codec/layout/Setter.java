package io.gattway.codec.layout;

import static java.util.Objects.requireNonNull;

import io.gattway.codec.Subject;
import io.gattway.codec.expression.PacketScope;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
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
     * @param match what a value must be like to have the field
     * @param isAlone whether the profile gives that value no other field and no condition
     */
    record InValue(Selector characteristic, Match match, Field field, boolean isAlone) implements Setter {

        /** A text is always all of its value. */
        public boolean isNumber() {
            return field.content() instanceof Content.Scalar;
        }

        /** Whether the profile says that the value has other bits, which must stay as they are. */
        public boolean sharesValue() {
            return !isAlone
                    || (field.content() instanceof Content.Scalar scalar
                            && !requireNonNull(scalar.cell()).isWhole());
        }

        @Override
        public Bytes encode(JsonNode value) {
            return field.write(new PacketScope(Bytes.EMPTY), value);
        }

        /** The device's value with this field changed. */
        public Bytes within(Subject device, Bytes current, JsonNode value) {
            if (!match.holds(device, current)) {
                throw refusal("The device's value is not of the type that has %s.".formatted(field.name()));
            }
            Bytes changed = field.write(new PacketScope(current), value);
            if (changed.length() > current.length() && sharesValue()) {
                throw refusal("The device's value has %d bytes, and ends before %s does."
                        .formatted(current.length(), field.name()));
            }
            return changed;
        }

        private static GattException refusal(String cause) {
            return ErrorCode.OPERATION_NOT_SUPPORTED.because(cause + " Nothing was written.");
        }
    }
}
