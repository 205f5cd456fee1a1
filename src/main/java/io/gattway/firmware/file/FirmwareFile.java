package io.gattway.firmware.file;

import io.gattway.gatt.Bytes;
import io.gattway.spool.SpooledFile;
import java.util.List;
import reactor.core.publisher.Mono;

/** A file that has passed its checks. */
public sealed interface FirmwareFile {

    /** That of the file as it came. */
    Bytes sha256();

    /** That of all the firmware in it. */
    long length();

    /** One image, or the several of a zip, for SMP. */
    record Mcuboot(Bytes sha256, List<McubootImage> images) implements FirmwareFile {

        @Override
        public long length() {
            return images.stream().mapToLong(image -> image.content().length()).sum();
        }
    }

    /** A package for Nordic's Secure DFU, with its parts in the order in which they are sent. */
    record Nordic(Bytes sha256, List<NordicPart> parts) implements FirmwareFile {

        @Override
        public long length() {
            return lengthOfFirst(parts.size());
        }

        public long lengthOfFirst(int count) {
            return parts.stream()
                    .limit(count)
                    .mapToLong(part -> part.firmware().length())
                    .sum();
        }
    }

    /** Fails with {@code invalid-request} for a file that is wrong. A zip may unpack to {@code maxUnpacked} bytes. */
    static Mono<FirmwareFile> check(SpooledFile file, long maxUnpacked) {
        return file.onDisk(() -> Formats.read(new Region(file, 0, Math.toIntExact(file.length())), maxUnpacked));
    }
}
