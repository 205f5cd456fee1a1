package io.gattway.fleet.reports;

import io.gattway.codec.field.FieldInfo;
import io.gattway.device.DeviceObservation;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Report;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.LinkState;
import io.gattway.loop.Loop;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One device as all gateways together know it. Use it on the loop. */
final class FleetDevice implements ObservedDevice {

    /** Stands for this gateway, as no other has this name. */
    static final String HERE = "";

    private final DeviceAddress address;
    private final DeviceObservation gateway;
    private final Feeds feeds;
    private final Sieve sieve;
    private final Set<String> hearers = new HashSet<>();

    /** The fields that others have heard it broadcast. They outlast a stream, as a door may not speak again for days. */
    private final Set<String> believedElsewhere = new HashSet<>();

    private long unseenWrites;

    FleetDevice(Loop loop, DeviceAddress address, DeviceObservation gateway, Feeds feeds) {
        this.address = address;
        this.gateway = gateway;
        this.feeds = feeds;
        this.sieve = new Sieve(loop);
    }

    /** What is to be passed on of a gateway's report. What comes over a link has no copies. */
    List<Report> sift(String from, Report report, long heardAt) {
        hearers.add(from);
        Content content = Content.of(report);
        boolean isBroadcast = report.origin().equals(Report.BROADCAST);
        if (isBroadcast && !from.equals(HERE) && believedElsewhere.size() < FieldKey.MAX) {
            believedElsewhere.addAll(content.fields().keySet());
        }
        Report plain = report.saying(content.fields(), report.absent());
        return isBroadcast ? sieve.sift(from, plain, heardAt) : List.of(plain);
    }

    List<Report> repeated(String from, long heardAt) {
        return sieve.repeated(from, heardAt);
    }

    void counterResetAt(long ticks) {
        sieve.counterResetAt(ticks);
    }

    /** Another gateway has it, and may have written to it. */
    void describedBy(String other) {
        hearers.add(other);
        unseenWrites++;
    }

    void doubt(Set<String> fields) {
        believedElsewhere.removeAll(fields);
    }

    boolean isHeardHere() {
        return hearers.contains(HERE)
                || local().filter(own -> own.state() == LinkState.CONNECTED
                                || own.pastBroadcasts().isPresent())
                        .isPresent();
    }

    boolean isOnlyElsewhere() {
        return !hearers.isEmpty() && !isHeardHere();
    }

    boolean isOutOfEarshot(boolean isDeaf) {
        return (isDeaf || isOnlyElsewhere()) && hearers.stream().noneMatch(feeds::isListening);
    }

    @Override
    public DeviceAddress address() {
        return address;
    }

    @Override
    public @Nullable String name() {
        return first(ObservedDevice::name, Item.Described::name);
    }

    @Override
    public @Nullable String model() {
        return first(ObservedDevice::model, Item.Described::model);
    }

    @Override
    public LinkState state() {
        return descriptions().anyMatch(Item.Described::isLinked) ? LinkState.CONNECTED : localState();
    }

    @Override
    public boolean hasPrivateAddress() {
        return local().filter(ObservedDevice::hasPrivateAddress).isPresent()
                || descriptions().anyMatch(Item.Described::hasPrivateAddress);
    }

    /** A gateway that has had a link knows the table, and so knows most. */
    @Override
    public List<FieldInfo> writableFields() {
        return Stream.concat(
                        local().map(ObservedDevice::writableFields).stream(),
                        feeds.viewsOf(address).values().stream().map(RemoteDevice::writableFields))
                .max(Comparator.comparingInt(List::size))
                .orElse(List.of());
    }

    /** Other gateways do not tell of their writes, so while one of them could be writing, each look finds a change. */
    @Override
    public long writesOf(String field) {
        if (localState() != LinkState.CONNECTED && !feeds.viewsOf(address).isEmpty()) {
            unseenWrites++;
        }
        return unseenWrites + local().map(own -> own.writesOf(field)).orElse(0L);
    }

    @Override
    public Optional<Report> pastBroadcasts() {
        return Stream.concat(
                        local().flatMap(ObservedDevice::pastBroadcasts).stream(),
                        feeds.viewsOf(address).values().stream().flatMap(view -> view.pastBroadcasts().stream()))
                .map(sieve::believedOf)
                .min(Comparator.comparing((Report past) -> past.fields().isEmpty())
                        .thenComparing(Report::age));
    }

    @Override
    public Set<String> believedFields() {
        Set<String> believed = new HashSet<>(believedElsewhere);
        local().ifPresent(own -> believed.addAll(own.believedFields()));
        return believed;
    }

    private @Nullable String first(
            Function<ObservedDevice, @Nullable String> here, Function<Item.Described, @Nullable String> elsewhere) {
        return local().map(here)
                .or(() -> descriptions().map(elsewhere).filter(Objects::nonNull).findFirst())
                .orElse(null);
    }

    private Stream<Item.Described> descriptions() {
        return feeds.viewsOf(address).values().stream().map(RemoteDevice::description);
    }

    private LinkState localState() {
        return local().map(ObservedDevice::state).orElse(LinkState.DISCONNECTED);
    }

    private Optional<ObservedDevice> local() {
        return gateway.find(address);
    }
}
