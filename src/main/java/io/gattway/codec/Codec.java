package io.gattway.codec;

import io.gattway.codec.cipher.Encryption;
import io.gattway.codec.cipher.Keyring;
import io.gattway.codec.standard.Beacons;
import io.gattway.codec.standard.BtHome;
import io.gattway.codec.standard.Standard;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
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
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * Finds the meaning of bytes. It asks, in this order: the users' decoders, their profiles, the
 * standard layouts, and the Presentation Format descriptor. Use it on the loop.
 */
public final class Codec {

    private static final BleUuid PRESENTATION_FORMAT = BleUuid.of(0x2904);

    private final List<Decoder> decoders;
    private final List<Profile> profiles;
    private final Keyring keyring = new Keyring();

    public Codec(List<Decoder> decoders, List<Profile> profiles, Map<DeviceAddress, Bytes> btHomeKeys) {
        this.decoders = decoders;
        this.profiles = profiles;
        btHomeKeys.forEach(keyring::use);
    }

    /** Decodes as the caller says, whatever the attribute is. */
    public static Meaning decode(Format format, Bytes value) {
        return Meaning.of(() -> Optional.of(Meaning.whole(
                format.decode(value).map(found -> Map.of("value", found)).orElse(Map.of()))));
    }

    /** The descriptor that describes the attribute, unless a profile does. Several describe an aggregate, which we leave. */
    public Optional<Descriptor> presentationOf(Subject device, Attribute attribute) {
        List<Descriptor> formats = attribute instanceof Characteristic characteristic
                ? characteristic.descriptors().stream()
                        .filter(descriptor -> descriptor.uuid().equals(PRESENTATION_FORMAT))
                        .toList()
                : List.of();
        return formats.size() == 1 && profileLayout(device, attribute).isEmpty()
                ? Optional.of(formats.get(0))
                : Optional.empty();
    }

    public static boolean isStandard(Attribute attribute) {
        return Standard.knows(attribute);
    }

    /** {@code presentation} is the value of the descriptor that {@link #presentationOf} names, or empty. */
    public Meaning decode(Subject device, Attribute.Valued attribute, Bytes value, Bytes presentation) {
        return Meaning.of(() -> ask(decoder -> decoder.decodeValue(device, attribute, value))
                .or(() -> profileLayout(device, attribute).map(layout -> Meaning.whole(layout.decode(value))))
                .or(() -> Standard.decode(attribute, value))
                .or(() -> presentedLayout(presentation).map(layout -> Meaning.whole(layout.decode(value)))));
    }

    public Meaning decode(Subject device, Advertisement report) {
        // A device with a key is believed only through it: any other format could be forged in its name.
        if (keyring.hasKey(device.address())) {
            return Meaning.of(() -> btHome(device.address(), report));
        }
        return Meaning.of(() -> ask(decoder -> decoder.decodeAdvertisement(device, report))
                .or(() -> profilesOf(device)
                        .flatMap(profile -> profile.decode(report).stream())
                        .findFirst()
                        .map(Meaning::whole))
                .or(() -> btHome(device.address(), report))
                .or(() -> report.serviceData().entrySet().stream()
                        .flatMap(part -> Beacons.decodeServiceData(part.getKey(), part.getValue()).stream())
                        .findFirst())
                .or(() -> report.manufacturerData().entrySet().stream()
                        .flatMap(part -> Beacons.decodeManufacturerData(part.getKey(), part.getValue()).stream())
                        .findFirst()));
    }

    private Optional<Meaning> btHome(DeviceAddress device, Advertisement report) {
        return Optional.ofNullable(report.serviceData().get(BtHome.SERVICE)).map(data -> {
            if (!BtHome.isEncrypted(data)) {
                return keyring.hasKey(device)
                        ? new Meaning(null, "The data is not encrypted, though the device has a key.")
                        : BtHome.decode(data);
            }
            Keyring.Plain plain = keyring.open(Encryption.BTHOME, device, data);
            return plain.freshness() == Keyring.Freshness.REPEAT ? Meaning.UNKNOWN : BtHome.decode(plain.packet());
        });
    }

    /** The setup and watches of the first profile that matches the device and has any. */
    public Routines routinesOf(Subject device) {
        return profilesOf(device)
                .map(Profile::routines)
                .filter(routines -> !routines.equals(Routines.NONE))
                .findFirst()
                .orElse(Routines.NONE);
    }

    /** Gives the device's encrypted broadcasts a key, or with null takes it away. */
    public void useKey(DeviceAddress device, @Nullable Bytes key) {
        keyring.use(device, key);
    }

    public Bytes encode(Subject device, Attribute attribute, JsonNode value, Bytes presentation) {
        return profileLayout(device, attribute)
                .or(() -> presentedLayout(presentation))
                .orElseThrow(() -> GattException.invalid(
                        "It needs a format, as no profile or Presentation Format descriptor gives one for "
                                + attribute.path() + "."))
                .encode(value);
    }

    public @Nullable String nameOf(Subject device, Attribute attribute) {
        return profilesOf(device)
                .flatMap(profile -> (attribute instanceof Service service
                                ? profile.nameOf(service)
                                : profile.entryFor(device, attribute).map(Profile.Entry::name))
                        .stream())
                .findFirst()
                .or(() -> AssignedNames.of(attribute.uuid()))
                .orElse(null);
    }

    /** The units that a profile gives, by field. */
    public Map<String, String> unitsOf(Subject device, Attribute attribute) {
        return profileLayout(device, attribute).map(Layout::units).orElse(Map.of());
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

    private Stream<Profile> profilesOf(Subject device) {
        return profiles.stream().filter(profile -> profile.matches(device));
    }

    private Optional<Layout> profileLayout(Subject device, Attribute attribute) {
        return profiles.isEmpty()
                ? Optional.empty()
                : profilesOf(device)
                        .flatMap(profile -> profile.entryFor(device, attribute).map(Profile.Entry::layout).stream())
                        .findFirst();
    }

    private static Optional<Layout> presentedLayout(Bytes presentation) {
        return Field.presentedAs(presentation).map(field -> new Layout(List.of(field)));
    }
}
