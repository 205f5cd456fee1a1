package io.gattway.firmware.smp;

import static java.time.Duration.ofSeconds;

import io.gattway.firmware.file.McubootImage;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Sends one image on one link. Each reply says where the device wants to go on, and that is always believed. */
final class ImageUpload {

    /** The device may erase the whole slot first. */
    private static final Duration FIRST_REPLY = ofSeconds(60);

    private static final int MAX_SETBACKS = 8;

    /** Flash is written in words, and old devices drop the rest of a request that ends within one. */
    private static final int ALIGNMENT = 16;

    /** A byte string's length takes so many bytes more to write than that of an empty one. */
    private static final int LENGTH_BYTES = 2;

    private record Chunk(int offset, int length) {

        int end() {
            return offset + length;
        }
    }

    private final Loop loop;
    private final SmpClient device;
    private final McubootImage image;
    private final Pace pace;
    private final IntConsumer onProgress;
    private int offset;
    private int furthest;
    private int setbacks;
    private boolean isOutOfStep;

    ImageUpload(Loop loop, SmpClient device, McubootImage image, Pace pace, IntConsumer onProgress) {
        this.loop = loop;
        this.device = device;
        this.image = image;
        this.pace = pace;
        this.onProgress = onProgress;
    }

    Mono<Void> run() {
        return Mono.defer(this::sendOn)
                .repeat(() -> offset < image.content().length())
                .then();
    }

    /** Sends from the device's offset, until the device asks for another. Requests in flight are answered first. */
    private Mono<Void> sendOn() {
        if (offset > furthest) {
            furthest = offset;
            setbacks = 0;
        } else if (setbacks++ == MAX_SETBACKS) {
            throw ErrorCode.UPDATE_FAILED.because(
                    "The device keeps asking for the bytes from %d again.".formatted(offset));
        }
        isOutOfStep = false;
        int payload = device.payloadLength();
        if (offset == 0) {
            // It starts the upload, or resumes the one with this digest.
            Chunk first = chunkAt(0, pace.shortestRequest(payload));
            return load(first).flatMap(data -> send(first, data)).then();
        }
        int requestLength = pace.requestLength(payload);
        return Mono.just(chunkAt(offset, requestLength))
                .expand(last -> last.end() == image.content().length()
                        ? Mono.empty()
                        : Mono.just(chunkAt(last.end(), requestLength)))
                .take(pace.isUnproven(payload) ? 1 : Long.MAX_VALUE)
                .concatMap(chunk -> load(chunk).map(data -> Map.entry(chunk, data)), 0)
                .takeWhile(next -> !isOutOfStep)
                .flatMapSequential(next -> send(next.getKey(), next.getValue()), pace.window(payload), 1)
                .then(Mono.<Void>fromRunnable(() -> settle(payload)))
                .onErrorMap(failure -> slowDownFor(failure, payload));
    }

    private void settle(int payload) {
        if (!isOutOfStep) {
            pace.proven();
        } else if (pace.window(payload) > 1) {
            pace.slowDown(payload);
        }
    }

    /** What the device has made of the pieces is unknown, so the slower attempt needs a new link. */
    private Throwable slowDownFor(Throwable failure, int payload) {
        if (failure instanceof SmpError refusal && refusal.couldBeForAFragment() && pace.slowDown(payload)) {
            return refusal.asFailure().asTransient();
        }
        if (failure instanceof GattException known && known.code() == ErrorCode.TIMEOUT) {
            pace.slowDown(payload);
        }
        return failure;
    }

    private Chunk chunkAt(int start, int requestLength) {
        int room = requestLength - SmpClient.lengthOf(fields(start, Bytes.EMPTY)) - LENGTH_BYTES;
        return new Chunk(
                start, Math.min(room - room % ALIGNMENT, image.content().length() - start));
    }

    private Mono<Bytes> load(Chunk chunk) {
        return image.content().load(chunk.offset, chunk.length).publishOn(loop.scheduler());
    }

    private Mono<JsonNode> send(Chunk chunk, Bytes data) {
        Map<String, Object> fields = fields(chunk.offset, data);
        // The last request may be answered only after the whole image has been hashed.
        boolean isSlow = chunk.offset == 0 || chunk.end() == image.content().length();
        return (isSlow ? device.request(Command.UPLOAD, fields, FIRST_REPLY) : device.request(Command.UPLOAD, fields))
                .doOnNext(reply -> answered(chunk, reply));
    }

    private void answered(Chunk chunk, JsonNode reply) {
        long wanted = reply.path("off").asLong(-1);
        if (wanted < 0 || wanted > image.content().length()) {
            throw ErrorCode.UPDATE_FAILED.because("The device answers the upload with no offset within the image.");
        }
        if (!reply.path("match").asBoolean(true)) {
            throw ErrorCode.UPDATE_FAILED.because(
                    "What the device has stored does not have the image's digest. Send the file again.");
        }
        offset = (int) wanted;
        isOutOfStep |= offset != chunk.end();
        onProgress.accept(offset);
    }

    private Map<String, Object> fields(int start, Bytes data) {
        Map<String, Object> fields = new HashMap<>(Map.of("off", start, "data", data.toArray()));
        if (start == 0) {
            fields.put("len", image.content().length());
            fields.put("sha", image.sha256().toArray());
            if (image.number() != 0) {
                fields.put("image", image.number());
            }
        }
        return fields;
    }
}
