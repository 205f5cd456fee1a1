package io.gattway.codec;

import io.gattway.codec.profile.Definition;
import io.gattway.gatt.GattException;

/** A user's description of a kind of device: how to know it, and what its bytes mean. */
public final class Profile {

    private final Definition definition;

    private Profile(Definition definition) {
        this.definition = definition;
    }

    /**
     * Fails with {@code invalid-request}, and a detail that gives the source, the line and the cause. A profile that
     * gets one of its own examples wrong is refused too.
     */
    public static Profile parse(String source, byte[] content) {
        ProfileCheck check = ProfileCheck.of(source, content);
        check.misses().stream().findFirst().ifPresent(miss -> {
            throw GattException.invalid(miss);
        });
        return new Profile(check.definition());
    }

    /** It is not offered to users. */
    public Definition definition() {
        return definition;
    }
}
