package io.gattway.radio.sim.update;

import io.gattway.gatt.Bytes;

/** How a request to Nordic's bootloader ends. Those that start with 0b are extended errors. */
enum DfuResult {
    SUCCESS("01"),
    OPCODE_NOT_SUPPORTED("02"),
    INVALID_PARAMETER("03"),
    INSUFFICIENT_RESOURCES("04"),
    INVALID_OBJECT("05"),
    NOT_PERMITTED("08"),
    INIT_COMMAND_INVALID("0b04"),
    FIRMWARE_VERSION_FAILURE("0b05"),
    HARDWARE_VERSION_FAILURE("0b06"),
    SOFTDEVICE_VERSION_FAILURE("0b07"),
    WRONG_HASH_TYPE("0b09"),
    VERIFICATION_FAILED("0b0c");

    private final String hex;

    DfuResult(String hex) {
        this.hex = hex;
    }

    Bytes code() {
        return Bytes.parseHex(hex);
    }
}
