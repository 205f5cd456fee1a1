package io.gattway.radio.sim;

import static java.util.Objects.requireNonNull;

import io.gattway.devicefile.Behaviour;
import io.gattway.devicefile.DeviceFile;
import io.gattway.devicefile.NordicDfuSpec;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Service;
import io.gattway.gatt.WriteMode;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A simulated peripheral. It takes one link at a time, and does not advertise while it has one. Its
 * public methods inspect it and cause faults, from any thread. Their paths are as in URLs.
 * Faults and observers also apply to its bootloader, at whichever address.
 */
public final class SimulatedDevice {

    /** A request as it reaches the device. The value is empty except for writes. */
    public record Request(
            Kind kind,
            Attribute attribute,
            Bytes value,
            @Nullable WriteMode mode) {
        public enum Kind {
            READ,
            WRITE,
            SUBSCRIBE,
            UNSUBSCRIBE
        }
    }

    /** A quicker one is heard and connected at once, which keeps the demo brisk. */
    private static final Duration SLOW_INTERVAL = Duration.ofSeconds(1);

    private final Loop loop;
    private final long bornAt;
    private final Map<Integer, Bytes> values = new HashMap<>();
    private final Map<String, Integer> signalByAdapter = new HashMap<>();
    private final Set<String> deafAdapters = new HashSet<>();
    private final List<Consumer<Request>> observers = new ArrayList<>();
    private final Queue<Integer> nextErrors = new ArrayDeque<>();
    private final Queue<Predicate<Declaration>> nextDiscoveries = new ArrayDeque<>();

    /** The addresses of the adapters that it has keys for. */
    private final Set<DeviceAddress> keys = new HashSet<>();

    /** Itself, or for a bootloader at another address the device whose range, faults and observers it shares. */
    private final SimulatedDevice owner;

    private @Nullable SimulatedDevice twin;
    private @Nullable SimulatedBoard board;
    private boolean silent;
    private int commandsToLose;
    private DeviceAddress address;
    private DeviceFile file;
    private Firmware firmware;
    private @Nullable SimulatedLink link;
    private boolean inRange = true;
    private int connectsToRefuse;
    private int connectAttempts;

    SimulatedDevice(Loop loop, DeviceFile file) {
        this(loop, file, null);
        if (file.firmware() != null) {
            board = new SimulatedBoard(loop, this, file.firmware());
            firmware = board;
            if (file.firmware() instanceof NordicDfuSpec nordic && !nordic.bonded()) {
                twin = new SimulatedDevice(loop, nordic.bootloaderOf(file, NordicDfuSpec.DEFAULT_NAME), this);
                twin.install(board);
                twin.fallSilent();
            }
            fallSilent();
            board.updatable().boot();
        }
    }

    private SimulatedDevice(Loop loop, DeviceFile file, @Nullable SimulatedDevice owner) {
        this.owner = owner == null ? this : owner;
        this.loop = loop;
        this.bornAt = loop.ticks();
        this.file = file;
        this.address = file.address();
        this.firmware = new FileFirmware(loop, this);
    }

    public DeviceAddress address() {
        return address;
    }

    /** The observer runs on the loop as each request arrives, before it is answered. */
    public void onRequest(Consumer<Request> observer) {
        loop.execute(() -> observers.add(observer));
    }

    public Bytes value(String path) {
        return loop.call(() -> valueOf(resolve(path).handle()));
    }

    /** Sends a notification, if the characteristic is subscribed to. */
    public void send(String path, Bytes value) {
        loop.execute(() -> send(resolve(path).handle(), value));
    }

    public boolean isConnected() {
        return loop.call(() -> link != null || (twin != null && twin.isConnected()));
    }

    public boolean isSubscribed(String path) {
        return loop.call(() -> link != null && link.isSubscribed(resolve(path).handle()));
    }

    /** Empty while it has no link. */
    public Optional<LinkParameters> linkParameters() {
        return loop.call(() -> currentLink().map(open -> open.layer().parameters));
    }

    /** The device asks for them itself, and gets them. */
    public void changeLinkParameters(LinkParameters parameters) {
        loop.execute(() -> currentLink().ifPresent(open -> open.layer().parameters = parameters));
    }

    public void closeChannels() {
        loop.execute(() -> currentLink().ifPresent(open -> open.layer().closeChannels()));
    }

    private Optional<SimulatedLink> currentLink() {
        return Optional.ofNullable(link).or(() -> twin().map(bootloader -> bootloader.link));
    }

    public int connectAttempts() {
        return loop.call(() -> connectAttempts);
    }

    public void setInRange(boolean near) {
        loop.execute(() -> inRange = near);
        if (!near) {
            dropLink();
        }
    }

    public void setSignal(String adapter, int rssi) {
        loop.execute(() -> signalByAdapter.put(adapter, rssi));
    }

    public void moveOutOfRangeOf(String adapter) {
        loop.execute(() -> deafAdapters.add(adapter));
    }

    public void moveIntoRangeOf(String adapter) {
        loop.execute(() -> deafAdapters.remove(adapter));
    }

    public void dropLink() {
        loop.execute(() -> {
            closeLink();
            twin().ifPresent(SimulatedDevice::closeLink);
        });
    }

    /** The next writes without response are seen by observers, and have no effect. */
    public void loseNextCommands(int count) {
        loop.execute(() -> commandsToLose = count);
    }

    public void refuseNextConnects(int count) {
        loop.execute(() -> connectsToRefuse = count);
    }

    public void failNextRequest(int attCode) {
        loop.execute(() -> nextErrors.add(attCode));
    }

    /** The next discovery misses a service, and does not say so. */
    public void omitFromNextDiscovery(String servicePath) {
        loop.execute(() -> {
            int from = resolve(servicePath).handle();
            int to = file.table().services().stream()
                    .mapToInt(Service::handle)
                    .filter(handle -> handle > from)
                    .min()
                    .orElse(Integer.MAX_VALUE);
            nextDiscoveries.add(declaration -> declaration.handle() < from || declaration.handle() >= to);
        });
    }

    /** As after a factory reset. The adapters still take it for paired. */
    public void loseKeys() {
        loop.execute(keys::clear);
    }

    /** The device starts a pairing on its link. */
    public void askToPair() {
        loop.execute(() -> requireNonNull(link).pair().onErrorComplete().subscribe());
    }

    /** New firmware. An open link sees a Service Changed. */
    public void flash(DeviceFile next) {
        loop.execute(() -> {
            file = next;
            values.clear();
            if (link != null) {
                link.servicesChanged();
            }
        });
    }

    /** The application that is installed. This and the methods below need a file with {@code firmware}. */
    public Bytes runningImage() {
        return runningImages().get(0);
    }

    /** With SMP, by image number. With Nordic DFU: the application, the SoftDevice and the bootloader. */
    public List<Bytes> runningImages() {
        return loop.call(() -> board().updatable().runningImages());
    }

    /** False while a reset would bring an earlier image back. */
    public boolean isConfirmed() {
        return loop.call(() -> board().updatable().isConfirmed());
    }

    /** In all updates, with those that came twice. Init packets do not count. */
    public long firmwareBytesReceived() {
        return loop.call(() -> board().updatable().bytesReceived());
    }

    public boolean isInBootloader() {
        return loop.call(() -> board().isInBootloader());
    }

    public void powerCycle() {
        loop.execute(board()::reset);
    }

    /** This application resets before it advertises. Unless MCUboot reverts it, the device is never heard again. */
    public void crashWhenRunning(Bytes application) {
        SimulatedBoard hardware = board();
        loop.execute(() -> hardware.crashWhenRunning(application));
    }

    /** This application has the advertisement and the attributes of another file. */
    public void actAsWhenRunning(Bytes application, DeviceFile other) {
        SimulatedBoard hardware = board();
        loop.execute(() -> hardware.actAs(application, other));
    }

    private SimulatedBoard board() {
        return requireNonNull(board, "The device's file has no 'firmware'");
    }

    /** Its bootloader, if that has an address of its own. */
    Optional<SimulatedDevice> twin() {
        return Optional.ofNullable(twin);
    }

    void fallSilent() {
        silent = true;
        closeLink();
    }

    /** Goes on air after a reset. */
    void run(DeviceFile next) {
        file = next;
        values.clear();
        silent = false;
    }

    boolean losesThisCommand() {
        boolean loses = owner.commandsToLose > 0;
        owner.commandsToLose = Math.max(0, owner.commandsToLose - 1);
        return loses;
    }

    private void closeLink() {
        if (link != null) {
            link.close(DisconnectReason.LINK_LOST);
        }
    }

    private Attribute resolve(String path) {
        return file.table().resolve(AttributePath.parse(path));
    }

    boolean hasPrivateAddress() {
        DeviceAddress identity = file.pairing().identity();
        return identity != null && !identity.equals(address);
    }

    DeviceFile file() {
        return file;
    }

    /** For a file that differs in what it advertises only. */
    void advertiseAs(DeviceFile next) {
        file = next;
    }

    Firmware firmware() {
        return firmware;
    }

    void install(Firmware other) {
        firmware = other;
    }

    Behaviour behaviourOf(int handle) {
        return requireNonNull(file.behaviours().get(handle));
    }

    Bytes valueOf(int handle) {
        return values.getOrDefault(handle, behaviourOf(handle).value());
    }

    void store(int handle, Bytes value) {
        values.put(handle, value);
    }

    /** Whether anyone was subscribed. */
    boolean send(int handle, Bytes value) {
        if (link == null || !link.isSubscribed(handle)) {
            return false;
        }
        link.deliver(handle, value);
        return true;
    }

    /** Notes a request's arrival, and gives the ATT error that was ordered for it, if any. */
    Optional<Integer> arrived(Request request) {
        owner.observers.forEach(observer -> observer.accept(request));
        return Optional.ofNullable(owner.nextErrors.poll());
    }

    List<Declaration> discover() {
        Predicate<Declaration> found = Objects.requireNonNullElse(nextDiscoveries.poll(), declaration -> true);
        return file.table().declarations().stream().filter(found).toList();
    }

    boolean isAdvertisingTo(SimulatedAdapter adapter) {
        return owner.inRange
                && !silent
                && link == null
                && !owner.deafAdapters.contains(adapter.name())
                && awakeFor().filter(Duration::isZero).isEmpty();
    }

    /** How long until it sleeps, if it ever does. */
    Optional<Duration> awakeFor() {
        return Optional.ofNullable(file.sleep()).map(sleep -> sleep.awakeFor(loop.since(bornAt)));
    }

    boolean advertisesSlowly() {
        return file.interval().compareTo(SLOW_INTERVAL) > 0;
    }

    /** Each device keeps a beat of its own, whoever listens. */
    Duration untilAdvertisement() {
        long interval = file.interval().toMillis();
        long offset = new SplittableRandom(file.address().hashCode()).nextLong(interval);
        return Duration.ofMillis(interval - (loop.since(bornAt).toMillis() + offset) % interval);
    }

    Advertisement advertisementAt(SimulatedAdapter adapter) {
        Integer signal = owner.signalByAdapter.get(adapter.name());
        return signal == null ? file.advertisement() : file.advertisement().withRssi(signal);
    }

    Optional<SimulatedLink> linkTo(SimulatedAdapter adapter) {
        return Optional.ofNullable(link).filter(open -> open.adapter().equals(adapter));
    }

    boolean hasKeyFor(SimulatedAdapter adapter) {
        return keys.contains(adapter.address());
    }

    void bondWith(SimulatedAdapter adapter) {
        keys.add(adapter.address());
        address = Objects.requireNonNullElse(file.pairing().identity(), address);
    }

    void countAttempt() {
        owner.connectAttempts++;
    }

    boolean refusesThisConnect() {
        boolean refuses = owner.connectsToRefuse > 0;
        owner.connectsToRefuse = Math.max(0, owner.connectsToRefuse - 1);
        return refuses;
    }

    SimulatedLink accept(SimulatedAdapter adapter) {
        var opened = new SimulatedLink(loop, adapter, this);
        link = opened;
        opened.start();
        firmware.linkChanged(opened, true);
        adapter.announce(this);
        return opened;
    }

    void linkClosed(SimulatedAdapter adapter) {
        firmware.linkChanged(requireNonNull(link), false);
        link = null;
        adapter.announce(this);
    }
}
