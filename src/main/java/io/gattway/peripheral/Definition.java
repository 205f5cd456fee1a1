package io.gattway.peripheral;

import static java.util.Objects.requireNonNull;

import io.gattway.devicefile.Behaviour;
import io.gattway.devicefile.DeviceFile;
import io.gattway.devicefile.Hosting;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.Descriptor;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Property;
import io.gattway.gatt.Service;
import io.gattway.gatt.Text;
import io.gattway.radio.Broadcast;
import io.gattway.radio.Offer;
import io.gattway.radio.Verdict;
import io.gattway.yaml.YamlNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A device file, checked and cut down to what an adapter can put on air.
 *
 * @param file its text, which is what is stored
 * @param behaviours by handle
 * @param skipped the paths of what was left out
 * @param notes where the peripheral differs from its file
 */
record Definition(
        String file,
        Offer offer,
        Broadcast broadcast,
        Map<Integer, Behaviour> behaviours,
        Hosting hosting,
        List<String> skipped,
        List<String> notes) {

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,63}");
    private static final int MAX_FILE_BYTES = 128 * 1024;
    private static final int MAX_ATTRIBUTES = 500;
    private static final Duration MAX_DURATION = Duration.ofHours(24);

    /** What an attribute takes in memory, with its objects on the bus and a value of any length. */
    private static final int ATTRIBUTE_BYTES = 2048;

    private static final int VALUE_OVERHEAD = 48;
    private static final String SOURCE = "The device file";

    /** Generic Access and Generic Attribute, of which a device may have only one each. */
    private static final Set<BleUuid> SUPPLIED = Set.of(BleUuid.of(0x1800), BleUuid.of(0x1801));

    private static final BleUuid DEVICE_INFORMATION = BleUuid.of(0x180a);

    /** For a file from a client. One that an earlier release has stored need not keep these limits. */
    static Definition parse(String name, byte[] content) {
        if (content.length > MAX_FILE_BYTES) {
            throw ErrorCode.VALUE_TOO_LONG
                    .because("A peripheral's file may have %d bytes at most.".formatted(MAX_FILE_BYTES))
                    .with("limit", MAX_FILE_BYTES);
        }
        String text = YamlNode.decode(SOURCE, content);
        YamlNode.requireBounded(SOURCE, text);
        Definition definition = parse(name, text);
        definition.behaviours.values().forEach(Definition::requireDurationsInRange);
        return definition;
    }

    static Definition parse(String name, String text) {
        if (!NAME.matcher(name).matches()) {
            throw GattException.invalid(
                    "The name " + Text.quote(name)
                            + " is not 1 to 64 letters, digits, dots, dashes and underscores, starting with a letter or digit.");
        }
        DeviceFile file = read(text);
        String root = AttributePath.PERIPHERALS + name;
        AttributeTable whole = AttributeTable.under(root, file.table().declarations());
        List<Attribute> skipped = skippedIn(whole);
        AttributeTable table = AttributeTable.under(root, without(skipped, whole));
        requireHostable(table);
        Set<Integer> encrypted = file.behaviours().entrySet().stream()
                .filter(entry ->
                        entry.getValue().encrypted() && table.at(entry.getKey()).isPresent())
                .map(Map.Entry::getKey)
                .collect(Collectors.toUnmodifiableSet());
        var offer = new Offer(name, table, encrypted);
        offer.includedFirst();
        Advertisement given = file.advertisement();
        var advertised = new Advertisement(
                given.name(), null, null, given.serviceUuids(), given.manufacturerData(), given.serviceData());
        return new Definition(
                text,
                offer,
                new Broadcast(advertised, file.connectable()),
                file.behaviours(),
                file.hosting(),
                skipped.stream().map(Attribute::path).toList(),
                notesOn(file, table, skipped));
    }

    String name() {
        return offer.name();
    }

    AttributeTable table() {
        return offer.table();
    }

    Behaviour behaviourOf(Attribute attribute) {
        return requireNonNull(behaviours.get(attribute.handle()));
    }

    /** The memory that it takes on air. */
    long weight() {
        long cycles = behaviours.values().stream()
                .map(Behaviour::cycle)
                .filter(Objects::nonNull)
                .flatMap(cycle -> cycle.values().stream())
                .mapToLong(value -> value.length() + VALUE_OVERHEAD)
                .sum();
        return 2L * file.length()
                + cycles
                + (long) ATTRIBUTE_BYTES * (1 + table().services().size() + behaviours.size());
    }

    /** Whether centrals have any business with it. */
    boolean servesCentrals() {
        return broadcast.connectable() || !table().services().isEmpty();
    }

    boolean sharesAServiceWith(Definition other) {
        Set<BleUuid> own = table().services().stream().map(Service::uuid).collect(Collectors.toSet());
        return other.table().services().stream().map(Service::uuid).anyMatch(own::contains);
    }

    private static void requireDurationsInRange(Behaviour behaviour) {
        if (Stream.of(
                        behaviour.latency(),
                        behaviour.cycle() == null ? null : behaviour.cycle().every(),
                        behaviour.answer() == null ? null : behaviour.answer().delay())
                .anyMatch(duration -> duration != null && duration.compareTo(MAX_DURATION) > 0)) {
            throw GattException.invalid(SOURCE + ": latency, every and delay may be 24h at most.");
        }
    }

    private static DeviceFile read(String text) {
        try {
            return DeviceFile.parseHosted(SOURCE, text);
        } catch (GattException e) {
            boolean flattened = !text.isBlank()
                    && !text.contains("\n")
                    && !text.stripLeading().startsWith("{");
            throw flattened
                    ? e.adding("It came as one line: with curl use --data-binary @FILE, as -d drops the line breaks.")
                    : e;
        }
    }

    private static List<Attribute> skippedIn(AttributeTable table) {
        Stream<Service> supplied = table.services().stream().filter(service -> SUPPLIED.contains(service.uuid()));
        Stream<Descriptor> pointless = table.characteristics().stream()
                .filter(characteristic -> !characteristic.canNotify())
                .flatMap(characteristic -> characteristic.descriptors().stream())
                .filter(descriptor -> descriptor.uuid().equals(BleUuid.CLIENT_CONFIGURATION));
        return Stream.<Attribute>concat(supplied, pointless).toList();
    }

    private static List<Declaration> without(List<Attribute> skipped, AttributeTable table) {
        return table.declarations().stream()
                .filter(declaration -> {
                    String path = table.at(declaration.handle()).orElseThrow().path() + "/";
                    return skipped.stream().noneMatch(gone -> path.startsWith(gone.path() + "/"));
                })
                .toList();
    }

    private static void requireHostable(AttributeTable table) {
        if (table.declarations().size() > MAX_ATTRIBUTES) {
            throw ErrorCode.VALUE_TOO_LONG
                    .because("A peripheral may have %d services, characteristics and descriptors at most."
                            .formatted(MAX_ATTRIBUTES))
                    .with("limit", MAX_ATTRIBUTES);
        }
        for (Characteristic characteristic : table.characteristics()) {
            if (characteristic.properties().isEmpty()) {
                throw GattException.invalid(
                        characteristic.path() + " has no properties, and BlueZ needs at least one.");
            }
        }
    }

    private static List<String> notesOn(DeviceFile file, AttributeTable table, List<Attribute> skipped) {
        List<String> notes = new ArrayList<>();
        skipped.forEach(attribute -> notes.add(
                attribute instanceof Service
                        ? "The service %s was skipped: BlueZ supplies it itself.".formatted(attribute.uuid())
                        : "%s was skipped: its characteristic does not notify.".formatted(attribute.path())));
        if (!file.hosting().simulatedOnly().isEmpty()) {
            notes.add("These keys have no effect on air: %s."
                    .formatted(String.join(", ", file.hosting().simulatedOnly())));
        }
        if (table.services().stream().anyMatch(service -> service.uuid().equals(DEVICE_INFORMATION))) {
            notes.add(
                    "BlueZ has a service 180a of its own, which centrals see before this one. 'DeviceID = false' in its main.conf removes that.");
        }
        file.behaviours().entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(entry -> table.at(entry.getKey())
                        .ifPresent(attribute ->
                                notesOn(attribute, entry.getValue()).forEach(notes::add)));
        return List.copyOf(notes);
    }

    private static Stream<String> notesOn(Attribute attribute, Behaviour behaviour) {
        Stream.Builder<String> notes = Stream.builder();
        if (Stream.of(behaviour.readError(), behaviour.writeError())
                .anyMatch(code -> code != null && !Verdict.Refused.canSend(code))) {
            notes.add("refuses with 0x0e, as BlueZ can send only " + Verdict.Refused.SENDABLE);
        }
        if (behaviour.writeError() != null
                && attribute instanceof Characteristic characteristic
                && characteristic.has(Property.WRITE_WITHOUT_RESPONSE)) {
            notes.add("has write-without-response, so BlueZ acknowledges even the writes that it refuses");
        }
        if (behaviour.latency() != null && behaviour.latency().compareTo(PendingRequests.PATIENCE) > 0) {
            notes.add("answers after %s, as BlueZ waits only 5s".formatted(Text.of(PendingRequests.PATIENCE)));
        }
        return notes.build().map(note -> attribute.path() + " " + note + ".");
    }
}
