package io.gattway.device.value;

import io.gattway.codec.Codec;
import io.gattway.codec.Meaning;
import io.gattway.codec.Subject;
import io.gattway.codec.layout.Command;
import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.Setter;
import io.gattway.codec.profile.Definition;
import io.gattway.device.queue.Turn;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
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
                .onErrorReturn(ValueCodec::isRefusal, Bytes.EMPTY)
                .doOnNext(format -> presentations.put(attribute.handle(), format))
                .then();
    }

    /** The same, where a standard layout would not win anyway. */
    public Mono<Void> learnForDecoding(Turn turn, Attribute attribute) {
        return Codec.overridesDescriptor(attribute) ? Mono.empty() : learn(turn, attribute);
    }

    /** Whether the device itself has said no, and would again. */
    public static boolean isRefusal(Throwable failure) {
        return failure instanceof GattException refusal
                && refusal.code() == ErrorCode.ATT_ERROR
                && !refusal.isTransient();
    }

    public Subject subject() {
        return device.get();
    }

    public void tableChanged() {
        presentations.clear();
    }

    public Meaning decode(Attribute.Valued attribute, Bytes value) {
        return codec.decode(device.get(), attribute, value, presentationOf(attribute));
    }

    public Optional<Frame> frameOf(Attribute attribute) {
        return codec.frameOf(device.get(), attribute);
    }

    public Frame requireFrame(Attribute attribute) {
        return frameOf(attribute)
                .orElseThrow(() -> ErrorCode.OPERATION_NOT_SUPPORTED.because(
                        "No profile gives " + attribute.path() + " a frame."));
    }

    public Meaning decodeFrame(Attribute attribute, Bytes frame) {
        return codec.decodeFrame(device.get(), attribute, frame);
    }

    public Optional<Meaning> decodeByPlugIn(Attribute.Valued attribute, Bytes value) {
        return codec.decodeByPlugIn(device.get(), attribute, value);
    }

    public Command commandNamed(String name) {
        return named("command", name, Definition::commands);
    }

    public Setter setterOf(String field) {
        return named("writable field", field, Definition::setters);
    }

    private <T> T named(String kind, String name, Function<Definition, Map<String, T>> part) {
        Map<String, T> all = new LinkedHashMap<>();
        codec.profilesOf(device.get()).map(part).forEach(own -> own.forEach(all::putIfAbsent));
        T found = all.get(name);
        if (found == null) {
            throw GattException.invalid("No profile of this device has the %s %s. %s"
                    .formatted(
                            kind,
                            Text.quote(name),
                            all.isEmpty() ? "There are none." : "There are: " + String.join(", ", all.keySet()) + "."));
        }
        return found;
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
