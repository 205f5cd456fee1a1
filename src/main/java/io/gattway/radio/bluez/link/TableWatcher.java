package io.gattway.radio.bluez.link;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Declaration;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.LinkEvent;
import io.gattway.radio.bluez.client.BluezClient;
import io.gattway.radio.bluez.dbus.BusCall;
import io.gattway.radio.bluez.dbus.BusError;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/**
 * Decides when the table on one link is complete, and whether anything speaks against it.
 *
 * <p>BlueZ may signal {@code ServicesResolved} ahead of the objects, but it sends all that is pending
 * before any reply. So one call's round trip brings the whole table, with no wait.
 */
final class TableWatcher {

    /** BlueZ does not signal the end of what a Service Changed sets off, so only silence can tell. */
    private static final Duration QUIET = ofSeconds(2);

    private final Loop loop;
    private final String devicePath;
    private final AttributeObjects objects;
    private final BluezClient bluez;
    private final Consumer<LinkEvent.Discovered> onSettled;
    private final Alarm quiet;

    /** The table last reported, and until then the one from BlueZ's cache. */
    private List<Declaration> before;

    private @Nullable Disposable roundTrip;
    private boolean caughtUp;
    private boolean changing;

    TableWatcher(
            Loop loop,
            String devicePath,
            AttributeObjects objects,
            BluezClient bluez,
            Consumer<LinkEvent.Discovered> onSettled) {
        this.loop = loop;
        this.devicePath = devicePath;
        this.objects = objects;
        this.bluez = bluez;
        this.onSettled = onSettled;
        this.quiet = new Alarm(loop);
        this.before = objects.declarations();
    }

    void objectAdded() {
        changing |= caughtUp;
    }

    /** Before the table is resolved, this is new firmware or a discovery that has failed. */
    void objectRemoved() {
        changing = true;
    }

    boolean isChanging() {
        return changing;
    }

    /** Reports the table once it has settled. Call it again after each change. */
    void review() {
        quiet.cancel();
        if (!caughtUp) {
            catchUp();
        } else if (objects.isWellFormed()) {
            changing &= !objects.declarations().equals(before);
            quiet.set(changing ? QUIET : Duration.ZERO, this::report);
        }
    }

    void cancel() {
        quiet.cancel();
        caughtUp = false;
        if (roundTrip != null) {
            roundTrip.dispose();
            roundTrip = null;
        }
    }

    // It may as well fetch the MTU, which BlueZ signals only on the link that made the objects.
    private void catchUp() {
        if (roundTrip != null) {
            return;
        }
        Optional<String> characteristic = objects.anyCharacteristic();
        BusCall get = characteristic
                .map(path -> BusCall.get(path, BusNames.CHARACTERISTIC, "MTU"))
                .orElseGet(() -> BusCall.get(devicePath, BusNames.DEVICE, "Connected"));
        Mono<Boolean> answered = bluez.call(get)
                .doOnNext(reply -> reply.forEach(value -> objects.takeMtu(BusProperties.of(Map.of("MTU", value)))))
                .thenReturn(true)
                .onErrorResume(BusError.class, error -> Mono.just(error.isAnswer()));
        roundTrip = loop.await(answered, this::roundTripEnded, failure -> roundTripEnded(false));
    }

    private void roundTripEnded(boolean answered) {
        roundTrip = null;
        caughtUp = answered;
        quiet.set(answered ? Duration.ZERO : QUIET, this::review);
    }

    private void report() {
        boolean doubtful = (changing && objects.hasLostPartOf(before)) || (objects.wasCutShort() && objects.hasHoles());
        before = objects.declarations();
        changing = false;
        objects.setCutShort(false);
        onSettled.accept(new LinkEvent.Discovered(before, doubtful));
    }
}
