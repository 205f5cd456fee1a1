package io.gattway.calls;

import io.gattway.gatt.ErrorCode;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * What the API's description says of a call, besides its route, rule and parameters. In the id and the summary,
 * {@code {kind}} stands for the kind of attribute that each route names.
 *
 * @param descriptionsByKind for the kinds of attribute that the description does not fit
 * @param failures those that do not follow from its resource, options and body
 * @param examples for the variables of its path, where the usual ones would not work on the demo
 */
public record Documentation(
        Tag tag,
        String id,
        String summary,
        String description,
        Map<String, String> descriptionsByKind,
        List<Reply> replies,
        Set<ErrorCode> failures,
        Map<String, String> examples) {

    /** A heading that calls are listed under. */
    public enum Tag {
        GATEWAY("The gateway itself."),
        ADAPTERS("The machine's Bluetooth controllers."),
        DEVICES("Devices and their links."),
        ATTRIBUTES("Services, characteristics and descriptors."),
        VALUES("Reads, writes and conversations."),
        PROFILES("Fields and commands by name, and the files that describe them."),
        STREAMS("Server-Sent Events and WebSockets."),
        PAIRING("Bonds and their prompts."),
        FIRMWARE("Updates of a device's firmware."),
        PERIPHERALS("GATT servers and beacons that the gateway hosts.");

        private final String description;

        Tag(String description) {
            this.description = description;
        }

        public String title() {
            return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
        }

        public String description() {
            return description;
        }
    }

    /** One way in which a call can succeed. */
    public record Reply(Form form, Class<?> type, String description) {}

    public enum Form {
        NOTHING,
        JSON,
        JSON_ARRAY,
        /** As JSON, for work that goes on. */
        ACCEPTED,
        /** As JSON, or as raw bytes. */
        VALUE,
        /** The attribute that the path names, of whichever kind. */
        ATTRIBUTE,
        YAML,
        EVENTS,
        SOCKET
    }
}
