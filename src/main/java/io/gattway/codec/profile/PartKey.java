package io.gattway.codec.profile;

/** What the layouts for a part of an advertisement are looked up by. */
public sealed interface PartKey {

    /** The id is in its printed form. */
    record Company(String id) implements PartKey {}

    record Service(String uuid) implements PartKey {}

    /** Manufacturer data whose company id is data too, and counts in its length. */
    record AnyCompany(int length) implements PartKey {}
}
