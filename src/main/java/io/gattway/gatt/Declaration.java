package io.gattway.gatt;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An attribute as discovery finds it, before it has a rank or a path. */
public sealed interface Declaration {

    int handle();

    BleUuid uuid();

    /** One line that holds all of the declaration. Layouts are hashes of it, so it must never change. */
    String format();

    /** A service, with the handles of the services that it includes. */
    record OfService(int handle, BleUuid uuid, boolean primary, List<Integer> includes) implements Declaration {
        public OfService {
            includes = includes.stream().sorted().toList();
        }

        @Override
        public String format() {
            return line(
                    this, primary ? "primary" : "secondary", includes.stream().map(String::valueOf));
        }
    }

    /** A characteristic of the service before it. */
    record OfCharacteristic(int handle, BleUuid uuid, Set<Property> properties) implements Declaration {
        public OfCharacteristic {
            properties = Collections.unmodifiableSet(new TreeSet<>(properties));
        }

        @Override
        public String format() {
            return line(this, "characteristic", properties.stream().map(Text::of));
        }
    }

    /** A descriptor of the characteristic before it. */
    record OfDescriptor(int handle, BleUuid uuid) implements Declaration {
        @Override
        public String format() {
            return line(this, "descriptor", Stream.empty());
        }
    }

    private static String line(Declaration declaration, String kind, Stream<String> details) {
        return Stream.concat(Stream.of(declaration.handle() + " " + kind + " " + declaration.uuid()), details)
                .collect(Collectors.joining(" "));
    }
}
