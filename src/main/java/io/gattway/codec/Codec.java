package io.gattway.codec;

import static java.util.function.Predicate.not;

import io.gattway.codec.cipher.Keyring;
import io.gattway.codec.field.AttributeFields;
import io.gattway.codec.field.FieldSource;
import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.Layout;
import io.gattway.codec.layout.Presentation;
import io.gattway.codec.profile.Catalogue;
import io.gattway.codec.profile.Definition;
import io.gattway.codec.profile.ProfileIndex;
import io.gattway.codec.standard.Standard;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Descriptor;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Service;
import io.gattway.json.Json;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Finds the meaning of bytes. It asks, in this order: the users' decoders, their profiles, the catalogue, the
 * standard layouts, and the Presentation Format descriptor. Use it on the loop.
 */
public final class Codec {

    private static final BleUuid PRESENTATION_FORMAT = BleUuid.of(0x2904);

    private final List<Decoder> decoders;
    private final ProfileIndex catalogue;
    private final Keyring keyring = new Keyring();
    private ProfileIndex users;
    private AdvertisementDecoder advertisements;

    public Codec(List<Decoder> decoders, List<Profile> profiles, Map<DeviceAddress, Bytes> btHomeKeys) {
        this(decoders, profiles, btHomeKeys, Catalogue.PROFILES);
    }

    Codec(List<Decoder> decoders, List<Profile> profiles, Map<DeviceAddress, Bytes> keys, ProfileIndex catalogue) {
        this.decoders = decoders;
        this.catalogue = catalogue;
        keys.forEach(keyring::use);
        useProfiles(profiles);
    }

    /** Replaces the users' profiles. */
    public void useProfiles(List<Profile> profiles) {
        users = new ProfileIndex(profiles.stream().map(Profile::definition).toList());
        advertisements = AdvertisementDecoder.of(users, catalogue, keyring);
    }

    /** Whether it is one of the users' profiles now. */
    public boolean uses(Definition profile) {
        return users.contains(profile);
    }

    /** Decodes as the caller says, whatever the attribute is. */
    public static Meaning decode(Format format, Bytes value) {
        return Meaning.of(() -> Optional.of(Meaning.whole(
                format.decode(value).map(found -> Map.of("value", found)).orElse(Map.of()))));
    }

    /** The descriptor that describes the attribute, unless a profile does. Several describe an aggregate, which we leave. */
    public Optional<Descriptor> presentationOf(Subject device, Attribute attribute) {
        List<Descriptor> formats = formatsOf(attribute);
        return formats.size() == 1 && entryOf(device, attribute).isEmpty()
                ? Optional.of(formats.get(0))
                : Optional.empty();
    }

    /** Whether a Presentation Format descriptor has no say in decoding it. */
    public static boolean overridesDescriptor(Attribute attribute) {
        return Standard.overridesDescriptor(attribute);
    }

    public static boolean isStandard(Attribute attribute) {
        return Standard.knows(attribute);
    }

    /** {@code presentation} is the value of the descriptor that {@link #presentationOf} names, or empty. */
    public Meaning decode(Subject device, Attribute.Valued attribute, Bytes value, Bytes presentation) {
        return Meaning.of(() -> ask(decoder -> decoder.decodeValue(device, attribute, value))
                .or(() -> decodeByProfile(device, attribute, value))
                .or(() -> decodeAssigned(device, attribute, value, presentation)));
    }

    /** Empty if no plug-in knows the value. */
    public Optional<Meaning> decodeByPlugIn(Subject device, Attribute.Valued attribute, Bytes value) {
        return Optional.of(Meaning.of(() -> ask(decoder -> decoder.decodeValue(device, attribute, value))))
                .filter(not(Meaning.UNKNOWN::equals));
    }

    /** For a frame that has been joined from several packets, which only a profile knows. */
    public Meaning decodeFrame(Subject device, Attribute attribute, Bytes frame) {
        return Meaning.of(() -> decodeByProfile(device, attribute, frame));
    }

    private Optional<Meaning> decodeByProfile(Subject device, Attribute attribute, Bytes value) {
        return entryOf(device, attribute)
                .map(entry -> entry.decode(device, value, miss -> {}).orElse(Meaning.UNKNOWN));
    }

    /** Beside a descriptor's value, the standard layout's field is given if the two agree. */
    private static Optional<Meaning> decodeAssigned(
            Subject device, Attribute attribute, Bytes value, Bytes presentation) {
        Optional<Meaning> standard = Standard.decode(attribute, value);
        if (presentation.isEmpty() || Standard.overridesDescriptor(attribute)) {
            return standard;
        }
        return Presentation.layoutOf(presentation)
                .flatMap(layout -> layout.decodeValue(device, value, miss -> {}))
                .map(described -> {
                    Map<String, Object> own = described.decoded();
                    Map<String, Object> named = standard.map(Meaning::decoded).orElse(Map.of());
                    if (own == null || !List.copyOf(own.values()).equals(List.copyOf(named.values()))) {
                        return described;
                    }
                    Map<String, Object> both = new LinkedHashMap<>(named);
                    both.putAll(own);
                    return Meaning.whole(both);
                })
                .or(() -> standard);
    }

    public Meaning decode(Subject device, Advertisement report) {
        return recognise(device, report).meaning();
    }

    /** Decodes an advertisement, and says what else it tells of the device. */
    public Recognition recognise(Subject device, Advertisement report) {
        Meaning plugged = keyring.hasKey(device.address())
                ? Meaning.UNKNOWN
                : Meaning.of(() -> ask(decoder -> decoder.decodeAdvertisement(device, report)));
        if (!plugged.equals(Meaning.UNKNOWN)) {
            return Recognition.of(plugged);
        }
        try {
            return advertisements.decode(device, report);
        } catch (RuntimeException e) {
            return Recognition.of(Meaning.ofFailure(e));
        }
    }

    public Bytes encode(Subject device, Attribute attribute, JsonNode value, Bytes presentation) {
        return entryOf(device, attribute)
                .map(Definition.Entry::layout)
                .or(() -> Presentation.layoutOf(presentation))
                .orElseThrow(() -> GattException.invalid(
                        "It needs a format, as no profile or Presentation Format descriptor gives one for "
                                + attribute.path() + "."))
                .encode(device, value);
    }

    public @Nullable String nameOf(Subject device, Attribute attribute) {
        Stream<@Nullable String> names = attribute instanceof Service
                ? profilesOf(device).map(profile -> profile.serviceNames().get(attribute.uuid()))
                : entriesOf(device, attribute).stream().map(Definition.Entry::name);
        return names.filter(Objects::nonNull)
                .findFirst()
                .or(() -> AssignedNames.of(attribute.uuid()))
                .orElse(null);
    }

    /** Whether a profile gives the attribute's fields. */
    public boolean hasProfileFor(Subject device, Attribute attribute) {
        return entryOf(device, attribute).map(Definition.Entry::layout).isPresent();
    }

    /** The units that a profile gives, by field. */
    public Map<String, String> unitsOf(Subject device, Attribute attribute) {
        Map<String, String> units = new LinkedHashMap<>();
        entryOf(device, attribute).map(Definition.Entry::layout).stream()
                .flatMap(Layout::shownFields)
                .forEach(field -> units.computeIfAbsent(field.name(), name -> field.unit()));
        return units;
    }

    public FieldSource fieldsOf(Subject device, Characteristic characteristic) {
        AttributeTable table = device.table();
        return new AttributeFields(
                characteristic,
                table == null ? List.of() : table.characteristics(),
                any -> entryOf(device, any).map(Definition.Entry::layout));
    }

    /** How the characteristic's packets are joined, if a profile says so. */
    public Optional<Frame> frameOf(Subject device, Attribute attribute) {
        return entryOf(device, attribute).map(Definition.Entry::frame);
    }

    /** The profiles that match the device and say more than how to decode its broadcasts, in the order in which they win. */
    public Stream<Definition> profilesOf(Subject device) {
        return Stream.concat(users.matching(device), catalogue.matching(device));
    }

    /** {@code heard} is what its advertisements have told. */
    public @Nullable String modelOf(Subject device, @Nullable Identity heard) {
        Optional<Identity> told = Optional.ofNullable(heard);
        return told.filter(Identity::isUsers)
                .map(Identity::model)
                .or(() -> modelIn(users, device))
                .or(() -> told.map(Identity::model))
                .or(() -> modelIn(catalogue, device))
                .orElse(null);
    }

    /** The setup and watches of the first profile that matches the device and has any. */
    public Routines routinesOf(Subject device) {
        return profilesOf(device)
                .map(Definition::routines)
                .filter(not(Routines.NONE::equals))
                .findFirst()
                .orElse(Routines.NONE);
    }

    /** Whether a profile that brings these is in force, whichever devices it matches. */
    public boolean has(Routines routines) {
        return Stream.of(users, catalogue)
                .flatMap(index -> index.all().stream())
                .map(Definition::routines)
                .anyMatch(routines::equals);
    }

    /** Gives the device's encrypted broadcasts a key, or with null takes it away. */
    public void useKey(DeviceAddress device, @Nullable Bytes key) {
        keyring.use(device, key);
    }

    /** Lets the device's encrypted broadcasts start their count again. */
    public void forget(DeviceAddress device) {
        keyring.resetCounter(device);
    }

    private Optional<Meaning> ask(Function<Decoder, Optional<Map<String, Object>>> question) {
        if (decoders.isEmpty()) {
            return Optional.empty();
        }
        // What cannot be written as JSON must fail here, and not in a stream.
        return decoders.stream()
                .flatMap(decoder -> question.apply(decoder).stream())
                .findFirst()
                .map(LinkedHashMap::new)
                .filter(fields -> Json.write(fields).length > 0)
                .map(fields -> Meaning.whole(Collections.unmodifiableMap(fields)));
    }

    private static Optional<String> modelIn(ProfileIndex profiles, Subject device) {
        return profiles.matching(device)
                .map(Definition::model)
                .filter(Objects::nonNull)
                .findFirst();
    }

    private static List<Descriptor> formatsOf(Attribute attribute) {
        return attribute instanceof Characteristic characteristic
                ? characteristic.descriptors().stream()
                        .filter(descriptor -> descriptor.uuid().equals(PRESENTATION_FORMAT))
                        .toList()
                : List.of();
    }

    /** The catalogue only guesses from a name, so a characteristic that describes itself is not one of its. */
    private List<Definition.Entry> entriesOf(Subject device, Attribute attribute) {
        List<Definition.Entry> own = users.entriesFor(device, attribute);
        List<Definition.Entry> guessed = catalogue.entriesFor(device, attribute);
        return guessed.isEmpty() || !formatsOf(attribute).isEmpty()
                ? own
                : Stream.concat(own.stream(), guessed.stream()).toList();
    }

    /** The first that says something of the bytes. */
    private Optional<Definition.Entry> entryOf(Subject device, Attribute attribute) {
        for (Definition.Entry entry : entriesOf(device, attribute)) {
            if (entry.layout() != null || entry.frame() != null) {
                return Optional.of(entry);
            }
        }
        return Optional.empty();
    }
}
