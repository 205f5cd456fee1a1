package io.gattway.device.value;

import io.gattway.codec.Codec;
import io.gattway.codec.Meaning;
import io.gattway.codec.Subject;
import io.gattway.device.queue.Turn;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Gives one device's bytes their meaning, with the Presentation Format descriptors that it has read from it. */
public final class ValueCodec {

    private final Codec codec;
    private final Supplier<Subject> device;
    private final Map<Integer, Bytes> presentations = new HashMap<>();

    public ValueCodec(Codec codec, Supplier<Subject> device) {
        this.codec = codec;
        this.device = device;
    }

    /** Reads the attribute's Presentation Format, once for each table. If the device refuses, it has none. */
    public Mono<Void> learn(Turn turn, Attribute attribute) {
        if (presentations.containsKey(attribute.handle())) {
            return Mono.empty();
        }
        return Mono.justOrEmpty(codec.presentationOf(device.get(), attribute))
                .flatMap(descriptor -> turn.send(link -> link.read(descriptor, 0)))
                .onErrorReturn(
                        failure -> failure instanceof GattException refusal
                                && refusal.code() == ErrorCode.ATT_ERROR
                                && !refusal.isTransient(),
                        Bytes.EMPTY)
                .doOnNext(format -> presentations.put(attribute.handle(), format))
                .then();
    }

    /** The same, where a standard layout would not win anyway. */
    public Mono<Void> learnForDecoding(Turn turn, Attribute attribute) {
        return Codec.overridesDescriptor(attribute) ? Mono.empty() : learn(turn, attribute);
    }

    public void tableChanged() {
        presentations.clear();
    }

    public Meaning decode(Attribute.Valued attribute, Bytes value) {
        return codec.decode(device.get(), attribute, value, presentationOf(attribute));
    }

    public Bytes encode(Attribute attribute, JsonNode value) {
        try {
            return codec.encode(device.get(), attribute, value, presentationOf(attribute));
        } catch (GattException e) {
            throw e.at("value");
        }
    }

    private Bytes presentationOf(Attribute attribute) {
        return presentations.getOrDefault(attribute.handle(), Bytes.EMPTY);
    }
}
