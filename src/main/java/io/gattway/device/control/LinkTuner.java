package io.gattway.device.control;

import static java.time.Duration.ofSeconds;

import io.gattway.device.LinkRequest;
import io.gattway.gatt.Ability;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import io.gattway.radio.Controller;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/** Follows one device from link to link: it reads their signal, and gives each the stored setting. Use it on the loop. */
public final class LinkTuner implements Boost {

    /** The device whose links they are. */
    public interface Owner {

        DeviceAddress address();

        /** What is stored for each of its links. */
        @Nullable
        LinkRequest linkSetting();

        void signalMeasured(int rssi);

        void settingFailed(GattException failure);
    }

    /** A controller that does not answer must not hold up a look at the link. */
    private static final Duration READ_TIMEOUT = ofSeconds(2);

    private final Loop loop;
    private final Controllers controllers;
    private final Owner device;
    private final Alarm nextReading;
    private final Disposable.Swap discovery = Disposables.swap();
    private @Nullable TunedLink link;
    private @Nullable Integer rssi;
    private boolean hasTable;

    public LinkTuner(Loop loop, Controllers controllers, Owner device) {
        this.loop = loop;
        this.controllers = controllers;
        this.device = device;
        this.nextReading = new Alarm(loop);
    }

    /** A stack discovers a device that it knows from its cache, which leaves a boost nothing to gain. */
    public void linkOpened(String adapter, BooleanSupplier isOursAlone, boolean isNewDevice) {
        linkEnded();
        link = new TunedLink(loop, controllers, adapter, device::address, isOursAlone);
        LinkRequest setting = device.linkSetting();
        link.allowBoost(setting == null ? null : setting.boost());
        discovery.update(isNewDevice ? link.boosts().take() : null);
    }

    public void tableStands() {
        if (link != null && !hasTable) {
            hasTable = true;
            discovery.update(null);
            settingChanged();
            followSignal(link);
        }
    }

    public void linkEnded() {
        if (link != null) {
            link.ended();
        }
        link = null;
        rssi = null;
        hasTable = false;
        nextReading.cancel();
    }

    public void settingChanged() {
        TunedLink current = link;
        LinkRequest setting = device.linkSetting();
        if (current != null && hasTable && setting != null) {
            loop.awaitEnd(current.apply(setting), () -> {}, failure -> {
                if (current.equals(link) && failure.code() != ErrorCode.LINK_LOST) {
                    device.settingFailed(failure);
                }
            });
        }
    }

    /** The last reading on the link that stands. */
    public @Nullable Integer rssi() {
        return rssi;
    }

    public Mono<Void> apply(LinkRequest request) {
        return link == null ? Mono.error(LinkFailures.lost(Outcome.NOT_SENT)) : link.apply(request);
    }

    /** Asks the controller now. It never fails. */
    public Mono<Controller.Report> inspect() {
        TunedLink current = link;
        if (current == null || !hasTable) {
            return Mono.just(Controller.Report.UNKNOWN);
        }
        return Mono.zip(
                        inTime(measure(current)),
                        inTime(current.read(Ability.PARAMETERS, Controller::parameters)),
                        inTime(current.read(Ability.PHY, Controller::phy)))
                .map(known -> new Controller.Report(
                        known.getT1().orElse(null),
                        known.getT2().orElse(null),
                        known.getT3().orElse(null)));
    }

    @Override
    public <T> Mono<T> during(Mono<T> work) {
        return Mono.defer(() -> link == null ? work : link.boosts().during(work));
    }

    private void followSignal(TunedLink current) {
        loop.await(
                controllers.with(current.adapter(), Ability.RSSI).hasElement(),
                isAble -> {
                    if (isAble) {
                        measureLater(current);
                    }
                },
                never -> {});
    }

    private void measureLater(TunedLink current) {
        if (current.equals(link)) {
            nextReading.set(
                    controllers.settings().rssiInterval(),
                    () -> loop.awaitEnd(measure(current).then(), () -> measureLater(current), never -> {}));
        }
    }

    private Mono<Integer> measure(TunedLink current) {
        return current.read(Ability.RSSI, Controller::rssi).doOnNext(measured -> {
            if (current.equals(link)) {
                rssi = measured;
                device.signalMeasured(measured);
            }
        });
    }

    private <T> Mono<Optional<T>> inTime(Mono<T> reading) {
        return Mono.firstWithSignal(reading, loop.delay(READ_TIMEOUT).then(Mono.empty()))
                .singleOptional();
    }
}
