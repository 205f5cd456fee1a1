package io.gattway.web;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.web.reactive.function.server.ServerRequest;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads request bodies whole, so that nothing is sent to a device from an upload that breaks off. Each
 * body is bounded, and so is the memory for all of them until their calls end.
 */
final class Bodies {

    /** Small bodies are not counted, so large uploads cannot lock out ordinary calls. */
    private static final int UNCOUNTED_BYTES = 4096;

    private final long maxBody;
    private final Duration clientTimeout;
    private final AtomicLong free;

    Bodies(HttpSettings settings) {
        this.maxBody = settings.maxBody().toBytes();
        this.clientTimeout = settings.clientTimeout();
        this.free = new AtomicLong(settings.bodyMemory().toBytes());
    }

    <T> Mono<T> read(ServerRequest request, Function<byte[], Mono<T>> call) {
        requireFit(request.headers().contentLength().orElse(0));
        return Mono.using(
                Claim::new,
                claim -> request.exchange()
                        .getRequest()
                        .getBody()
                        .timeout(clientTimeout, Flux.error(() -> GattException.invalid("The body stopped arriving.")))
                        .collect(ByteArrayOutputStream::new, (body, part) -> append(body, part, claim))
                        .flatMap(body -> call.apply(body.toByteArray())),
                Claim::release);
    }

    /** Counts a message that has already arrived, until the work ends. */
    <T> Mono<T> holding(int length, Supplier<Mono<T>> work) {
        return Mono.using(
                Claim::new,
                claim -> {
                    claim.growTo(length);
                    return work.get();
                },
                Claim::release);
    }

    private void append(ByteArrayOutputStream body, DataBuffer part, Claim claim) {
        byte[] bytes = bytesOf(part);
        DataBufferUtils.release(part);
        requireFit((long) body.size() + bytes.length);
        claim.growTo(body.size() + bytes.length);
        body.writeBytes(bytes);
    }

    static byte[] bytesOf(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        buffer.read(bytes);
        return bytes;
    }

    private void requireFit(long length) {
        if (length > maxBody) {
            throw ErrorCode.VALUE_TOO_LONG.because(
                    "The body is larger than %d bytes. Split it, or raise gattway.http.max-body.".formatted(maxBody));
        }
    }

    private final class Claim {
        private long claimed;
        private boolean released;

        synchronized void growTo(int length) {
            if (length <= UNCOUNTED_BYTES || released) {
                return;
            }
            long left = free.addAndGet(claimed - length);
            claimed = length;
            if (left < 0) {
                throw ErrorCode.LIMIT_REACHED.because(
                        "Too many large bodies are in flight. Try again, or raise gattway.http.body-memory.");
            }
        }

        synchronized void release() {
            released = true;
            free.addAndGet(claimed);
        }
    }
}
