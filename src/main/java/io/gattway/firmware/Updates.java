package io.gattway.firmware;

import io.gattway.device.CallOptions;
import io.gattway.device.Gateway;
import io.gattway.device.Reservation;
import io.gattway.events.UpdateProblem;
import io.gattway.firmware.file.FirmwareFile;
import io.gattway.firmware.nordic.BootloaderSearch;
import io.gattway.firmware.nordic.NordicUpdate;
import io.gattway.firmware.procedure.Checkpoint;
import io.gattway.firmware.smp.SmpUpdate;
import io.gattway.firmware.smp.UpdateMode;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.spool.SpooledFile;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** Starts, shows and cancels updates. Its methods may be called from any thread. It is not offered to users. */
public final class Updates {

    /** So many devices' last updates are kept. */
    private static final int MAX_ENDED = 256;

    private final Loop loop;
    private final Gateway gateway;
    private final UpdateStore store;
    private final FirmwareSettings settings;
    private final FirmwareMeters meters;
    private final Map<DeviceAddress, Update> running = new LinkedHashMap<>();

    /** The oldest is first. */
    private final Map<DeviceAddress, UpdateStore.Entry> ended = new LinkedHashMap<>();

    private final Mono<Void> loaded;

    public Updates(Loop loop, Gateway gateway, UpdateStore store, FirmwareSettings settings, FirmwareMeters meters) {
        this.loop = loop;
        this.gateway = gateway;
        this.store = store;
        this.settings = settings;
        this.meters = meters;
        this.loaded = store.load()
                .publishOn(loop.scheduler())
                .doOnNext(entries -> entries.forEach(entry -> keep(
                        new UpdateStore.Entry(entry.device(), entry.update().interrupted(), entry.checkpoint()))))
                .then()
                .cache();
    }

    /**
     * Checks the file, and starts a job that goes on though the caller leaves. The result comes once the device has been
     * found to take the file, and {@code timeout} bounds only that.
     */
    public Mono<FirmwareStatus> start(String name, SpooledFile upload, UpdateMode mode, Duration timeout) {
        long deadline = loop.ticks() + timeout.toNanos();
        return FirmwareFile.check(upload, settings.limits().maxLength())
                .flatMap(file -> on(name, device -> {
                    Update update = create(device, upload, file, mode);
                    running.put(device, update);
                    meters.started();
                    return update.start(loop.until(deadline))
                            .then(Mono.fromSupplier(
                                    () -> FirmwareStatus.of(update.entry().update(), null)));
                }));
    }

    /** Asks the device, unless an update has it. If it cannot be asked, its last update is still worth knowing. */
    public Mono<FirmwareStatus> status(String name, CallOptions options) {
        return on(
                name,
                device -> running.containsKey(device)
                        ? Mono.just(FirmwareStatus.of(lastOf(device).orElseThrow(), null))
                        : gateway.conversations()
                                .converse(device.toString(), options, link -> FirmwareStatus.ask(loop, link))
                                .map(status -> status.with(lastOf(device).orElse(null)))
                                .onErrorResume(
                                        GattException.class,
                                        failure -> lastOf(device)
                                                .map(last ->
                                                        Mono.just(FirmwareStatus.of(last, UpdateProblem.of(failure))))
                                                .orElseGet(() -> Mono.error(failure))));
    }

    /** It does not connect. */
    public Mono<UpdateView> last(String name) {
        return on(
                name,
                device -> Mono.just(lastOf(device)
                        .orElseThrow(
                                () -> ErrorCode.NOT_FOUND.because("No update of %s is known.".formatted(device)))));
    }

    /** Completes when the device is free again. Harmless if no update runs. */
    public Mono<Void> cancel(String name) {
        return on(name, device -> {
            if (running.containsKey(device)) {
                return running.get(device).cancel();
            }
            return running.values().stream()
                            .anyMatch(other ->
                                    device.equals(other.entry().update().bootloader()))
                    ? Mono.error(takenByBootloader(device))
                    : Mono.empty();
        });
    }

    private <T> Mono<T> on(String name, Function<DeviceAddress, Mono<T>> work) {
        return loaded.then(loop.enter(() -> work.apply(gateway.devices().addressOf(name))));
    }

    private Optional<UpdateView> lastOf(DeviceAddress device) {
        return loop.call(() -> Optional.ofNullable(running.get(device))
                .map(Update::entry)
                .or(() -> Optional.ofNullable(ended.get(device)))
                .map(UpdateStore.Entry::update));
    }

    private Update create(DeviceAddress device, SpooledFile upload, FirmwareFile file, UpdateMode mode) {
        if (file instanceof FirmwareFile.Nordic && mode == UpdateMode.TEST_ONLY) {
            throw GattException.invalid(
                    "Nordic Secure DFU cannot go back to the old firmware, so it has no mode=test-only.");
        }
        Function<DeviceAddress, Reservation> reserve = address -> gateway.conversations()
                .reserve(address, address.equals(device) ? busy(device) : takenByBootloader(address));
        Reservation reservation = reserve.apply(device);
        Checkpoint checkpoint = Optional.ofNullable(ended.get(device))
                .map(UpdateStore.Entry::checkpoint)
                .orElse(null);
        return new Update(
                loop,
                device,
                reservation,
                file,
                checkpoint,
                settings.stallTimeout(),
                new Keeper(upload.retain()),
                progress -> file instanceof FirmwareFile.Nordic nordic
                        ? new NordicUpdate(
                                loop,
                                new NordicUpdate.Target(device, reservation, reserve),
                                new BootloaderSearch(loop, gateway.devices(), gateway.streams()),
                                nordic,
                                checkpoint,
                                progress)
                        : new SmpUpdate(loop, reservation, (FirmwareFile.Mcuboot) file, mode, progress));
    }

    private static GattException busy(DeviceAddress device) {
        return ErrorCode.DEVICE_BUSY.because(
                "The firmware of %s is being updated. Try again when GET %s/firmware/update shows that this has ended."
                        .formatted(device, device.path()));
    }

    /** It does not name the device, which the caller's token may not know of. */
    private static GattException takenByBootloader(DeviceAddress address) {
        return ErrorCode.DEVICE_BUSY.because(
                "%s is the address of a bootloader that is being sent firmware. Its update is under its device's usual address."
                        .formatted(address));
    }

    private void keep(UpdateStore.Entry entry) {
        ended.remove(entry.device());
        ended.put(entry.device(), entry);
        if (ended.size() > MAX_ENDED) {
            ended.remove(ended.keySet().iterator().next());
        }
    }

    private final class Keeper implements Update.Keeper {

        private final SpooledFile upload;

        Keeper(SpooledFile upload) {
            this.upload = upload;
        }

        @Override
        public Mono<Void> save() {
            return store.save(Stream.concat(
                                    ended.values().stream().filter(entry -> !running.containsKey(entry.device())),
                                    running.values().stream().map(Update::entry))
                            .toList())
                    .publishOn(loop.scheduler());
        }

        @Override
        public void resumed() {
            meters.resumed();
        }

        @Override
        public void ended(Update update) {
            UpdateStore.Entry entry = update.entry();
            running.remove(entry.device());
            upload.release();
            meters.stopped();
            if (!update.wasRefused()) {
                keep(entry);
                meters.ended(entry.update());
            }
        }
    }
}
