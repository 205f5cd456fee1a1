package io.gattway.firmware.file;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * One firmware of a Nordic DFU package.
 *
 * @param name as in the manifest
 * @param initPacket the signed description that the bootloader gets first
 */
public record NordicPart(String name, Region initPacket, Region firmware) {

    private static final String APPLICATION = "application";

    /** What the application runs on comes first. */
    private static final List<String> ORDER = List.of("softdevice_bootloader", "softdevice", "bootloader", APPLICATION);

    private static final int MAX_INIT_PACKET = 4096;

    public boolean isApplication() {
        return name.equals(APPLICATION);
    }

    static List<NordicPart> listedIn(JsonNode manifest, Archive zip) throws IOException {
        if (manifest.has("dfu_version")
                || !manifest.findPath("init_packet_data").isMissingNode()) {
            throw GattException.invalid(
                    "The package is for Nordic's Legacy DFU (nRF5 SDK 11 or older), which is not supported. Only Secure DFU is.");
        }
        List<NordicPart> parts = new ArrayList<>();
        for (String name : ORDER) {
            if (manifest.hasNonNull(name)) {
                JsonNode item = manifest.get(name);
                parts.add(new NordicPart(name, zip.namedBy(item, "dat_file"), zip.namedBy(item, "bin_file")).checked());
            }
        }
        if (parts.isEmpty()) {
            throw GattException.invalid("The zip's manifest lists no application, SoftDevice or bootloader.");
        }
        return List.copyOf(parts);
    }

    private NordicPart checked() throws IOException {
        try {
            if (initPacket.length() > MAX_INIT_PACKET) {
                throw GattException.invalid("Its init packet is larger than %d bytes.".formatted(MAX_INIT_PACKET));
            }
            InitPacket.parse(Bytes.of(initPacket.read(0, initPacket.length()))).check(firmware);
            return this;
        } catch (GattException e) {
            throw e.at("The package's " + name);
        }
    }
}
