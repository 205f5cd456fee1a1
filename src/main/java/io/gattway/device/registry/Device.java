package io.gattway.device.registry;

import io.gattway.codec.Meaning;
import io.gattway.codec.Recognition;
import io.gattway.codec.Subject;
import io.gattway.codec.field.FieldInfo;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceView;
import io.gattway.device.LinkProspect;
import io.gattway.device.LinkRequest;
import io.gattway.device.ObservedDevice;
import io.gattway.device.ProfileRoutines;
import io.gattway.device.ProfileView;
import io.gattway.device.Reading;
import io.gattway.device.ReadingSettings;
import io.gattway.device.Reception;
import io.gattway.device.Report;
import io.gattway.device.adapter.Adapter;
import io.gattway.device.link.AdapterChoice;
import io.gattway.device.link.ConnectFailures;
import io.gattway.device.link.LastTable;
import io.gattway.device.scan.Advertisements;
import io.gattway.device.scan.Presence;
import io.gattway.device.scan.Sighting;
import io.gattway.device.scan.Sightings;
import io.gattway.device.settings.ProfileFollower;
import io.gattway.device.settings.SettingsApplier;
import io.gattway.device.settings.SettingsStore;
import io.gattway.device.value.Readings;
import io.gattway.events.Payload;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * One device, whichever adapters know it: what has been heard of it, its settings, and the client that talks to it.
 * Nearly all devices only pass by, so the parts that they do not need are made on first use.
 */
public final class Device implements GattClient.Owner, Presence.Listener, ObservedDevice {

    private static final Logger log = LoggerFactory.getLogger(Device.class);

    private final SharedParts shared;
    private final Sightings sightings;
    private final LastTable tables;
    private final Presence presence;
    private final Advertisements advertisements = new Advertisements();
    private DeviceAddress address;
    private DeviceConfig config = DeviceConfig.NONE;
    private @Nullable String name;
    private @Nullable Instant lastSeen;
    private @Nullable Long lastNews;
    private @Nullable GattClient client;
    private @Nullable Readings readings;
    private @Nullable ProfileFollower profile;

    Device(SharedParts shared, DeviceAddress address) {
        this.shared = shared;
        this.address = address;
        this.sightings = new Sightings(shared.loop());
        this.tables = new LastTable(this::address, shared.tables());
        this.presence = new Presence(shared.loop(), shared.settings().presence(), shared.adapters(), this);
    }

    @Override
    public DeviceAddress address() {
        return address;
    }

    @Override
    public @Nullable String name() {
        return name;
    }

    public @Nullable String alias() {
        return config.settings().alias();
    }

    public Sightings sightings() {
        return sightings;
    }

    public LastTable tables() {
        return tables;
    }

    public GattClient client() {
        if (client == null) {
            client = new GattClient(shared, adapterChoice(), tables, this);
        }
        return client;
    }

    /** Fails if a firmware update has the device. */
    public void requireUnreserved() {
        clientIfMade().ifPresent(made -> made.queue().requireUnreserved());
    }

    /** For what concerns all devices, and should not give each a client. */
    public Optional<GattClient> clientIfMade() {
        return Optional.ofNullable(client);
    }

    @Override
    public Subject subject() {
        return new Subject(
                address,
                name,
                advertisements.latest().orElse(Advertisement.EMPTY),
                tables.last().orElse(null));
    }

    @Override
    public LinkState state() {
        return client == null ? LinkState.DISCONNECTED : client.connection().state();
    }

    /** Whether it has no link, and nobody wants one. */
    public boolean isAtRest() {
        return client == null || client.connection().isAtRest();
    }

    /** Whether it belongs in the list. A device that was only asked for does not. */
    public boolean isKnown() {
        return !sightings.isEmpty()
                || isKept()
                || (client != null && client.connection().holds().any())
                || (lastNews != null
                        && shared.loop()
                                        .since(lastNews)
                                        .compareTo(shared.settings().scan().forgetAfter())
                                < 0);
    }

    /** Whether it can be dropped. BlueZ tells of a bond or a link only once, so a device with one cannot. */
    public boolean isDispensable() {
        return isAtRest()
                && !isKept()
                && !sightings.isPaired()
                && !sightings.isConnected()
                && (readings == null || readings.isEmpty());
    }

    private boolean isKept() {
        return !config.equals(DeviceConfig.NONE) || shared.reporter().isFollowed(address);
    }

    void apply(DeviceConfig next, SettingsStore store) {
        DeviceConfig before = config;
        if (next.equals(before)) {
            return;
        }
        config = next;
        changed();
        if (!Objects.equals(before.key(), next.key())) {
            // What came before the key, or under another, could be forged.
            advertisements.forgetMeaning();
            if (before.key() != null) {
                counterReset();
            }
            if (readings != null) {
                readings.withdrawAll(Report.BROADCAST);
            }
        }
        if (!Objects.equals(before.settings().adapter(), next.settings().adapter())) {
            sightings.pinTo(next.settings().adapter());
            client().connection().pinChanged();
            shared.loop().execute(this::adoptLink);
        }
        if (!Objects.equals(before.connection(), next.connection())) {
            clientIfMade().ifPresent(made -> made.tuner().settingChanged());
        }
        ownerChanged(store);
    }

    /** Watches and holds run only on the gateway of a fleet that owns the device. */
    public void ownerChanged(SettingsStore store) {
        retryNow(Set.of(DisconnectReason.MOVED));
        if (!config.usesProfile() || !shared.links().ownership().owns(address)) {
            stopFollowingProfile();
        } else if (profile == null) {
            profile = new ProfileFollower(
                    shared.loop(),
                    shared.routines(),
                    this::subject,
                    shared.adapters().scanUsers(),
                    () -> act(store));
            profile.match();
        }
        act(store);
    }

    private void act(SettingsStore store) {
        ProfileRoutines routines = profile == null ? ProfileRoutines.NONE : profile.routines();
        DeviceConfig here = shared.links().ownership().owns(address) ? config : DeviceConfig.NONE;
        if (client != null || SettingsApplier.isNeededFor(here, routines)) {
            client().settings().apply(here, routines, store);
        }
    }

    public void counterReset() {
        shared.reporter().counterReset(address);
    }

    void profilesChanged() {
        advertisements.profilesChanged(shared.codec()::uses);
        changed();
        if (profile != null) {
            profile.match();
        }
    }

    @Override
    public void changed() {
        shared.reporter().changed(address);
    }

    @Override
    public void tableStands() {
        changed();
        if (profile != null) {
            profile.tableStands();
        }
    }

    /** The gateway is stopping. */
    void stopUnattendedWork() {
        clientIfMade().ifPresent(made -> made.revokeReservation(ConnectFailures.shuttingDown()));
        stopFollowingProfile();
        clientIfMade().ifPresent(made -> made.settings().stopWatching());
    }

    private void stopFollowingProfile() {
        if (profile != null) {
            profile.dispose();
            profile = null;
        }
    }

    @Override
    public void received(String path, @Nullable Characteristic from, Meaning meaning, boolean isPolled) {
        recordReading(path, meaning);
        if (from != null) {
            shared.reporter().received(this, this::subject, from, meaning, isPolled);
        }
    }

    @Override
    public void fieldSet(FieldInfo field, Object value, Duration took) {
        shared.reporter().set(this, field, value, took);
    }

    private void recordReading(String source, Meaning meaning) {
        ReadingSettings wanted = shared.settings().readings();
        if (meaning.decoded() != null
                && Readings.isSelected(wanted, address, config.settings().alias())) {
            if (readings == null) {
                readings = new Readings(shared.loop(), wanted.staleAfter());
            }
            readings.record(source.replace(address.path() + "/", ""), meaning.decoded());
        }
    }

    public Stream<Reading> readings() {
        return readings == null
                ? Stream.empty()
                : readings.current(address, config.settings().alias());
    }

    /** Makes every adapter forget its bond and cached attributes. It runs to its end though the caller leaves. */
    public Mono<Void> eraseFromStack() {
        Mono<Void> erase = Flux.defer(() -> Flux.fromIterable(sightings.all().toList()))
                .concatMap(via -> shared.radio().forget(new Peer(via.adapter().name(), address)))
                .then(shared.loop().delay(Duration.ZERO));
        boolean wasPaired = sightings.isPaired();
        return client().disconnect()
                .then(erase)
                .doOnSuccess(erased -> {
                    client().forgetValues();
                    client().connection().bondErased();
                    if (wasPaired) {
                        shared.events().publish(Payload.Pairing.of(address, Payload.Pairing.State.UNPAIRED));
                    }
                })
                .cache();
    }

    void peerChanged(Adapter adapter, RadioEvent.PeerChanged news) {
        boolean isNew = !sightings.has(adapter);
        Sighting sighting = sightings.by(adapter);
        boolean wasLinked = sighting.isLinked();
        boolean wasConnected = sighting.isConnected();
        if (news.paired() && !sighting.isPaired() && !isNew) {
            shared.events().publish(Payload.Pairing.of(address, Payload.Pairing.State.PAIRED));
        }
        sighting.update(news);
        name = news.name() != null ? news.name() : name;
        if ((news.linked() && !wasLinked) || (news.connected() && !wasConnected)) {
            adoptLink();
        }
        clientIfMade().ifPresent(made -> made.connection().sightingsChanged());
    }

    void peerRemoved(Adapter adapter) {
        sightings.remove(adapter);
        clientIfMade().ifPresent(made -> made.connection().sightingsChanged());
    }

    /** Takes over a working link that the stack already has, or any that is left from before a kill. */
    void adoptLink() {
        boolean inherited = shared.adapters().isStackUp()
                && sightings.isConnected()
                && shared.links().ownLinks().isInherited(address);
        if (inherited || adapterChoice().hasLinkToAdopt()) {
            client().connection().adopt();
        }
    }

    void retryNow(Set<DisconnectReason> ifDownFor) {
        if (client != null) {
            client.connection().retryNow(ifDownFor);
        }
    }

    /** Gives the event for this report. */
    Payload.Advertised heard(Adapter adapter, Advertisement report) {
        Sighting sighting = sightings.by(adapter);
        if (sighting.heard(report.rssi()) && client != null) {
            client.connection().heard(sighting);
        }
        name = report.name() != null ? report.name() : name;
        seen();
        advertisements.heard(report);
        Recognition found = shared.codec().recognise(subject(), report);
        if (readings != null) {
            readings.withdraw(Report.BROADCAST, found.absent());
        }
        recordReading(Report.BROADCAST, found.meaning());
        advertisements.remember(report, found);
        shared.reporter().heard(this, report, found);
        presence.heard(adapter.name(), report.rssi());
        if (found.counterRestarted()) {
            shared.events().publish(new Payload.CounterRestarted(address));
        }
        if (profile != null) {
            profile.heard();
        }
        return new Payload.Advertised(
                address, adapter.name(), report, advertisements.companyIn(report), found.meaning());
    }

    @Override
    public @Nullable LinkRequest linkSetting() {
        return config.connection();
    }

    /** A device that is connected does not advertise, so this is all that tells where it is. */
    @Override
    public void signalMeasured(Sighting via, int rssi) {
        via.measured(rssi);
        presence.heard(via.adapter().name(), rssi);
    }

    @Override
    public void presenceChanged(Payload.PresenceChanged.Move move, @Nullable Integer rssi) {
        shared.events().publish(new Payload.PresenceChanged(address, move, rssi));
    }

    /** It is being dropped from the list. */
    void dropped() {
        presence.end();
    }

    void identityResolved(DeviceAddress identity) {
        log.info("{} has the identity address {}", address, identity);
        shared.tables().remove(address);
        shared.events()
                .publish(
                        client().topic(),
                        new Payload.Pairing(address, Payload.Pairing.State.IDENTIFIED, null, null, null, identity));
        shared.links().ownLinks().renamed(address, identity);
        address = identity;
        client().connection().requireOwnership();
        client().forgetValues();
    }

    /** Another object has turned out to be this device, and takes over. */
    void retire(SettingsStore store) {
        GattException cause =
                ErrorCode.LINK_LOST.because("The device has just been found under a private address. Try again.");
        apply(DeviceConfig.NONE, store);
        client().breakOff(cause);
        sightings.all().toList().forEach(sighting -> sightings.remove(sighting.adapter()));
    }

    @Override
    public void seen() {
        lastSeen = shared.loop().now();
        lastNews = shared.loop().ticks();
    }

    public DeviceView view() {
        Optional<Advertisement> heard = advertisements.latest();
        Optional<Adapter> adapter = clientIfMade()
                .flatMap(made -> made.connection().via())
                .map(Sighting::adapter)
                .or(adapterChoice()::likelyAdapter);
        return new DeviceView(
                address,
                name,
                config.settings().alias(),
                clientIfMade()
                        .map(made -> made.tuner().rssi())
                        .or(() -> heard.map(Advertisement::rssi))
                        .orElse(null),
                state(),
                sightings.isPaired(),
                adapter.map(Adapter::name).orElse(null),
                lastSeen,
                heard.orElse(null),
                heard.map(advertisements::companyIn).orElse(null),
                advertisements.decoded(),
                config.keepsConnected(),
                config.settings().adapter(),
                config.watches(),
                config.setup(),
                config.usesProfile(),
                config.key() != null,
                model(),
                config.publish(),
                config.connection(),
                null,
                null,
                client == null ? List.of() : meaning().withUnits(client.latestValues()),
                advertisements.units());
    }

    /** Empty unless an adapter knows it. */
    public Optional<Reception> reception() {
        if (sightings.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Reception(
                address, presence.signal(), state() == LinkState.CONNECTED, sightings.isPaired(), presence.lastMove()));
    }

    public Optional<LinkProspect> prospect() {
        return adapterChoice().prospect(SettingsApplier.isUnattended(config));
    }

    public ProfileView profileView() {
        return meaning().profileView();
    }

    @Override
    public @Nullable String model() {
        return meaning().model();
    }

    @Override
    public List<FieldInfo> writableFields() {
        return meaning().writableFields();
    }

    @Override
    public long writesOf(String field) {
        return client == null ? 0 : client.writes().of(field);
    }

    @Override
    public boolean hasPrivateAddress() {
        return sightings.all().anyMatch(Sighting::hasPrivateAddress);
    }

    @Override
    public Optional<Report> pastBroadcasts() {
        return Optional.ofNullable(lastNews).map(shared.loop()::since).flatMap(advertisements::asReport);
    }

    private DeviceMeaning meaning() {
        return new DeviceMeaning(shared.codec(), subject(), advertisements);
    }

    private AdapterChoice adapterChoice() {
        return new AdapterChoice(shared.adapters(), sightings);
    }
}
