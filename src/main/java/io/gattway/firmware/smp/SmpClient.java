package io.gattway.firmware.smp;

import static java.time.Duration.ofSeconds;

import io.gattway.device.Conversation;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.firmware.procedure.Replies;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import reactor.core.publisher.Mono;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.cbor.CBORMapper;

/** Requests and replies on one link: a header of 8 bytes and a CBOR map, in as many packets as they take. */
final class SmpClient {

    static final int HEADER_BYTES = 8;

    private static final Duration TIMEOUT = ofSeconds(10);
    private static final int MAX_REPLY = 8 * 1024;
    private static final int VERSION_2 = 1 << 3;
    private static final int WRITE = 2;
    private static final CBORMapper CBOR = new CBORMapper();

    private record Key(int group, int id, int sequence) {}

    private final Conversation link;
    private final Characteristic characteristic;
    private final Replies<Key, Bytes> replies;
    private Bytes arriving = Bytes.EMPTY;
    private int sequence;

    private SmpClient(Loop loop, Conversation link) {
        this.link = link;
        this.characteristic =
                Protocol.find(link.table(), Protocol.SMP_CHARACTERISTIC).orElseThrow();
        this.replies = new Replies<>(loop);
        // A late reply to an earlier conversation is unlikely to match.
        this.sequence = loop.random().nextInt(256);
    }

    static Mono<SmpClient> open(Loop loop, Conversation link) {
        Protocol.SMP.requireIn(link.table());
        var client = new SmpClient(loop, link);
        return link.listen(client.characteristic, client::received).thenReturn(client);
    }

    int payloadLength() {
        return link.payloadLength();
    }

    static int lengthOf(Map<String, ?> fields) {
        return HEADER_BYTES + encode(fields).length;
    }

    Mono<JsonNode> request(Command command, Map<String, ?> fields) {
        return request(command, fields, TIMEOUT);
    }

    /** A refusal fails it with an {@link SmpError}. */
    Mono<JsonNode> request(Command command, Map<String, ?> fields, Duration timeout) {
        return Mono.defer(() -> {
            sequence = (sequence + 1) & 0xff;
            byte[] body = encode(fields);
            byte[] message = ByteBuffer.allocate(HEADER_BYTES + body.length)
                    .put((byte) (VERSION_2 | (command.writes ? WRITE : 0)))
                    .put((byte) 0)
                    .putShort((short) body.length)
                    .putShort((short) command.group)
                    .put((byte) sequence)
                    .put((byte) command.id)
                    .put(body)
                    .array();
            return replies.to(
                            link.command(characteristic, Bytes.of(message), link.payloadLength()),
                            new Key(command.group, command.id, sequence),
                            timeout)
                    .switchIfEmpty(Mono.error(() -> ErrorCode.TIMEOUT.because(
                            "The device has not answered %s within %s. Some answer only once they are paired."
                                    .formatted(command.title, Text.of(timeout)))))
                    .map(reply -> decode(command, reply));
        });
    }

    /** For a question that a device need not know, or even answer. */
    Mono<JsonNode> ask(Command command, Map<String, ?> fields) {
        return request(command, fields, ofSeconds(3))
                .onErrorComplete(failure -> failure instanceof SmpError
                        || (failure instanceof GattException known && known.code() == ErrorCode.TIMEOUT))
                .defaultIfEmpty(CBOR.createObjectNode());
    }

    private void received(Bytes packet) {
        arriving = arriving.concat(packet);
        while (arriving.length() >= HEADER_BYTES) {
            int length = HEADER_BYTES + (arriving.at(2) << 8 | arriving.at(3));
            if (length > MAX_REPLY) {
                arriving = Bytes.EMPTY;
            } else if (length > arriving.length()) {
                return;
            } else {
                Bytes reply = arriving.slice(0, length);
                arriving = arriving.from(length);
                replies.received(
                        new Key(reply.at(4) << 8 | reply.at(5), reply.at(7), reply.at(6)), reply.from(HEADER_BYTES));
            }
        }
    }

    /** The map's length is written out, as some old devices take no other kind. */
    private static byte[] encode(Map<String, ?> fields) {
        var out = new ByteArrayOutputStream();
        try (JsonGenerator map = CBOR.createGenerator(out)) {
            map.writeStartObject(fields, fields.size());
            new TreeMap<>(fields).forEach(map::writePOJOProperty);
            map.writeEndObject();
        }
        return out.toByteArray();
    }

    private static JsonNode decode(Command command, Bytes body) {
        JsonNode reply;
        try {
            reply = CBOR.reader()
                    .without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .readTree(body.toArray());
        } catch (JacksonException e) {
            throw ErrorCode.UPDATE_FAILED
                    .because("The device's answer to %s is not CBOR.".formatted(command.title))
                    .asTransient();
        }
        Optional<SmpError> refusal = SmpError.in(command, reply);
        if (refusal.isPresent()) {
            throw refusal.get();
        }
        return reply;
    }
}
