package io.gattway.gatt;

import java.util.List;

/** One path segment, which picks an attribute among its siblings. */
public sealed interface Selector {

    BleUuid uuid();

    /** {@code 2a4d:1}: the rank among siblings with that UUID. */
    record Ranked(BleUuid uuid, int index) implements Selector {
        @Override
        public String toString() {
            return uuid + ":" + index;
        }
    }

    /** {@code 2a4d@43}: a declaration handle, where the UUID must match. */
    record Pinned(BleUuid uuid, int handle) implements Selector {
        @Override
        public String toString() {
            return uuid + "@" + handle;
        }
    }

    /** {@code 2a4d}: the only sibling with that UUID. */
    record Only(BleUuid uuid) implements Selector {
        @Override
        public String toString() {
            return uuid.toString();
        }
    }

    static Selector parse(String segment) {
        int mark = Math.max(segment.lastIndexOf(':'), segment.lastIndexOf('@'));
        if (mark < 0) {
            return new Only(BleUuid.parse(segment));
        }
        try {
            BleUuid uuid = BleUuid.parse(segment.substring(0, mark));
            int number = Text.parseInt(segment.substring(mark + 1), 0, Att.MAX_HANDLE);
            return segment.charAt(mark) == ':' ? new Ranked(uuid, number) : new Pinned(uuid, number);
        } catch (GattException e) {
            throw e.at("In " + Text.quote(segment));
        }
    }

    /**
     * Picks exactly one of the siblings, which must be in handle order. It never guesses.
     *
     * @param kind what the siblings are, for the failure's detail
     */
    default <A extends Attribute> A pick(List<A> siblings, String kind) {
        List<A> twins = siblings.stream()
                .filter(sibling -> sibling.uuid().equals(uuid()))
                .toList();
        List<A> matches = twins;
        if (this instanceof Ranked ranked) {
            matches = twins.stream().skip(ranked.index()).limit(1).toList();
        } else if (this instanceof Pinned pinned) {
            matches = twins.stream()
                    .filter(twin -> twin.handle() == pinned.handle())
                    .toList();
        }
        if (matches.size() == 1) {
            return matches.get(0);
        }
        List<String> candidates = twins.stream().map(Attribute::path).toList();
        if (matches.size() > 1) {
            throw ErrorCode.AMBIGUOUS_ATTRIBUTE
                    .because("There are %d %ss with the UUID %s. Use one of the candidates' paths."
                            .formatted(twins.size(), kind, uuid()))
                    .with("candidates", candidates);
        }
        var missing = ErrorCode.ATTRIBUTE_NOT_FOUND.because(
                "There is no %s %s. The device's /services lists what it has.".formatted(kind, this));
        throw twins.isEmpty() ? missing : missing.with("candidates", candidates);
    }
}
