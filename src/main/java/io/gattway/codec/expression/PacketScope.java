package io.gattway.codec.expression;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;

/** All that an expression can see: a packet and the fields found so far. It also bounds the work on that packet. */
public final class PacketScope {

    public static final int MAX_STEPS = 20_000;

    private static final class Budget {
        int left = MAX_STEPS;
    }

    private final Bytes packet;
    private final Map<String, BigDecimal> fields;
    private final Budget budget;

    public PacketScope(Bytes packet) {
        this(packet, new HashMap<>(), new Budget());
    }

    private PacketScope(Bytes packet, Map<String, BigDecimal> fields, Budget budget) {
        this.packet = packet;
        this.fields = fields;
        this.budget = budget;
    }

    /** Other bytes, with the fields so far and the same budget. What is found there stays there. */
    public PacketScope over(Bytes other) {
        spend(fields.size());
        return new PacketScope(other, new HashMap<>(fields), budget);
    }

    /** The next state of a packet that is being made. */
    public PacketScope then(Bytes next) {
        return new PacketScope(next, fields, budget);
    }

    public Bytes packet() {
        return packet;
    }

    public void define(String name, BigDecimal value) {
        fields.put(name, value);
    }

    /** For a field of an inner layout, which hides an outer one of its name even if it is left out. */
    public void undefine(String name) {
        fields.remove(name);
    }

    BigDecimal field(String name) {
        BigDecimal value = fields.get(name);
        if (value == null) {
            throw new Undefined(Undefined.Reason.FIELD_ABSENT);
        }
        return value;
    }

    public void spend(int steps) {
        budget.left -= steps;
        if (budget.left < 0) {
            throw GattException.invalid("The profile takes more than %d steps for this packet.".formatted(MAX_STEPS));
        }
    }

    /** The index that an offset stands for. A negative one counts from the end. */
    public int indexOf(int offset) {
        int index = offset < 0 ? packet.length() + offset : offset;
        if (index < 0 || index > packet.length()) {
            throw new Undefined(Undefined.Reason.PAST_THE_END);
        }
        return index;
    }

    public Bytes bytesAt(int offset, int size) {
        int from = indexOf(offset);
        if (size < 0 || size > packet.length() - from) {
            throw new Undefined(size < 0 ? Undefined.Reason.NO_RESULT : Undefined.Reason.PAST_THE_END);
        }
        return packet.slice(from, from + size);
    }
}
