package io.gattway.firmware.file;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.io.IOException;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Tells the kinds of file apart. */
final class Formats {

    private static final String MANIFEST = "manifest.json";
    private static final int MAX_MANIFEST = 16 * 1024;
    private static final String WANTED =
            " Send a signed MCUboot image (such as zephyr.signed.bin), a zip of those (dfu_application.zip), or a Nordic DFU zip.";

    private Formats() {}

    static FirmwareFile read(Region file, long maxUnpacked) throws IOException {
        if (file.length() == 0) {
            throw GattException.invalid("The body is empty. Send the file as the body, as curl -T FILE does.");
        }
        String start = new String(file.read(0, Math.min(file.length(), 16)), ISO_8859_1);
        Bytes sha256 = file.digest("SHA-256");
        if (start.startsWith("PK")) {
            return readZip(sha256, Archive.unpack(file, maxUnpacked));
        }
        if (McubootImage.startsIn(file)) {
            return new FirmwareFile.Mcuboot(sha256, List.of(McubootImage.read(file, 0, null)));
        }
        throw GattException.invalid(describe(start));
    }

    private static String describe(String start) {
        if (start.startsWith("--")) {
            return "The body is a form. Send the file itself, as curl -T FILE does.";
        }
        if (start.matches("(?s):\\p{XDigit}{10}.*")) {
            return "The file is Intel HEX, which is for a programmer." + WANTED;
        }
        if (start.startsWith("\177ELF") || start.startsWith("UF2\n")) {
            return "The file is %s, which cannot be sent over the air.%s"
                    .formatted(start.startsWith("UF2") ? "UF2" : "ELF", WANTED);
        }
        return "The file is not a zip, and has no MCUboot header." + WANTED;
    }

    private static FirmwareFile readZip(Bytes sha256, Archive zip) throws IOException {
        Region text = zip.manifest(MANIFEST);
        if (text.length() > MAX_MANIFEST) {
            throw GattException.invalid("The zip's %s is larger than %d bytes.".formatted(MANIFEST, MAX_MANIFEST));
        }
        JsonNode manifest;
        try {
            manifest = Json.read(text.read(0, text.length()));
        } catch (GattException e) {
            throw e.at("The zip's " + MANIFEST);
        }
        if (manifest.path("manifest").isObject()) {
            return new FirmwareFile.Nordic(sha256, NordicPart.listedIn(manifest.get("manifest"), zip));
        }
        if (manifest.path("files").isArray() && !manifest.get("files").isEmpty()) {
            return new FirmwareFile.Mcuboot(sha256, McubootImage.listedIn(manifest.get("files"), zip));
        }
        throw GattException.invalid("The zip's " + MANIFEST + " lists no firmware." + WANTED);
    }
}
