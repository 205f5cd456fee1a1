package io.gattway.codec.layout;

import io.gattway.codec.Findings;
import io.gattway.codec.Meaning;
import io.gattway.codec.Subject;
import io.gattway.codec.cipher.Encryption;
import io.gattway.codec.cipher.Keyring;
import io.gattway.codec.cipher.Stamp;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.expression.Undefined;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One packet on its way through a layout, with what has been found so far. */
public final class Decoding {

    private final Subject device;
    private final Keyring keyring;
    private final Consumer<Match.Condition> misses;
    private final Findings findings = new Findings();
    private final Set<String> events = new HashSet<>();

    private @Nullable String model;
    private Keyring.@Nullable Freshness freshness;
    private @Nullable Stamp stamp;
    private boolean hasContent;

    /** {@code misses} is told of each condition that does not hold. */
    public Decoding(Subject device, Keyring keyring, Consumer<Match.Condition> misses) {
        this.device = device;
        this.keyring = keyring;
        this.misses = misses;
    }

    public Meaning meaning() {
        Meaning meaning = findings.meaning();
        return hasContent || meaning.decodeError() != null ? meaning : Meaning.UNKNOWN;
    }

    public Set<String> absent() {
        return findings.absent();
    }

    /** The one that a layout has named. */
    public @Nullable String model() {
        return model;
    }

    /** Absent unless the device's key has opened the packet. */
    public Keyring.@Nullable Freshness freshness() {
        return freshness;
    }

    /** Absent unless the packet has a counter. */
    public @Nullable Stamp stamp() {
        return stamp;
    }

    /** The fields that tell of something that has just happened. */
    public Set<String> events() {
        return events;
    }

    public boolean passes(Match match, PacketScope scope) {
        Match.Condition miss = match.firstMiss(device, scope);
        if (miss != null) {
            misses.accept(miss);
        }
        return miss == null;
    }

    Findings findings() {
        return findings;
    }

    void identified(String found) {
        model = found;
    }

    String claim(Field field) {
        hasContent = true;
        String name = findings.claim(field.name());
        if (field.is(Field.Trait.EVENT)) {
            events.add(name);
        }
        return name;
    }

    /** Empty if it cannot be opened, which is noted. */
    Optional<Bytes> open(Encryption encryption, Bytes packet) {
        try {
            Keyring.Plain plain = keyring.open(encryption, device.address(), packet);
            freshness = encryption.needsKey() ? plain.freshness() : freshness;
            stamp = encryption.needsKey() ? plain.stamp() : stamp;
            return Optional.of(plain.packet());
        } catch (GattException e) {
            findings.problem(e.detail());
            return Optional.empty();
        }
    }

    void undefined(String what, Undefined cause) {
        switch (cause.reason()) {
            case PAST_THE_END -> findings.leftOut(what, "the data ends before it does");
            case NO_RESULT -> findings.leftOut(what, "its expression has no result");
            case FIELD_ABSENT -> {}
        }
    }
}
