package io.gattway.device;

import io.gattway.codec.Codec;
import io.gattway.codec.Meaning;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.util.HashMap;
import java.util.Map;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Gives one device's bytes their meaning, with the Presentation Format descriptors that it has read from it. */
final class Interpreter {

    private final Device device;
    private final Context context;
    private final Map<Integer, Bytes> presentations = new HashMap<>();

    Interpreter(Device device) {
        this.device = device;
        this.context = device.context();
    }

    void intercept(OperationKind kind, Attribute.Valued attribute, Bytes value) {
        for (Interceptor interceptor : context.interceptors()) {
            try {
                interceptor.check(new Interceptor.Attempt(kind, device.address(), attribute, value));
            } catch (GattException refusal) {
                throw refusal;
            } catch (Throwable e) {
                // Reactor would let an error pass, and the call would keep the device for ever.
                throw new IllegalStateException(
                        "The plug-in " + interceptor.getClass().getName() + " failed", e);
            }
        }
    }

    /** Reads the attribute's Presentation Format, once for each table. If the device refuses, it has none. */
    Mono<Void> learn(Turn turn, Attribute attribute) {
        if (presentations.containsKey(attribute.handle())) {
            return Mono.empty();
        }
        return Mono.justOrEmpty(context.codec().presentationOf(device.subject(), attribute))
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
    Mono<Void> learnForDecoding(Turn turn, Attribute attribute) {
        return Codec.isStandard(attribute) ? Mono.empty() : learn(turn, attribute);
    }

    void tableChanged() {
        presentations.clear();
    }

    Meaning decode(Attribute.Valued attribute, Bytes value) {
        return context.codec().decode(device.subject(), attribute, value, presentationOf(attribute));
    }

    Bytes encode(Attribute attribute, JsonNode value) {
        try {
            return context.codec().encode(device.subject(), attribute, value, presentationOf(attribute));
        } catch (GattException e) {
            throw e.at("value");
        }
    }

    private Bytes presentationOf(Attribute attribute) {
        return presentations.getOrDefault(attribute.handle(), Bytes.EMPTY);
    }
}
