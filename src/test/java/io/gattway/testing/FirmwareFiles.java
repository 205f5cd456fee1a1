package io.gattway.testing;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.util.stream.Collectors.joining;

import io.gattway.devicefile.ImageVersion;
import io.gattway.gatt.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Firmware files as imgtool, the nRF Connect SDK and nrfutil lay them out. Code and signatures are random bytes. */
public final class FirmwareFiles {

    public static final int HARDWARE_VERSION = 52;

    /** The firmware ids of S132 7.2.0, which packages ask for, and of 7.3.0, which they bring. */
    public static final int OLD_SOFTDEVICE = 0x101;

    public static final int NEW_SOFTDEVICE = 0x124;

    private static final int HEADER_SIZE = 0x200;

    private FirmwareFiles() {}

    /** The digest of an MCUboot image. */
    public enum Digest {
        SHA_256,
        SHA_384,
        SHA_512;

        Bytes of(Bytes content) {
            try {
                return Bytes.of(
                        MessageDigest.getInstance(name().replace('_', '-')).digest(content.toArray()));
            } catch (NoSuchAlgorithmException e) {
                throw new IllegalStateException(e);
            }
        }

        int tlvType() {
            return switch (this) {
                case SHA_256 -> 0x10;
                case SHA_384 -> 0x11;
                case SHA_512 -> 0x12;
            };
        }
    }

    /** An MCUboot image: its file, and the digest in its trailer. */
    public record Image(String version, Bytes bytes, Bytes hash) {}

    /** One part of a Nordic package, under its key in the manifest. */
    public record Part(String key, Bytes initPacket, Bytes firmware) {}

    public static Bytes random(int size, long seed) {
        byte[] bytes = new byte[size];
        new Random(seed).nextBytes(bytes);
        return Bytes.of(bytes);
    }

    /** The same bytes with one of them changed. */
    public static Bytes damaged(Bytes bytes, int at) {
        byte[] changed = bytes.toArray();
        changed[at] ^= 1;
        return Bytes.of(changed);
    }

    /** The size is the body's. The header and the trailer add about 700 bytes. */
    public static Image mcuboot(String version, int size, long seed) {
        return mcuboot(version, size, seed, Digest.SHA_256, false);
    }

    public static Image mcuboot(String version, int size, long seed, Digest digest, boolean protectedTlvs) {
        ImageVersion numbers = ImageVersion.parse(version);
        Bytes securityCounter = tlv(0x50, Bytes.parseHex("01000000"));
        Bytes guarded = protectedTlvs ? tlvArea(0x6908, securityCounter) : Bytes.EMPTY;
        ByteBuffer header = ByteBuffer.allocate(HEADER_SIZE);
        header.order(LITTLE_ENDIAN)
                .putInt(0x96f3b83d)
                .putInt(0)
                .putShort((short) HEADER_SIZE)
                .putShort((short) guarded.length())
                .putInt(size)
                .putInt(0)
                .put((byte) numbers.major())
                .put((byte) numbers.minor())
                .putShort((short) numbers.revision())
                .putInt((int) numbers.build());
        Bytes covered = Bytes.of(header.array()).concat(random(size, seed)).concat(guarded);
        Bytes hash = digest.of(covered);
        Bytes keyHash = tlv(0x01, digest.of(Bytes.ofText("key")));
        Bytes signature = tlv(0x22, random(71, seed));
        Bytes trailer =
                tlvArea(0x6907, tlv(digest.tlvType(), hash).concat(keyHash).concat(signature));
        return new Image(version, covered.concat(trailer), hash);
    }

    private static Bytes tlv(int type, Bytes value) {
        return shorts(type, value.length()).concat(value);
    }

    private static Bytes tlvArea(int magic, Bytes tlvs) {
        return shorts(magic, 4 + tlvs.length()).concat(tlvs);
    }

    /** A dfu_application.zip, whose images are numbered in this order. The SDK writes those numbers as strings. */
    public static Bytes connectSdkZip(Image... images) {
        Map<String, Bytes> files = new LinkedHashMap<>();
        List<String> entries = new ArrayList<>();
        for (int index = 0; index < images.length; index++) {
            String name = "image" + index + ".signed.bin";
            files.put(name, images[index].bytes());
            entries.add("""
                    {"type": "application", "board": "nrf5340dk", "soc": "nrf5340", "load_address": 66048,
                     "image_index": "%d", "slot_index_primary": "%d", "slot_index_secondary": "%d",
                     "version_MCUBOOT": "%s", "size": %d, "file": "%s", "modtime": 1700000000}""".formatted(
                            index,
                            2 * index + 1,
                            2 * index + 2,
                            images[index].version(),
                            images[index].bytes().length(),
                            name));
        }
        files.put("manifest.json", Bytes.ofText("""
                {"format-version": 1, "time": 1700000000, "files": [%s], "name": "sample"}""".formatted(String.join(", ", entries))));
        return zip(files);
    }

    /** An application that runs on either SoftDevice. */
    public static Part application(int version, int size, long seed) {
        return application(version, random(size, seed), HARDWARE_VERSION, OLD_SOFTDEVICE, NEW_SOFTDEVICE);
    }

    public static Part application(int version, Bytes firmware, int hardwareVersion, int... softDevices) {
        Bytes sizes = number(5, 0).concat(number(6, 0)).concat(number(7, firmware.length()));
        return new Part("application", initPacket(version, hardwareVersion, softDevices, 0, sizes, firmware), firmware);
    }

    /** At least 8,216 bytes. A simulated device starts with major version 7, and another one costs it its application. */
    public static Bytes softDevice(int majorVersion, int size, long seed) {
        ByteBuffer binary = ByteBuffer.wrap(random(size, seed).toArray()).order(LITTLE_ENDIAN);
        binary.position(0x2004);
        binary.putInt(0x51b1e5db).putInt((size + 0x1fff) & ~0xfff).putInt(0xffff0000 | NEW_SOFTDEVICE);
        binary.putInt(132).putInt(majorVersion * 1_000_000 + 3_000);
        return Bytes.of(binary.array());
    }

    public static Part softDeviceAndBootloader(int bootloaderVersion, Bytes softDevice, Bytes bootloader) {
        Bytes firmware = softDevice.concat(bootloader);
        Bytes sizes = number(5, softDevice.length())
                .concat(number(6, bootloader.length()))
                .concat(number(7, 0));
        int[] required = {OLD_SOFTDEVICE};
        return new Part(
                "softdevice_bootloader",
                initPacket(bootloaderVersion, HARDWARE_VERSION, required, 3, sizes, firmware),
                firmware);
    }

    /** The manifest lists the parts by their keys' alphabet, as nrfutil does, which is not the order to send them in. */
    public static Bytes nordicZip(Part... parts) {
        Map<String, Bytes> files = new LinkedHashMap<>();
        String entries = Arrays.stream(parts)
                .map(part -> "\"%1$s\": {\"bin_file\": \"%1$s.bin\", \"dat_file\": \"%1$s.dat\"}".formatted(part.key()))
                .sorted()
                .collect(joining(", "));
        files.put("manifest.json", Bytes.ofText("{\"manifest\": {" + entries + "}}"));
        for (Part part : parts) {
            files.put(part.key() + ".bin", part.firmware());
            files.put(part.key() + ".dat", part.initPacket());
        }
        return zip(files);
    }

    /** A package of nrfutil 0.5, for the DFU of SDK 11 and earlier. */
    public static Bytes legacyZip(int size, long seed) {
        Bytes firmware = random(size, seed);
        int crc = 0xffff;
        for (int bit = 0; bit < 8 * size; bit++) {
            boolean differs = (crc >> 15) != (firmware.at(bit / 8) >> (7 - bit % 8) & 1);
            crc = ((crc << 1) ^ (differs ? 0x1021 : 0)) & 0xffff;
        }
        Map<String, Bytes> files = new LinkedHashMap<>();
        files.put("manifest.json", Bytes.ofText("""
                {"manifest": {"application": {"bin_file": "firmware.bin", "dat_file": "firmware.dat",
                  "init_packet_data": {"application_version": 4294967295, "device_revision": 65535, "device_type": 82,
                    "firmware_crc16": %d, "softdevice_req": [65534]}}, "dfu_version": 0.5}}""".formatted(crc)));
        files.put("firmware.bin", firmware);
        files.put("firmware.dat", Bytes.parseHex("5200 ffff ffffffff 0100").concat(shorts(0xfffe, crc)));
        return zip(files);
    }

    /** The same files always give the same bytes. */
    public static Bytes zip(Map<String, Bytes> files) {
        var out = new ByteArrayOutputStream();
        try (var zip = new ZipOutputStream(out)) {
            for (Map.Entry<String, Bytes> file : files.entrySet()) {
                var entry = new ZipEntry(file.getKey());
                entry.setTimeLocal(LocalDateTime.of(2024, 1, 1, 0, 0));
                zip.putNextEntry(entry);
                zip.write(file.getValue().toArray());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Bytes.of(out.toByteArray());
    }

    private static Bytes initPacket(
            int version, int hardwareVersion, int[] softDevices, int type, Bytes sizes, Bytes firmware) {
        Bytes digest = firmware.sha256();
        byte[] reversed = new byte[digest.length()];
        for (int i = 0; i < reversed.length; i++) {
            reversed[i] = (byte) digest.at(reversed.length - 1 - i);
        }
        Bytes packed =
                Arrays.stream(softDevices).mapToObj(FirmwareFiles::varint).reduce(Bytes.EMPTY, Bytes::concat);
        Bytes init = number(1, version)
                .concat(number(2, hardwareVersion))
                .concat(nested(3, packed))
                .concat(number(4, type))
                .concat(sizes)
                .concat(nested(8, number(1, 3).concat(nested(2, Bytes.of(reversed)))))
                .concat(number(9, 0));
        Bytes command = number(1, 1).concat(nested(2, init));
        return nested(2, nested(1, command).concat(number(2, 0)).concat(nested(3, random(64, version))));
    }

    private static Bytes number(int field, int value) {
        return varint(field << 3).concat(varint(value));
    }

    private static Bytes nested(int field, Bytes value) {
        return varint(field << 3 | 2).concat(varint(value.length())).concat(value);
    }

    private static Bytes varint(int value) {
        return value >>> 7 == 0
                ? Bytes.of((byte) value)
                : Bytes.of((byte) (value | 0x80)).concat(varint(value >>> 7));
    }

    private static Bytes shorts(int first, int second) {
        return Bytes.of(
                littleEndian(4).putShort((short) first).putShort((short) second).array());
    }

    private static ByteBuffer littleEndian(int size) {
        return ByteBuffer.allocate(size).order(LITTLE_ENDIAN);
    }
}
