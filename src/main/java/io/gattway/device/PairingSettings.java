package io.gattway.device;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.pairing}.
 *
 * @param onDemand Whether a call to an encrypted attribute pairs first, instead of failing.
 * @param promptUnsolicited Whether a pairing that nobody here asked for becomes a prompt, instead of being refused.
 */
public record PairingSettings(
        @DefaultValue("false") boolean onDemand,
        @DefaultValue("false") boolean promptUnsolicited) {}
