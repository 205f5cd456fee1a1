package io.gattway.radio.sim;

import io.gattway.devicefile.DeviceFile;
import io.gattway.devicefile.FirmwareSpec;
import io.gattway.devicefile.NordicDfuSpec;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.loop.Loop;
import io.gattway.radio.sim.update.Board;
import io.gattway.radio.sim.update.Updatable;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** Runs a device that takes new firmware: its resets, and whether its application or its bootloader is on air. */
final class SimulatedBoard implements Board, Firmware {

    private static final BleUuid FIRMWARE_REVISION = BleUuid.of(0x2a26);

    private final Loop loop;
    private final SimulatedDevice device;
    private final DeviceFile original;
    private final FirmwareSpec spec;
    private final Updatable updatable;

    /** Both by the SHA-256 of an application. */
    private final Map<Bytes, DeviceFile> files = new HashMap<>();

    private final Set<Bytes> crashing = new HashSet<>();

    private @Nullable SimulatedLink link;
    private SimulatedDevice onAir;
    private boolean inBootloader;
    private int resets;

    SimulatedBoard(Loop loop, SimulatedDevice device, FirmwareSpec spec) {
        this.loop = loop;
        this.device = device;
        this.original = device.file();
        this.spec = spec;
        this.onAir = device;
        this.updatable = Updatable.of(spec, this);
    }

    Updatable updatable() {
        return updatable;
    }

    boolean isInBootloader() {
        return inBootloader;
    }

    void crashWhenRunning(Bytes application) {
        crashing.add(application.sha256());
    }

    void actAs(Bytes application, DeviceFile file) {
        files.put(application.sha256(), file);
    }

    @Override
    public void reset() {
        resets++;
        inBootloader = false;
        onAir.fallSilent();
        after(spec.bootTime(), updatable::boot);
    }

    @Override
    public void runApplication(Bytes image, String version) {
        Bytes digest = image.sha256();
        if (crashing.contains(digest)) {
            reset();
            return;
        }
        onAir = device;
        device.run(files.getOrDefault(digest, original));
        find(FIRMWARE_REVISION).ifPresent(revision -> device.store(revision.handle(), Bytes.ofText(version)));
    }

    @Override
    public void runBootloader(String name) {
        inBootloader = true;
        onAir = device.twin().orElse(device);
        onAir.run(((NordicDfuSpec) spec).bootloaderOf(original, name));
    }

    @Override
    public Disposable after(Duration delay, Runnable task) {
        int setAfter = resets;
        return loop.after(delay, () -> {
            if (resets == setAfter) {
                task.run();
            }
        });
    }

    @Override
    public void send(BleUuid characteristic, Bytes value) {
        SimulatedLink open = link;
        if (open != null) {
            Duration oneWay = onAir.file().latency().dividedBy(2);
            find(characteristic).ifPresent(found -> loop.after(oneWay, () -> open.deliver(found.handle(), value)));
        }
    }

    @Override
    public boolean isSubscribed(BleUuid characteristic) {
        return find(characteristic)
                .filter(found -> link != null && link.isSubscribed(found.handle()))
                .isPresent();
    }

    @Override
    public Mono<Bytes> read(SimulatedLink from, Attribute.Valued attribute, int offset) {
        return plain().read(from, attribute, offset);
    }

    @Override
    public Mono<Void> write(SimulatedLink from, Attribute.Valued attribute, Bytes value, int offset) {
        return updatable.handles(attribute.uuid())
                ? Mono.fromRunnable(() -> updatable.write(attribute.uuid(), value))
                : plain().write(from, attribute, value, offset);
    }

    @Override
    public Disposable subscribe(SimulatedLink from, Characteristic characteristic) {
        return updatable.handles(characteristic.uuid())
                ? updatable::clientLeft
                : plain().subscribe(from, characteristic);
    }

    @Override
    public void linkChanged(SimulatedLink changed, boolean open) {
        link = open ? changed : null;
        updatable.clientLeft();
    }

    private Firmware plain() {
        return new FileFirmware(loop, onAir);
    }

    private Optional<Characteristic> find(BleUuid uuid) {
        return onAir.file().table().characteristics().stream()
                .filter(characteristic -> characteristic.uuid().equals(uuid))
                .findFirst();
    }
}
