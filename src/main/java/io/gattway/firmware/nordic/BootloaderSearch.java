package io.gattway.firmware.nordic;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNullElse;

import io.gattway.device.Conversation;
import io.gattway.device.DeviceFilter;
import io.gattway.device.DeviceView;
import io.gattway.device.Devices;
import io.gattway.device.Streams;
import io.gattway.events.Payload;
import io.gattway.firmware.procedure.Checkpoint;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Listens for a device whose bootloader has an address of its own, and tells that bootloader from a neighbour. */
public record BootloaderSearch(Loop loop, Devices devices, Streams streams) {

    private static final Duration POLL = ofMillis(250);
    private static final BleUuid DEVICE_NAME = BleUuid.of(0x2a00);

    /** A neighbour that advertises slowly may be missed by the listening, and have been heard before it. */
    private static final Duration LATELY = ofSeconds(30);

    /** BlueZ before 5.80 hides the name's characteristic, and reads it by itself on each link. */
    private static final Duration NAME_DELAY = ofMillis(500);

    /** Only the last byte counts up, with no carry. */
    static DeviceAddress after(DeviceAddress application) {
        return new DeviceAddress((application.bits() & ~0xffL) | ((application.bits() + 1) & 0xff));
    }

    /** Call it while the application is linked, so that whatever is at the address must be another device. */
    Mono<Void> requireVacant(DeviceAddress address, Duration listening) {
        Mono<DeviceView> heardNow = Mono.firstWithSignal(
                signsOf(List.of(address)).next(), loop.delay(listening).then(Mono.empty()));
        return viewOf(address.toString())
                .filter(device -> device.lastSeen() != null
                        && device.lastSeen().isAfter(loop.now().minus(LATELY))
                        && device.advertisement() != null
                        && !device.advertisement().mentions(Protocol.DFU_SERVICE))
                .switchIfEmpty(heardNow)
                .flatMap(neighbour -> Mono.error(occupied(address)));
    }

    static GattException occupied(DeviceAddress address) {
        return ErrorCode.UPDATE_FAILED.because(
                "Another device has the address %s, which this one's bootloader would take. Switch that device off, or move it out of range, and try again after %s."
                        .formatted(address, Text.of(LATELY)));
    }

    /** A connect goes by address, so whoever has answered it need not be the one that was heard. */
    Mono<Void> requireName(Conversation link, Checkpoint expected) {
        String name = expected.name();
        if (name == null) {
            return Mono.empty();
        }
        return Protocol.find(link.table(), DEVICE_NAME)
                .map(characteristic -> link.read(characteristic).map(value -> new String(value.toArray(), UTF_8)))
                .orElseGet(() -> loop.delay(NAME_DELAY)
                        .then(viewOf(expected.bootloader().toString()))
                        .mapNotNull(DeviceView::name))
                .filter(name::equals)
                .switchIfEmpty(Mono.error(() -> answeredByAnother(expected.bootloader())))
                .then();
    }

    /** It passes, as the bootloader may be the one to answer the next connect. */
    static GattException answeredByAnother(DeviceAddress address) {
        return ErrorCode.DEVICE_NOT_FOUND.because(
                "Another device answers at %s in place of the bootloader. Switch that device off, or move it out of range."
                        .formatted(address));
    }

    /** The address of whichever shows first: the application, or the bootloader as the checkpoint describes it. */
    Mono<DeviceAddress> find(DeviceAddress application, Checkpoint expected, Duration wait) {
        var stranger = new AtomicReference<DeviceView>();
        Mono<DeviceAddress> found = signsOf(List.of(application, expected.bootloader()))
                .doOnNext(stranger::set)
                .filter(device -> device.address().equals(application) || isExpected(device, expected))
                .map(DeviceView::address)
                .next();
        return loop.within(wait, found, () -> {
            GattException missing =
                    ErrorCode.DEVICE_NOT_FOUND.because("Neither %s nor its bootloader at %s has been heard."
                            .formatted(application, expected.bootloader()));
            return stranger.get() == null
                    ? missing
                    : missing.adding(
                            "A device named %s has that address, but cannot be shown to be the bootloader. If you know that it is, send the file to that address."
                                    .formatted(Text.quote(
                                            requireNonNullElse(stranger.get().name(), ""))));
        });
    }

    private static boolean isExpected(DeviceView device, Checkpoint expected) {
        return expected.name() != null
                ? expected.name().equals(device.name())
                : device.state() == LinkState.CONNECTED
                        || (device.advertisement() != null
                                && device.advertisement().mentions(Protocol.DFU_SERVICE));
    }

    /** A device that is linked does not advertise. */
    private Flux<DeviceView> signsOf(List<DeviceAddress> addresses) {
        List<String> names = addresses.stream().map(DeviceAddress::toString).toList();
        Flux<DeviceView> heard = streams.advertisements(DeviceFilter.ANY, names, payload -> true, null)
                .flatMapMany(events -> events)
                .filter(event -> event.payload() instanceof Payload.Advertised)
                .concatMap(event -> viewOf(String.valueOf(event.payload().device())));
        Flux<DeviceView> linked = Flux.fromIterable(names)
                .concatMap(this::viewOf)
                .filter(device -> device.state() == LinkState.CONNECTED)
                .concatWith(loop.delay(POLL).then(Mono.empty()))
                .repeat();
        return Flux.merge(heard, linked).publishOn(loop.scheduler());
    }

    private Mono<DeviceView> viewOf(String device) {
        return devices.get(device).onErrorComplete(GattException.class);
    }
}
