package io.gattway.codec;

import io.gattway.codec.cipher.Encryption;
import io.gattway.codec.cipher.Keyring;
import io.gattway.codec.expression.PacketScope;
import io.gattway.codec.field.FieldSource;
import io.gattway.codec.field.ProfileFields;
import io.gattway.codec.layout.Decoding;
import io.gattway.codec.layout.Match;
import io.gattway.codec.profile.PartKey;
import io.gattway.codec.profile.ProfileIndex;
import io.gattway.codec.standard.Beacons;
import io.gattway.codec.standard.BtHome;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Decodes each part of an advertisement: by a user's profile, or else by the catalogue and the open standards. */
final class AdvertisementDecoder {

    private static final int COMPANY_ID_LENGTH = 2;

    /** Where two parts have a field of the same name, the earlier of these stands. */
    private enum Origin {
        USER,
        CATALOGUE,
        BEACON
    }

    /** Within an origin, the lower rank stands. */
    private record Found(Origin origin, int rank, Recognition recognition) {
        Found(Origin origin, Recognition recognition) {
            this(origin, -1, recognition);
        }
    }

    private final ProfileIndex users;
    private final ProfileIndex catalogue;
    private final boolean knowsStandards;
    private final Keyring keyring;
    private final Consumer<Match.Condition> misses;

    private AdvertisementDecoder(
            ProfileIndex users,
            ProfileIndex catalogue,
            boolean knowsStandards,
            Keyring keyring,
            Consumer<Match.Condition> misses) {
        this.users = users;
        this.catalogue = catalogue;
        this.knowsStandards = knowsStandards;
        this.keyring = keyring;
        this.misses = misses;
    }

    static AdvertisementDecoder of(ProfileIndex users, ProfileIndex catalogue, Keyring keyring) {
        return new AdvertisementDecoder(users, catalogue, true, keyring, miss -> {});
    }

    /** One that knows nothing else, and tells of each condition that does not hold. */
    static AdvertisementDecoder ofProfile(ProfileIndex profile, Keyring keyring, Consumer<Match.Condition> misses) {
        return new AdvertisementDecoder(profile, ProfileIndex.EMPTY, false, keyring, misses);
    }

    Recognition decode(Subject device, Advertisement report) {
        List<Found> found = new ArrayList<>(2);
        report.serviceData().forEach((uuid, data) -> service(device, uuid, data, found));
        report.manufacturerData().forEach((id, data) -> company(device, id, data, found));
        if (found.size() < 2) {
            return found.isEmpty() ? Recognition.NONE : found.get(0).recognition();
        }
        boolean isAmbiguous = found.stream()
                        .filter(each -> each.recognition().companyIsData())
                        .count()
                > 1;
        return found.stream()
                .sorted(Comparator.comparing(Found::origin).thenComparing(Found::rank))
                .map(Found::recognition)
                .map(each -> isAmbiguous && each.companyIsData() ? each.with(ambiguity()) : each)
                .reduce(Recognition.NONE, Recognition::over);
    }

    /** BlueZ can keep a device's old company ids beside the new one, in no order. */
    private static Meaning ambiguity() {
        return new Meaning(null, "The report has several readings, and does not say which is the newest.");
    }

    private void service(Subject device, String uuid, Bytes data, List<Found> found) {
        var key = new PartKey.Service(uuid);
        if (byProfile(Origin.USER, device, key, data, found)) {
            return;
        }
        byProfile(Origin.CATALOGUE, device, key, data, found);
        if (knowsStandards && uuid.equals(BtHome.SERVICE)) {
            found.add(new Found(Origin.CATALOGUE, btHome(device.address(), data)));
        } else {
            byBeacon(device, () -> Beacons.decodeServiceData(uuid, data), found);
        }
    }

    private void company(Subject device, String id, Bytes data, List<Found> found) {
        var key = new PartKey.Company(id);
        // A reading can look like anybody's id, so the profiles that expect one there are asked first.
        if (asReading(Origin.USER, device, id, data, found)
                || byProfile(Origin.USER, device, key, data, found)
                || asReading(Origin.CATALOGUE, device, id, data, found)) {
            return;
        }
        byProfile(Origin.CATALOGUE, device, key, data, found);
        byBeacon(device, () -> Beacons.decodeManufacturerData(id, data), found);
    }

    private boolean asReading(Origin origin, Subject device, String id, Bytes data, List<Found> found) {
        var key = new PartKey.AnyCompany(COMPANY_ID_LENGTH + data.length());
        return !indexOf(origin).candidatesFor(key).isEmpty()
                && byProfile(
                        origin,
                        device,
                        key,
                        NumberFormat.of("u16")
                                .bytesOf(HexFormat.fromHexDigits(id))
                                .concat(data),
                        found);
    }

    private boolean byProfile(Origin origin, Subject device, PartKey key, Bytes data, List<Found> found) {
        List<ProfileIndex.Candidate> candidates = indexOf(origin).candidatesFor(key);
        if (candidates.isEmpty()) {
            return false;
        }
        var scope = new PacketScope(data);
        var decoding = new Decoding(device, keyring, misses);
        try {
            for (ProfileIndex.Candidate candidate : candidates) {
                if (decoding.passes(candidate.profile().match(), scope)
                        && candidate.layout().decode(scope, decoding)) {
                    String model =
                            decoding.model() == null ? candidate.profile().model() : decoding.model();
                    var recognition = new Recognition(
                            decoding.meaning(),
                            decoding.absent(),
                            ProfileFields.of(candidate.layout(), decoding.events()::contains),
                            new Identity(candidate.profile(), model, origin == Origin.USER),
                            key instanceof PartKey.AnyCompany,
                            false,
                            false);
                    return found.add(
                            new Found(origin, candidate.rank(), trusted(recognition, decoding, device.address())));
                }
            }
            return false;
        } catch (GattException tooMuchWork) {
            return found.add(new Found(origin, Recognition.of(new Meaning(null, tooMuchWork.detail()))));
        }
    }

    private Recognition trusted(Recognition recognition, Decoding decoding, DeviceAddress sender) {
        Keyring.Freshness freshness = decoding.freshness();
        return freshness == null
                ? Trust.unopened(recognition, keyring.hasKey(sender))
                : Trust.opened(recognition, freshness, decoding.stamp(), decoding.events()::contains);
    }

    /** A beacon's frame beside encrypted data is usual, so for a device with a key it is passed over in silence. */
    private void byBeacon(Subject device, Supplier<Optional<Meaning>> decoding, List<Found> found) {
        Meaning meaning = knowsStandards && !keyring.hasKey(device.address()) ? Meaning.of(decoding) : Meaning.UNKNOWN;
        if (!meaning.equals(Meaning.UNKNOWN)) {
            found.add(new Found(Origin.BEACON, Recognition.of(meaning, Set.of(), FieldSource.BEACON)));
        }
    }

    private Recognition btHome(DeviceAddress sender, Bytes data) {
        try {
            if (!BtHome.isEncrypted(data)) {
                return Trust.unopened(btHomeObjects(data), keyring.hasKey(sender));
            }
            Keyring.Plain plain = keyring.open(Encryption.BTHOME, sender, data);
            return Trust.opened(btHomeObjects(plain.packet()), plain.freshness(), plain.stamp(), BtHome::isEvent);
        } catch (GattException e) {
            return Recognition.of(new Meaning(null, e.detail()));
        }
    }

    private static Recognition btHomeObjects(Bytes data) {
        var findings = new Findings();
        Meaning meaning = BtHome.decode(data, findings);
        return Recognition.of(meaning, findings.absent(), FieldSource.STANDARD);
    }

    private ProfileIndex indexOf(Origin origin) {
        return origin == Origin.USER ? users : catalogue;
    }
}
