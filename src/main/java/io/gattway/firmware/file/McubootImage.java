package io.gattway.firmware.file;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * An image as imgtool signs it.
 *
 * @param content without any padding, whose trailer would have the bootloader install it unasked
 * @param number which of the device's images it replaces
 * @param slot the one slot that it can run from, if a zip has a build for each
 * @param sha256 of the content, by which a device knows an upload again
 * @param hash from the image's trailer, by which a device lists it
 * @param installedHash the same, unless the bootloader decompresses it
 */
public record McubootImage(
        Region content,
        int number,
        @Nullable Integer slot,
        String version,
        Bytes sha256,
        Bytes hash,
        Bytes installedHash) {

    private static final int MAGIC = 0x96f3b83d;
    private static final int HEADER_BYTES = 32;
    private static final int ENCRYPTED = 0x04 | 0x08;
    private static final int PROTECTED_TLVS = 0x6908;
    private static final int TLVS = 0x6907;
    private static final int DECOMPRESSED_HASH = 0x71;
    private static final Map<Integer, String> DIGESTS = Map.of(0x10, "SHA-256", 0x11, "SHA-384", 0x12, "SHA-512");

    public boolean hasHash(@Nullable Bytes listed) {
        return hash.equals(listed) || installedHash.equals(listed);
    }

    static boolean startsIn(Region file) throws IOException {
        return file.length() >= Integer.BYTES && file.fields(0, Integer.BYTES).getInt() == MAGIC;
    }

    /** Those of a manifest of the nRF Connect SDK. */
    static List<McubootImage> listedIn(JsonNode files, Archive zip) throws IOException {
        List<McubootImage> images = new ArrayList<>();
        for (JsonNode item : files) {
            Region file = zip.namedBy(item, "file");
            try {
                if (!startsIn(file)) {
                    throw GattException.invalid("It has no MCUboot header.");
                }
                int number = requireNonNullElse(numberOf(item, "image_index"), 0);
                McubootImage image = read(file, number, numberOf(item, "slot"));
                if (images.stream().anyMatch(image::clashesWith)) {
                    throw GattException.invalid("Another file is for image %d too.".formatted(number));
                }
                images.add(image);
            } catch (GattException e) {
                throw e.at(Text.quote(item.get("file").asString()) + " in the zip");
            }
        }
        return List.copyOf(images);
    }

    private boolean clashesWith(McubootImage other) {
        return number == other.number && (slot == null || other.slot == null || slot % 2 == other.slot % 2);
    }

    private static @Nullable Integer numberOf(JsonNode item, String field) {
        JsonNode value = item.path(field);
        try {
            return value.isMissingNode()
                    ? null
                    : Text.parseInt(value.isString() ? value.asString() : value.toString(), 0, 15);
        } catch (GattException e) {
            throw e.at(field);
        }
    }

    static McubootImage read(Region file, int number, @Nullable Integer slot) throws IOException {
        requireLength(file, HEADER_BYTES);
        ByteBuffer header = file.fields(0, HEADER_BYTES);
        int headerSize = header.getChar(8);
        int protectedSize = header.getChar(10);
        long signedSize = headerSize + Integer.toUnsignedLong(header.getInt(12)) + protectedSize;
        requireLength(file, signedSize + Integer.BYTES);
        int signed = (int) signedSize;
        if (headerSize < HEADER_BYTES) {
            throw damaged("its header is too short");
        }
        Map<Integer, Bytes> tlvs = new HashMap<>();
        if (protectedSize > 0 && readTlvs(file, signed - protectedSize, PROTECTED_TLVS, tlvs) != signed) {
            throw damaged("its protected TLVs have the wrong length");
        }
        Region content = file.first(readTlvs(file, signed, TLVS, tlvs));
        int digest = DIGESTS.keySet().stream()
                .filter(tlvs::containsKey)
                .min(Comparator.naturalOrder())
                .orElseThrow(() -> damaged("it has no digest"));
        Bytes hash = requireNonNull(tlvs.get(digest));
        // An encrypted image's digest is that of its plain text.
        if ((header.getInt(16) & ENCRYPTED) == 0
                && !hash.equals(file.first(signed).digest(requireNonNull(DIGESTS.get(digest))))) {
            throw damaged("its content does not have the digest in its trailer");
        }
        return new McubootImage(
                content,
                number,
                slot,
                "%d.%d.%d".formatted(header.get(20) & 0xff, header.get(21) & 0xff, (int) header.getChar(22)),
                content.digest("SHA-256"),
                hash,
                tlvs.getOrDefault(DECOMPRESSED_HASH, hash));
    }

    /** Keeps the digests of one area, and gives where it ends. */
    private static int readTlvs(Region file, int start, int magic, Map<Integer, Bytes> digests) throws IOException {
        ByteBuffer info = file.fields(start, Integer.BYTES);
        int length = info.getChar(2);
        if (info.getChar(0) != magic || length < Integer.BYTES) {
            throw damaged("its trailer is not where its header says");
        }
        requireLength(file, (long) start + length);
        ByteBuffer area = file.fields(start, length).position(Integer.BYTES);
        try {
            while (area.hasRemaining()) {
                int type = area.getChar();
                byte[] value = new byte[area.getChar()];
                area.get(value);
                if (DIGESTS.containsKey(type) || type == DECOMPRESSED_HASH) {
                    digests.put(type, Bytes.of(value));
                }
            }
        } catch (BufferUnderflowException e) {
            throw damaged("a TLV runs past the end of its trailer");
        }
        return start + length;
    }

    private static void requireLength(Region file, long needed) {
        if (file.length() < needed) {
            throw GattException.invalid(
                    "The image is cut short: it has %d bytes, and needs at least %d. With curl, use -T and not -d."
                            .formatted(file.length(), needed));
        }
    }

    private static GattException damaged(String cause) {
        return GattException.invalid("The image is damaged: " + cause + ".");
    }
}
