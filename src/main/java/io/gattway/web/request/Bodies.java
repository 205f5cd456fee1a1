package io.gattway.web.request;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.spool.Spool;
import io.gattway.spool.SpooledFile;
import io.gattway.web.HttpSettings;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.util.unit.DataSize;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/**
 * Reads request bodies whole, so that nothing is sent to a device from an upload that breaks off. Each
 * body is bounded, and so is the memory for all of them until their calls end.
 */
public final class Bodies {

    /** Small bodies are not counted, so large uploads cannot lock out ordinary calls. */
    private static final int UNCOUNTED_BYTES = 4096;

    private static final long MOST_DRAINED = DataSize.ofMegabytes(32).toBytes();

    /** A buffer of unknown length grows by doubling, and is copied at the end. */
    private static final int COPIES = 3;

    /** Jackson makes characters of a string, and then copies them twice. */
    private static final int COPIES_IN_PARSING = 5;

    private final long maxBody;
    private final Duration clientTimeout;
    private final Pool inFlight;

    public Bodies(HttpSettings settings) {
        this.maxBody = settings.maxBody().toBytes();
        this.clientTimeout = settings.clientTimeout();
        this.inFlight = Pool.of(
                settings.bodyMemory().toBytes(),
                "Too many large bodies are in flight. Try again, or raise gattway.http.body-memory.");
    }

    /** Parses a text that is counted already, if there is room to do so. */
    public static JsonNode parse(byte[] json, Claim memory) {
        long scratch = (long) COPIES_IN_PARSING * json.length;
        memory.add(scratch);
        try {
            return Json.read(json);
        } finally {
            memory.giveBack(scratch);
        }
    }

    /** The body counts against {@code memory} from its announcement on. */
    public <T> Mono<T> read(ServerHttpRequest request, Claim memory, Function<byte[], Mono<T>> call) {

        return Mono.using(
                inFlight::newClaim,
                own -> {
                    Body body;
                    try {
                        body = new Body(announcedBy(request), own, memory);
                    } catch (GattException refusal) {
                        own.release();
                        return refuse(request, refusal);
                    }
                    return partsOf(request).doOnNext(body::append).then(Mono.defer(() -> call.apply(body.take())));
                },
                Claim::release);
    }

    /** Like {@link #read}, for a body that waits on disk until the call ends. */
    public <T> Mono<T> spool(ServerHttpRequest request, Spool spool, Function<SpooledFile, Mono<T>> call) {
        return Mono.defer(() -> {
            SpooledFile opened;
            try {
                opened = spool.open(announcedBy(request));
            } catch (GattException refusal) {
                return refuse(request, refusal);
            }
            return Mono.using(
                    () -> opened,
                    file -> file.receive(partsOf(request).map(Bodies::consume))
                            .then(Mono.defer(() -> call.apply(file))),
                    SpooledFile::release);
        });
    }

    private static long announcedBy(ServerHttpRequest request) {
        return Math.max(0, request.getHeaders().getContentLength());
    }

    private Flux<DataBuffer> partsOf(ServerHttpRequest request) {
        return request.getBody()
                .timeout(clientTimeout, Flux.error(() -> GattException.invalid("The body stopped arriving.")));
    }

    /** A client that is still sending when the connection closes sees a broken pipe, and not the answer. */
    private <T> Mono<T> refuse(ServerHttpRequest request, GattException refusal) {
        boolean worthDraining =
                announcedBy(request) <= MOST_DRAINED && request.getHeaders().getFirst(HttpHeaders.EXPECT) == null;
        return (worthDraining ? partsOf(request).doOnNext(DataBufferUtils::release) : Flux.empty())
                .then(Mono.error(refusal));
    }

    private static byte[] consume(DataBuffer part) {
        byte[] bytes = bytesOf(part);
        DataBufferUtils.release(part);
        return bytes;
    }

    /** Counts a message of this length until the work ends. */
    public <T> Mono<T> holding(long length, Supplier<Mono<T>> work) {
        return length <= UNCOUNTED_BYTES
                ? Mono.defer(work)
                : Mono.using(
                        inFlight::newClaim,
                        own -> {
                            own.add(length);
                            return work.get();
                        },
                        Claim::release);
    }

    public Claim newClaim() {
        return inFlight.newClaim();
    }

    public static byte[] bytesOf(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        buffer.read(bytes);
        return bytes;
    }

    /** One body as it arrives. */
    private final class Body {

        private final Claim own;
        private final Claim memory;
        private ByteArrayOutputStream bytes;
        private long counted;

        Body(long announced, Claim own, Claim memory) {
            this.own = own;
            this.memory = memory;
            countUpTo(announced);
            this.bytes = new ByteArrayOutputStream((int) announced);
        }

        void append(DataBuffer part) {
            byte[] more = consume(part);
            countUpTo((long) bytes.size() + more.length);
            bytes.writeBytes(more);
        }

        /** From here on only the whole body counts, and whoever makes more of it counts that. */
        byte[] take() {
            byte[] whole = bytes.toByteArray();
            bytes = new ByteArrayOutputStream(0);
            memory.giveBack(COPIES * counted - whole.length);
            return whole;
        }

        private void countUpTo(long length) {
            if (length > maxBody) {
                throw ErrorCode.VALUE_TOO_LONG.because(
                        "The body is larger than %d bytes. Split it, or raise gattway.http.max-body."
                                .formatted(maxBody));
            }
            if (length > counted) {
                own.resize(length <= UNCOUNTED_BYTES ? 0 : length);
                memory.add(COPIES * (length - counted));
                counted = length;
            }
        }
    }
}
