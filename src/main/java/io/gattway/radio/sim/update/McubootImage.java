package io.gattway.radio.sim.update;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.gattway.devicefile.ImageVersion;
import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.Optional;

/**
 * What the header and the TLVs in a slot say.
 *
 * @param hash the digest in the trailer, which nothing has checked yet
 * @param covered how many bytes that is a digest of
 */
record McubootImage(Bytes content, ImageVersion version, boolean bootable, Bytes hash, String algorithm, int covered) {

    static final int HEADER_LENGTH = 32;

    private static final int MAGIC = 0x96f3b83d;
    private static final int NON_BOOTABLE = 0x10;
    private static final short TLVS = 0x6907;
    private static final int SHA_256 = 0x10;
    private static final Map<Integer, String> DIGESTS = Map.of(SHA_256, "SHA-256", 0x11, "SHA-384", 0x12, "SHA-512");

    /** A tiny one, for a device to start with. */
    static McubootImage factory(ImageVersion version, int number) {
        ByteBuffer image = ByteBuffer.allocate(HEADER_LENGTH + 4).order(LITTLE_ENDIAN);
        image.putInt(MAGIC).putShort(8, (short) HEADER_LENGTH).putInt(12, 4).position(20);
        image.put((byte) version.major()).put((byte) version.minor()).putShort((short) version.revision());
        image.putInt((int) version.build()).putInt(HEADER_LENGTH, number);
        Bytes covered = Bytes.of(image.array());
        ByteBuffer tlvs = ByteBuffer.allocate(8).order(LITTLE_ENDIAN);
        tlvs.putShort(TLVS).putShort((short) 40).putShort((short) SHA_256).putShort((short) 32);
        return read(covered.concat(Bytes.of(tlvs.array())).concat(covered.sha256()))
                .orElseThrow();
    }

    static boolean hasMagic(Bytes header) {
        return fields(header).getInt(0) == MAGIC;
    }

    static ImageVersion versionIn(Bytes header) {
        ByteBuffer fields = fields(header.slice(0, HEADER_LENGTH));
        return new ImageVersion(
                header.at(20), header.at(21), fields.getChar(22), Integer.toUnsignedLong(fields.getInt(24)));
    }

    /** Empty if the slot has no image with a digest. MCUmgr does not list such a slot. */
    static Optional<McubootImage> read(Bytes content) {
        ByteBuffer slot = fields(content);
        if (content.length() < HEADER_LENGTH || slot.getInt(0) != MAGIC) {
            return Optional.empty();
        }
        long afterProtected = Integer.toUnsignedLong(slot.getInt(12)) + slot.getChar(8) + slot.getChar(10);
        if (afterProtected + 4 > content.length() || slot.getShort((int) afterProtected) != TLVS) {
            return Optional.empty();
        }
        int covered = (int) afterProtected;
        int end = Math.min(content.length(), covered + slot.getChar(covered + 2));
        for (int at = covered + 4; at + 4 <= end; at += 4 + slot.getChar(at + 2)) {
            String algorithm = DIGESTS.get((int) slot.getChar(at));
            int next = at + 4 + slot.getChar(at + 2);
            if (algorithm != null && next <= end) {
                boolean bootable = (slot.getInt(16) & NON_BOOTABLE) == 0;
                return Optional.of(new McubootImage(
                        content, versionIn(content), bootable, content.slice(at + 4, next), algorithm, covered));
            }
        }
        return Optional.empty();
    }

    /** The check at boot, but for the signature, as the simulator has no key. */
    boolean isValid() {
        try {
            byte[] digest = MessageDigest.getInstance(algorithm)
                    .digest(content.slice(0, covered).toArray());
            return bootable && hash.equals(Bytes.of(digest));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has " + algorithm, e);
        }
    }

    private static ByteBuffer fields(Bytes bytes) {
        return ByteBuffer.wrap(bytes.toArray()).order(LITTLE_ENDIAN);
    }
}
