package io.gattway.radio.sim.update;

import io.gattway.devicefile.SmpSpec;
import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** MCUmgr's commands that fill and erase a spare slot. */
final class ImageUploads {

    private static final int SHA_LENGTH = 32;

    private record Upload(Slots target, Bytes sha, ByteBuffer written) {}

    private final SmpSpec spec;
    private final List<Slots> images;
    private @Nullable Upload upload;
    private long bytesReceived;

    ImageUploads(SmpSpec spec, List<Slots> images) {
        this.spec = spec;
        this.images = images;
    }

    long bytesReceived() {
        return bytesReceived;
    }

    /** How far an upload has come is known only in RAM. */
    void forget() {
        upload = null;
    }

    SmpReply upload(SmpBody request) {
        Bytes data = request.bytes("data");
        int offset = request.number("off").orElseThrow(SmpError.INVALID_OFFSET::refusal);
        bytesReceived += data.length();
        if (offset == 0) {
            return begin(request, data);
        }
        if (upload == null || offset != upload.written().position()) {
            return SmpReply.atOnce(
                    progress(upload == null ? 0 : upload.written().position()));
        }
        return append(upload, data, Duration.ZERO);
    }

    SmpReply erase(SmpBody request) {
        int slot = request.number("slot").orElse(1 - images.get(0).runningSlot());
        if (slot / 2 >= images.size()) {
            throw SmpError.INVALID_SLOT.refusal();
        }
        Slots slots = images.get(slot / 2);
        if (slot % 2 == slots.runningSlot() || slots.isSpareInUse()) {
            throw SmpError.NO_FREE_SLOT.refusal();
        }
        slots.erase();
        forget();
        return new SmpReply(Map.of(), spec.eraseTime());
    }

    private SmpReply begin(SmpBody request, Bytes data) {
        if (data.length() < McubootImage.HEADER_LENGTH) {
            throw SmpError.INVALID_HEADER.refusal();
        }
        int length = request.number("len").orElseThrow(SmpError.INVALID_LENGTH::refusal);
        if (!McubootImage.hasMagic(data)) {
            throw SmpError.INVALID_MAGIC.refusal();
        }
        Bytes sha = request.bytes("sha");
        if (sha.length() > SHA_LENGTH) {
            throw SmpError.INVALID_HASH.refusal();
        }
        if (upload != null && !sha.isEmpty() && sha.equals(upload.sha())) {
            return SmpReply.atOnce(progress(upload.written().position()));
        }
        Slots target = freeSlots(request.number("image").orElse(0));
        if (length > spec.slotSize()) {
            throw SmpError.IMAGE_TOO_LARGE.refusal();
        }
        if (request.flag("upgrade")
                && !McubootImage.versionIn(data)
                        .isNewerThan(images.get(0).running().version())) {
            throw SmpError.RUNNING_VERSION_IS_NEWER.refusal();
        }
        if (spec.imageCheck()
                && target.spare()
                        .filter(spare -> spare.content().sha256().equals(sha))
                        .isPresent()) {
            return finish(length, true, Duration.ZERO);
        }
        target.erase();
        upload = new Upload(target, sha, ByteBuffer.allocate(length));
        return append(upload, data, spec.eraseTime());
    }

    private Slots freeSlots(int image) {
        if (image >= images.size() || images.get(image).isSpareInUse()) {
            throw SmpError.NO_FREE_SLOT.refusal();
        }
        return images.get(image);
    }

    private SmpReply append(Upload to, Bytes data, Duration erasing) {
        ByteBuffer written = to.written();
        if (data.length() > written.remaining()) {
            throw SmpError.DATA_OVERRUN.refusal();
        }
        boolean isLast = data.length() == written.remaining();
        int taken = isLast ? data.length() : data.length() - data.length() % spec.alignment();
        written.put(data.toArray(), 0, taken);
        Duration work = erasing.plus(spec.writeTime().multipliedBy(taken).dividedBy(1024));
        if (!isLast) {
            return new SmpReply(progress(written.position()), work);
        }
        Bytes content = Bytes.ofRange(written.array(), written.arrayOffset(), written.position());
        to.target().store(content);
        return finish(content.length(), content.sha256().equals(to.sha()), work);
    }

    private SmpReply finish(int length, boolean matches, Duration work) {
        forget();
        Map<String, Object> reply = progress(length);
        if (spec.imageCheck()) {
            reply.put("match", matches);
        }
        return new SmpReply(reply, work);
    }

    private Map<String, Object> progress(int offset) {
        return new HashMap<>(spec.smpVersion() == 1 ? Map.of("rc", 0, "off", offset) : Map.of("off", offset));
    }
}
