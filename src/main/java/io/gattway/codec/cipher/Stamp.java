package io.gattway.codec.cipher;

/**
 * What tells an encrypted packet from all others of its device. It is not offered to users.
 *
 * @param tag tells packets under one counter apart, as some firmware sends two kinds in turn. A packet's other bytes would
 *     not do: a header can be altered without the key.
 * @param isBehind whether the gateway that heard it knows the counter to have been used before
 */
public record Stamp(long counter, long tag, boolean isBehind) {}
