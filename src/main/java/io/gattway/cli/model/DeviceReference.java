package io.gattway.cli.model;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.Optional;
import java.util.regex.Pattern;

/** A device as a person names it. */
public sealed interface DeviceReference {

    String HELP = "An address, an alias or a name.";
    String NO_NAME_HELP = "An address or an alias.";
    /** Marks a name that would otherwise be taken for an address or an alias. */
    String NAME_PREFIX = "name:";

    /** The address, the alias or the name. */
    String text();

    record Address(String text) implements DeviceReference {}

    /** The gateway is asked for it as it is. It is a name only if the gateway says that no device has this alias. */
    record AliasOrName(String text) implements DeviceReference {

        private static final Pattern SPELLING = Pattern.compile("[A-Za-z0-9][A-Za-z0-9:._-]*");
    }

    /** What a device calls itself. It never stands in a route. */
    record Name(String text) implements DeviceReference {

        /** A slash is more likely a mistyped path, and stray white space a badly pasted address. */
        private static final Pattern UNMARKED = Pattern.compile("(?U)(?!\\s)[^/\\p{Cc}\\p{Cf}]+(?<!\\s)");
    }

    /** It also takes the device's own path. */
    static DeviceReference parse(String word) {
        if (word.startsWith(NAME_PREFIX)) {
            String name = word.substring(NAME_PREFIX.length()).strip();
            if (name.isEmpty()) {
                throw GattException.invalid("The name is missing after " + NAME_PREFIX);
            }
            return new Name(name);
        }
        String bare = word.startsWith(AttributePath.DEVICES) ? word.substring(AttributePath.DEVICES.length()) : word;
        Optional<DeviceAddress> address = DeviceAddress.tryParse(bare);
        if (address.isPresent()) {
            return new Address(address.get().toString());
        }
        if (AliasOrName.SPELLING.matcher(bare).matches()) {
            return new AliasOrName(bare);
        }
        if (Name.UNMARKED.matcher(word).matches()) {
            return new Name(word);
        }
        throw GattException.invalid(Text.quote(word) + " is not a device's address or alias. 'gattway scan' lists them."
                + " If it is a name, put " + NAME_PREFIX + " before it.");
    }
}
