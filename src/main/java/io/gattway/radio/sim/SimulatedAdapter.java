package io.gattway.radio.sim;

import static java.time.Duration.ofMillis;

import io.gattway.gatt.Ability;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.Broadcast;
import io.gattway.radio.GattServer;
import io.gattway.radio.Link;
import io.gattway.radio.Offer;
import io.gattway.radio.Peer;
import io.gattway.radio.Prompt;
import io.gattway.radio.RadioEvent;
import io.gattway.radio.Stage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import reactor.core.publisher.Mono;

/** One simulated controller. Its public methods may be called from any thread. */
public final class SimulatedAdapter {

    private static final Duration FIRST_REPORT_WITHIN = ofMillis(100);

    /** As many as Linux allows a controller that cannot take turns by itself. */
    private static final int MAX_ADVERTISEMENTS = 5;

    private final Loop loop;
    private final SimulatedRadio radio;
    private final String name;
    private final DeviceAddress address;
    private final Map<DeviceAddress, SimulatedDevice> known = new LinkedHashMap<>();
    private final Map<SimulatedDevice, Alarm> reports = new LinkedHashMap<>();

    private final Set<SimulatedDevice> bonds = new HashSet<>();

    private final Set<SimulatedDevice> reported = new HashSet<>();
    private final SimulatedInitiator initiator;
    private final SimulatedController controller;

    private final List<SimulatedStage> stages = new ArrayList<>();
    private boolean powered = true;
    private boolean scanning;
    private boolean deaf;
    private boolean stuck;
    private int scansStarted;
    private boolean filtersDuplicates;

    SimulatedAdapter(Loop loop, SimulatedRadio radio, String name, DeviceAddress address) {
        this.loop = loop;
        this.radio = radio;
        this.name = name;
        this.address = address;
        this.initiator = new SimulatedInitiator(loop, this);
        this.controller = new SimulatedController(loop, this);
    }

    public String name() {
        return name;
    }

    public void setPowered(boolean on) {
        loop.execute(() -> power(on));
    }

    /** The running scan hears nothing more until it is restarted. */
    public void goDeaf() {
        loop.execute(() -> deaf = true);
    }

    /** It refuses to scan until it is switched off. */
    public void getStuck() {
        loop.execute(() -> stuck = true);
    }

    /** With so many links it is full, and fails further connects with no word of why. */
    public void limitLinks(int most) {
        loop.execute(() -> initiator.limitLinks(most));
    }

    /** It waits only so long for the advertisement that it would connect on. Linux 6.1 waits 4 s. */
    public void giveUpConnectsAfter(Duration time) {
        loop.execute(() -> initiator.giveUpAfter(time));
    }

    /** It refuses to connect during a scan or another connect. */
    public void refuseConnectsWhileBusy() {
        loop.execute(initiator::refuseWhileBusy);
    }

    /** It reports each device once in a scan. */
    public void filterDuplicates() {
        loop.execute(() -> filtersDuplicates = true);
    }

    /** It lacks the ability from now on, as for want of rights. */
    public void withhold(Ability ability, String remedy) {
        loop.execute(() -> controller.withhold(ability, remedy));
    }

    /** Opens a link as another program on the machine would. */
    public void connectFromOutside(SimulatedDevice device) {
        loop.execute(() -> link(device));
    }

    public boolean isScanning() {
        return loop.call(() -> scanning);
    }

    public int scansStarted() {
        return loop.call(() -> scansStarted);
    }

    DeviceAddress address() {
        return address;
    }

    void announce() {
        radio.emit(new RadioEvent.AdapterChanged(name, address, powered));
        known.values().forEach(this::announce);
    }

    void announce(SimulatedDevice device) {
        if (known.containsKey(device.address())) {
            boolean isLinked = device.linkTo(this).isPresent();
            radio.emit(new RadioEvent.PeerChanged(
                    peer(device),
                    device.file().advertisement().name(),
                    bonds.contains(device),
                    isLinked,
                    isLinked,
                    device.hasPrivateAddress()));
        }
    }

    void power(boolean on) {
        if (on != powered) {
            powered = on;
            stuck = false;
            radio.emit(new RadioEvent.AdapterChanged(name, address, on));
            reset();
        }
    }

    /** Ends its scan, its attempt, its links and its peripherals. */
    void reset() {
        endScan();
        initiator.failAll(unavailable(name));
        known.values()
                .forEach(device ->
                        device.linkTo(this).ifPresent(link -> link.close(DisconnectReason.ADAPTER_UNAVAILABLE)));
        List.copyOf(stages).forEach(SimulatedStage::withdraw);
    }

    Stage host(Offer offer, GattServer server) {
        if (!powered) {
            throw unavailable(name);
        }
        if (stages.size() >= MAX_ADVERTISEMENTS) {
            throw Broadcast.tooMany(name, MAX_ADVERTISEMENTS);
        }
        var stage = new SimulatedStage(radio, this, offer, server);
        stages.add(stage);
        return stage;
    }

    void unhost(SimulatedStage stage) {
        stages.remove(stage);
    }

    /** The device no longer exists. */
    void lose(SimulatedDevice device) {
        Optional.ofNullable(reports.remove(device)).ifPresent(Alarm::cancel);
        forget(device.address());
    }

    void beginScan() {
        if (!powered || stuck) {
            throw unavailable(name);
        }
        scanning = true;
        deaf = false;
        scansStarted++;
        refreshScan();
        radio.devices().forEach(this::listenFor);
    }

    void listenFor(SimulatedDevice device) {
        if (scanning) {
            Alarm alarm = reports.computeIfAbsent(device, unheard -> new Alarm(loop));
            // A slow one is reported just before a pending connect takes the same advertisement.
            Duration first = device.advertisesSlowly()
                    ? device.untilAdvertisement().minusNanos(1)
                    : ofMillis(1 + loop.random().nextLong(FIRST_REPORT_WITHIN.toMillis()));
            alarm.set(first, () -> report(device, alarm));
        }
    }

    private void report(SimulatedDevice device, Alarm alarm) {
        if (!deaf
                && !initiator.isInitiating()
                && device.isAdvertisingTo(this)
                && (!filtersDuplicates || reported.add(device))) {
            // Of two with one address, the one that has a link must stay known.
            if (known.putIfAbsent(device.address(), device) == null) {
                announce(device);
            }
            radio.emit(new RadioEvent.Heard(peer(device), device.advertisementAt(this)));
        }
        alarm.set(device.file().interval(), () -> report(device, alarm));
    }

    void refreshScan() {
        reported.clear();
    }

    void endScan() {
        scanning = false;
        reports.values().forEach(Alarm::cancel);
        reports.clear();
    }

    Mono<Link> connect(DeviceAddress target) {
        SimulatedDevice device = known.get(target);
        if (!powered) {
            return Mono.error(unavailable(name));
        }
        if (device == null) {
            return Mono.error(ErrorCode.DEVICE_NOT_FOUND
                    .because("%s has not heard %s.".formatted(name, target))
                    .asTransient());
        }
        Optional<SimulatedLink> existing = device.linkTo(this);
        if (existing.isPresent()) {
            return Mono.just(existing.get().takenOver());
        }
        return initiator.connect(device);
    }

    /** Those with the device's address that would take a connect now. A controller cannot tell them apart. */
    List<SimulatedDevice> answeringFor(SimulatedDevice device) {
        return radio.withNamesake(device)
                .filter(one -> one.isAdvertisingTo(this) && one.file().connectable())
                .toList();
    }

    SimulatedLink link(SimulatedDevice device) {
        known.put(device.address(), device);
        return device.accept(this);
    }

    SimulatedController controller() {
        return controller;
    }

    Optional<SimulatedLink> linkTo(DeviceAddress device) {
        return Optional.ofNullable(known.get(device)).flatMap(found -> found.linkTo(this));
    }

    int linkCount() {
        return (int) known.values().stream()
                .filter(device -> device.linkTo(this).isPresent())
                .count();
    }

    void forget(DeviceAddress target) {
        SimulatedDevice device = known.get(target);
        if (device != null) {
            device.linkTo(this).ifPresent(link -> link.close(DisconnectReason.LINK_LOST));
            known.remove(target);
            bonds.remove(device);
            radio.emit(new RadioEvent.PeerRemoved(peer(device)));
        }
    }

    boolean isBondedTo(SimulatedDevice device) {
        return bonds.contains(device);
    }

    void ask(SimulatedDevice device, Prompt prompt) {
        radio.emit(new RadioEvent.Prompted(peer(device), prompt));
    }

    void bond(SimulatedDevice device) {
        Peer before = peer(device);
        bonds.add(device);
        device.bondWith(this);
        if (!before.equals(peer(device))) {
            known.remove(before.address());
            known.put(device.address(), device);
            radio.emit(new RadioEvent.IdentityResolved(before, device.address()));
            device.linkTo(this).ifPresent(SimulatedLink::discoverAgain);
        }
        announce(device);
    }

    private Peer peer(SimulatedDevice device) {
        return new Peer(name, device.address());
    }

    static GattException unavailable(String name) {
        return ErrorCode.ADAPTER_UNAVAILABLE
                .because("The simulated adapter %s is not ready.".formatted(name))
                .asTransient();
    }
}
