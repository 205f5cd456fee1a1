package io.gattway.radio.bluez;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.agent}, for the pairing agent that the gateway registers with BlueZ.
 *
 * @param capability What the gateway tells devices that it can do, which decides how they pair.
 * @param claimDefault Whether the gateway becomes the default agent while it may set off a pairing.
 */
public record AgentSettings(
        @DefaultValue("keyboard-display") Capability capability,
        @DefaultValue("true") boolean claimDefault) {

    public enum Capability {
        KEYBOARD_DISPLAY("KeyboardDisplay"),
        KEYBOARD_ONLY("KeyboardOnly"),
        DISPLAY_YES_NO("DisplayYesNo"),
        DISPLAY_ONLY("DisplayOnly"),
        NO_INPUT_NO_OUTPUT("NoInputNoOutput");

        final String bluezName;

        Capability(String bluezName) {
            this.bluezName = bluezName;
        }
    }
}
