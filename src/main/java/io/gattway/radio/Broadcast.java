package io.gattway.radio;

import static java.util.Objects.requireNonNullElse;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;

/** What a hosted peripheral advertises. It always fits the packets that every central can hear. */
public record Broadcast(Advertisement data, boolean connectable) {

    private static final int PACKET_BYTES = 31;

    /** Each field starts with its length and its type. */
    private static final int FIELD_HEADER = 2;

    /** A beacon needs none, but on an LE-only adapter Linux adds them after BlueZ has checked the size. */
    private static final int FLAGS_FIELD = FIELD_HEADER + 1;

    private static final int COMPANY_ID = 2;

    /** The name has the scan response to itself. */
    private static final int MAX_NAME_BYTES = PACKET_BYTES - FIELD_HEADER;

    public Broadcast {
        String name = requireNonNullElse(data.name(), "");
        if (name.chars().anyMatch(Character::isISOControl)) {
            throw GattException.invalid("The advertised name may not hold a control character.");
        }
        int nameBytes = Bytes.ofText(name).length();
        if (nameBytes > MAX_NAME_BYTES) {
            throw ErrorCode.VALUE_TOO_LONG
                    .because("The advertised name takes %d bytes in UTF-8, and the limit is %d."
                            .formatted(nameBytes, MAX_NAME_BYTES))
                    .with("limit", MAX_NAME_BYTES);
        }
        requireFit(data);
    }

    /** The failure of an adapter that has no room for a further advertisement. */
    public static GattException tooMany(String adapter, int limit) {
        return ErrorCode.LIMIT_REACHED
                .because(
                        "%s can send %d advertisements at once, and all are in use. Delete a peripheral, or add an adapter."
                                .formatted(adapter, limit))
                .with("limit", limit);
    }

    private static void requireFit(Advertisement data) {
        // UUIDs of one length share a field.
        int uuids = data.serviceUuids().stream()
                        .distinct()
                        .mapToInt(BleUuid::length)
                        .sum()
                + FIELD_HEADER
                        * (int) data.serviceUuids().stream()
                                .map(BleUuid::length)
                                .distinct()
                                .count();
        int manufacturers = data.manufacturerData().values().stream()
                .mapToInt(bytes -> FIELD_HEADER + COMPANY_ID + bytes.length())
                .sum();
        int services = data.serviceData().entrySet().stream()
                .mapToInt(entry -> FIELD_HEADER
                        + BleUuid.parse(entry.getKey()).length()
                        + entry.getValue().length())
                .sum();
        int total = FLAGS_FIELD + uuids + manufacturers + services;
        if (total > PACKET_BYTES) {
            throw ErrorCode.VALUE_TOO_LONG
                    .because(
                            "The advertisement takes %d bytes, and the limit is %d: %d for the flags, %d for serviceUuids, %d for manufacturerData and %d for serviceData."
                                    .formatted(total, PACKET_BYTES, FLAGS_FIELD, uuids, manufacturers, services))
                    .with("limit", PACKET_BYTES);
        }
    }
}
