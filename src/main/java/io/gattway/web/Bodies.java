package io.gattway.web;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.util.unit.DataSize;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Reads request bodies whole, so that nothing is sent to a device from an upload that breaks off. Each
 * body is bounded, and so is the memory for all of them until their calls end.
 */
final class Bodies {

    /** Small bodies are not counted, so large uploads cannot lock out ordinary calls. */
    private static final int UNCOUNTED_BYTES = 4096;

    private static final long MOST_DRAINED = DataSize.ofMegabytes(32).toBytes();

    private final long maxBody;
    private final Duration clientTimeout;
    private final AtomicLong free;

    Bodies(HttpSettings settings) {
        this.maxBody = settings.maxBody().toBytes();
        this.clientTimeout = settings.clientTimeout();
        this.free = new AtomicLong(settings.bodyMemory().toBytes());
    }

    <T> Mono<T> read(ServerHttpRequest request, Function<byte[], Mono<T>> call) {
        long announced = Math.max(0, request.getHeaders().getContentLength());
        Flux<DataBuffer> parts = request.getBody()
                .timeout(clientTimeout, Flux.error(() -> GattException.invalid("The body stopped arriving.")));
        // A client that is still sending when the connection closes sees a broken pipe, and not the answer.
        boolean worthDraining =
                announced <= MOST_DRAINED && request.getHeaders().getFirst(HttpHeaders.EXPECT) == null;
        return holding(0, claim -> {
            try {
                requireFit(announced);
                claim.growTo(announced);
            } catch (GattException refusal) {
                return (worthDraining ? parts.doOnNext(DataBufferUtils::release) : Flux.empty())
                        .then(Mono.error(refusal));
            }
            return parts.collect(
                            () -> new ByteArrayOutputStream((int) announced), (body, part) -> append(body, part, claim))
                    .flatMap(body -> call.apply(body.toByteArray()));
        });
    }

    /** Counts so many bytes until the work ends. */
    <T> Mono<T> holding(long length, Function<Claim, Mono<T>> work) {
        return Mono.using(
                Claim::new,
                claim -> {
                    claim.growTo(length);
                    return work.apply(claim);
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

    Claim newClaim() {
        return new Claim();
    }

    /** One body's part of the memory. */
    final class Claim {
        private long claimed;
        private boolean released;

        /** Returns false, and keeps what it had, if there is not enough left. */
        synchronized boolean resize(long length) {
            long wanted = length <= UNCOUNTED_BYTES || released ? 0 : length;
            long more = wanted - claimed;
            if (more != 0 && free.getAndUpdate(left -> left >= more ? left - more : left) < more) {
                return false;
            }
            claimed = wanted;
            return true;
        }

        synchronized void growTo(long length) {
            if (length > claimed && !resize(length)) {
                throw ErrorCode.LIMIT_REACHED.because(
                        "Too many large bodies are in flight. Try again, or raise gattway.http.body-memory.");
            }
        }

        synchronized void release() {
            released = true;
            resize(0);
        }
    }
}
