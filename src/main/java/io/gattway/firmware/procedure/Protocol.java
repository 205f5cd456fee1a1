package io.gattway.firmware.procedure;

import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The ways in which a device takes firmware, known by its characteristics. */
public enum Protocol {
    SMP("MCUmgr SMP", "an MCUboot image"),
    NORDIC_DFU("Nordic Secure DFU", "a Nordic DFU zip");

    public static final BleUuid SMP_CHARACTERISTIC = BleUuid.parse("da2e7828-fbce-4e01-ae9e-261174997c48");
    public static final BleUuid DFU_SERVICE = BleUuid.of(0xfe59);
    public static final BleUuid DFU_CONTROL = nordic(1);
    public static final BleUuid DFU_PACKET = nordic(2);
    public static final BleUuid BUTTONLESS = nordic(3);
    public static final BleUuid BUTTONLESS_WITH_BOND = nordic(4);

    private static final BleUuid LEGACY_CONTROL = BleUuid.parse("00001531-1212-efde-1523-785feabcd123");

    private final String title;
    private final String file;

    Protocol(String title, String file) {
        this.title = title;
        this.file = file;
    }

    public static Optional<Protocol> of(AttributeTable table) {
        return Arrays.stream(values()).filter(protocol -> protocol.isIn(table)).findFirst();
    }

    /** Fails, and says what the device has instead, unless it has this protocol. */
    public void requireIn(AttributeTable table) {
        if (!isIn(table)) {
            throw of(table)
                    .map(other -> ErrorCode.OPERATION_NOT_SUPPORTED.because(
                            "The file is %s, for %s. The device has %s, and takes %s."
                                    .formatted(file, title, other.title, other.file)))
                    .orElseGet(() -> noneIn(table));
        }
    }

    public static GattException noneIn(AttributeTable table) {
        return ErrorCode.OPERATION_NOT_SUPPORTED.because(
                has(table, LEGACY_CONTROL)
                        ? "The device has Nordic's Legacy DFU (nRF5 SDK 11 or older), which is not supported. Only Secure DFU and MCUmgr SMP are."
                        : "The device has neither MCUmgr SMP nor Nordic Secure DFU. Some show them only after a button has been pressed.");
    }

    /** Firmware must never go to the wrong one of two, so it fails if the UUID is repeated. */
    public static Optional<Characteristic> find(AttributeTable table, BleUuid uuid) {
        List<Characteristic> found = table.characteristics().stream()
                .filter(characteristic -> characteristic.uuid().equals(uuid))
                .toList();
        if (found.size() > 1) {
            throw ErrorCode.AMBIGUOUS_ATTRIBUTE.because(
                    "The device has %d characteristics %s, and it is not known which takes firmware."
                            .formatted(found.size(), uuid));
        }
        return found.stream().findFirst();
    }

    public static boolean isBootloader(AttributeTable table) {
        return has(table, DFU_CONTROL) && has(table, DFU_PACKET);
    }

    private boolean isIn(AttributeTable table) {
        return switch (this) {
            case SMP -> has(table, SMP_CHARACTERISTIC);
            case NORDIC_DFU -> isBootloader(table) || has(table, BUTTONLESS) || has(table, BUTTONLESS_WITH_BOND);
        };
    }

    private static boolean has(AttributeTable table, BleUuid uuid) {
        return table.characteristics().stream().map(Characteristic::uuid).anyMatch(uuid::equals);
    }

    private static BleUuid nordic(int number) {
        return BleUuid.parse("8ec9000" + number + "-f315-4f60-9fb8-838830daea50");
    }
}
