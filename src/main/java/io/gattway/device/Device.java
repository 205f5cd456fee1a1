package io.gattway.device;

import io.gattway.codec.Subject;
import io.gattway.events.Payload;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.radio.Peer;
import io.gattway.radio.RadioEvent;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One device, whichever adapters know it: what has been heard of it, its settings, and the contact with it. */
final class Device {

    private static final Logger log = LoggerFactory.getLogger(Device.class);

    private final Context context;
    private final AdapterPool adapters;
    private final Sightings sightings;
    private final TableMemory tables;
    private final Keeper keeper;
    private final Readings readings;
    private final Broadcasts broadcasts;

    private DeviceAddress address;
    private @Nullable String name;
    private @Nullable Instant lastSeen;
    private @Nullable Long lastNews;
    private @Nullable Contact contact;

    Device(Context context, AdapterPool adapters, DeviceAddress address) {
        this.context = context;
        this.address = address;
        this.sightings = new Sightings(context.loop());
        this.tables = new TableMemory(this, context.tables());
        this.adapters = adapters;
        this.keeper = new Keeper(this);
        this.readings = new Readings(this);
        this.broadcasts = new Broadcasts(this, new Presence(this, adapters));
    }

    Context context() {
        return context;
    }

    DeviceAddress address() {
        return address;
    }

    Sightings sightings() {
        return sightings;
    }

    AdapterChoice adapterChoice() {
        return new AdapterChoice(adapters, sightings);
    }

    /** Made on first use, since nearly all devices that are heard only pass by. */
    Contact contact() {
        if (contact == null) {
            contact = new Contact(this);
        }
        return contact;
    }

    /** For what concerns all devices, and should not give each a contact. */
    Optional<Contact> contactIfMade() {
        return Optional.ofNullable(contact);
    }

    Connection connection() {
        return contact().connection();
    }

    OperationQueue queue() {
        return contact().queue();
    }

    Feeds feeds() {
        return contact().feeds();
    }

    ValueCache values() {
        return contact().values();
    }

    Interpreter interpreter() {
        return contact().interpreter();
    }

    TableMemory tables() {
        return tables;
    }

    Readings readings() {
        return readings;
    }

    Broadcasts broadcasts() {
        return broadcasts;
    }

    Subject subject() {
        return new Subject(
                address,
                name,
                broadcasts.latest().orElse(Advertisement.EMPTY),
                tables.last().orElse(null));
    }

    Keeper keeper() {
        return keeper;
    }

    LinkState state() {
        return contact == null ? LinkState.DISCONNECTED : contact.connection().state();
    }

    /** Whether it has no link, and nobody wants one. */
    boolean isAtRest() {
        return contact == null || contact.connection().isAtRest();
    }

    /** Whether it belongs in the list. A device that was only asked for does not. */
    boolean isKnown() {
        return !sightings.isEmpty()
                || hasSettings()
                || (contact != null && contact.connection().holds().any())
                || (lastNews != null
                        && context.loop()
                                        .since(lastNews)
                                        .compareTo(context.settings().scan().forgetAfter())
                                < 0);
    }

    /** Whether it can be dropped. BlueZ tells of a bond or a link only once, so a device with one cannot. */
    boolean isDispensable() {
        return isAtRest() && !hasSettings() && !sightings.isPaired() && !sightings.isConnected() && readings.isEmpty();
    }

    private boolean hasSettings() {
        return !keeper.settings().equals(DeviceSettings.NONE);
    }

    /** Resolves against the last table. Where that fails, only the device itself can say for sure. */
    Optional<Attribute> resolveOffline(AttributePath path, CallOptions options) {
        try {
            return tables.last().map(table -> {
                table.requireLayout(options.layout());
                return table.resolve(path);
            });
        } catch (GattException unresolved) {
            return Optional.empty();
        }
    }

    /** Makes every adapter forget its bond and cached attributes. It runs to its end though the caller leaves. */
    Mono<Void> eraseFromStack() {
        Mono<Void> erase = Flux.defer(() -> Flux.fromIterable(sightings.all().toList()))
                .concatMap(via -> context.radio().forget(new Peer(via.adapter().name(), address)))
                .then(context.loop().delay(Duration.ZERO));
        boolean wasPaired = sightings.isPaired();
        return contact()
                .disconnect()
                .then(erase)
                .doOnSuccess(erased -> {
                    values().clear();
                    contact().bond().clear();
                    if (wasPaired) {
                        context.events().publish(Payload.Pairing.of(address, Payload.Pairing.State.UNPAIRED));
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
            context.events().publish(Payload.Pairing.of(address, Payload.Pairing.State.PAIRED));
        }
        sighting.update(news);
        name = news.name() != null ? news.name() : name;
        if ((news.linked() && !wasLinked) || (news.connected() && !wasConnected)) {
            adoptLink();
        }
        contactIfMade().ifPresent(made -> made.connection().sightingsChanged());
    }

    void peerRemoved(Adapter adapter) {
        sightings.remove(adapter);
        contactIfMade().ifPresent(made -> made.connection().sightingsChanged());
    }

    /** Takes over a working link that the stack already has, or any that is left from before a kill. */
    void adoptLink() {
        boolean inherited = adapters.isStackUp()
                && sightings.isConnected()
                && context.ownLinks().isInherited(address);
        if (inherited || adapterChoice().hasLinkToAdopt()) {
            connection().adopt();
        }
    }

    void retryNow(Set<DisconnectReason> ifDownFor) {
        if (contact != null) {
            contact.connection().retryNow(ifDownFor);
        }
    }

    void heard(Adapter adapter, Advertisement report) {
        Sighting sighting = sightings.by(adapter);
        if (sighting.heard(report.rssi()) && contact != null) {
            contact.connection().heard(sighting);
        }
        name = report.name() != null ? report.name() : name;
        seen();
    }

    void identityResolved(DeviceAddress identity) {
        log.info("{} has the identity address {}", address, identity);
        context.tables().remove(address);
        context.events()
                .publish(
                        contact().topic(),
                        new Payload.Pairing(address, Payload.Pairing.State.IDENTIFIED, null, null, null, identity));
        context.ownLinks().renamed(address, identity);
        address = identity;
        values().clear();
    }

    /** Another object has turned out to be this device, and takes over. */
    void retire() {
        GattException cause =
                ErrorCode.LINK_LOST.because("The device has just been found under a private address. Try again.");
        keeper.apply(DeviceSettings.NONE);
        contact().breakOff(cause);
        sightings.all().toList().forEach(sighting -> sightings.remove(sighting.adapter()));
    }

    void seen() {
        lastSeen = context.loop().now();
        lastNews = context.loop().ticks();
    }

    DeviceView view() {
        return DeviceView.of(
                this,
                contactIfMade()
                        .flatMap(made -> made.connection().via())
                        .map(Sighting::adapter)
                        .or(adapterChoice()::likelyAdapter)
                        .map(Adapter::name)
                        .orElse(null),
                lastSeen);
    }
}
