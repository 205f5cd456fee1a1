package io.gattway.device.control;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.device.LinkRequest;
import io.gattway.gatt.Ability;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Phy;
import io.gattway.loop.Alarm;
import io.gattway.loop.Lane;
import io.gattway.loop.Leases;
import io.gattway.loop.Loop;
import io.gattway.radio.Controller;
import io.gattway.radio.LinkFailures;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.util.retry.Retry;

/** The parameters and the PHY of one link, from its start to its end. Changes go out one at a time. Use it on the loop. */
final class TunedLink {

    private static final Logger log = LoggerFactory.getLogger(TunedLink.class);
    private static final LinkParameters FAST = LinkRequest.Preset.FAST.parameters();

    /** The last writes are still on their way, and more may follow. */
    private static final Duration BOOST_LINGER = ofSeconds(1);

    /** A device often asks for parameters of its own just after it has connected. */
    private static final Duration COLLISION_PAUSE = ofSeconds(1);

    private static final int COLLISION_RETRIES = 3;
    private static final int MAX_WAITING = 8;

    private final Loop loop;
    private final Controllers controllers;
    private final String adapter;
    private final Supplier<DeviceAddress> device;
    private final BooleanSupplier isOursAlone;
    private final Lane changes;
    private final Leases boosts;
    private final Alarm linger;
    private boolean mayBoost;
    private boolean hasEnded;

    /** What the link had before the boost, while that lasts. */
    private @Nullable LinkParameters usual;

    private @Nullable LinkParameters boosted;

    TunedLink(
            Loop loop,
            Controllers controllers,
            String adapter,
            Supplier<DeviceAddress> device,
            BooleanSupplier isOursAlone) {
        this.loop = loop;
        this.controllers = controllers;
        this.adapter = adapter;
        this.device = device;
        this.isOursAlone = isOursAlone;
        this.changes = new Lane(
                loop,
                MAX_WAITING,
                () -> ErrorCode.QUEUE_FULL.because(
                        "%d changes of this link are waiting. Send fewer at once.".formatted(MAX_WAITING)));
        this.boosts = new Leases(loop, this::boostsChanged);
        this.linger = new Alarm(loop);
        this.mayBoost = controllers.settings().boost();
    }

    String adapter() {
        return adapter;
    }

    Leases boosts() {
        return boosts;
    }

    void allowBoost(@Nullable Boolean allowed) {
        mayBoost = requireNonNullElse(allowed, mayBoost);
    }

    void ended() {
        hasEnded = true;
        linger.cancel();
    }

    /** Empty if it cannot be known, for whatever reason. */
    <T> Mono<T> read(Ability ability, BiFunction<Controller, DeviceAddress, Mono<T>> question) {
        return controllers
                .with(adapter, ability)
                .flatMap(controller -> question.apply(controller, device.get()))
                .onErrorComplete(GattException.class);
    }

    /** Nothing is changed if the adapter lacks an ability for any part. */
    Mono<Void> apply(LinkRequest request) {
        Phy phy = request.phy();
        Mono<Controller> forParameters =
                request.asksForParameters() ? controllers.require(adapter, Ability.PARAMETERS) : Mono.empty();
        Mono<Controller> forPhy = phy != null ? controllers.require(adapter, Ability.PHY) : Mono.empty();
        return changes.run(() -> forPhy.then(forParameters)
                .doOnSuccess(able -> allowBoost(request.boost()))
                .flatMap(controller -> current()
                        .singleOptional()
                        .map(current -> request.resolve(usual != null ? usual : current.orElse(null)))
                        .flatMap(wanted -> send(() -> controller.update(device.get(), wanted)))
                        .doOnSuccess(set -> usual = null))
                .then(forPhy.flatMap(controller -> send(() -> controller.prefer(device.get(), requireNonNull(phy))))));
    }

    private void boostsChanged() {
        if (hasEnded) {
            return;
        }
        if (boosts.any()) {
            linger.cancel();
            changes.insist(this::speedUp).subscribe();
        } else {
            linger.set(BOOST_LINGER, () -> changes.insist(this::restore).subscribe());
        }
    }

    /** Parameters that are not known could not be restored. A device that refuses is not asked again. */
    private Mono<LinkParameters> speedUp() {
        if (!mayBoost || usual != null || !boosts.any() || !isOursAlone.getAsBoolean()) {
            return Mono.empty();
        }
        return current()
                .filter(current -> current.interval().compareTo(FAST.interval()) > 0)
                .flatMap(current -> {
                    usual = current;
                    boosted = null;
                    return update(new LinkParameters(FAST.interval(), 0, current.supervisionTimeout()));
                })
                .doOnNext(set -> boosted = set)
                .doOnError(failure -> {
                    mayBoost = false;
                    log.debug("The link to {} cannot be made quicker: {}", device.get(), failure.getMessage());
                })
                .onErrorComplete();
    }

    /** What the device has asked for meanwhile stays. */
    private Mono<LinkParameters> restore() {
        LinkParameters before = usual;
        if (before == null || boosts.any()) {
            return Mono.empty();
        }
        usual = null;
        return current()
                .filter(current -> !current.equals(before)
                        && (boosted == null ? current.interval().equals(FAST.interval()) : current.equals(boosted)))
                .flatMap(current -> update(before))
                .doOnError(GattException.class, failure -> {
                    if (failure.code() != ErrorCode.LINK_LOST) {
                        log.warn("The link to {} keeps its short interval: {}", device.get(), failure.getMessage());
                    }
                })
                .onErrorComplete();
    }

    private Mono<LinkParameters> current() {
        return read(Ability.PARAMETERS, Controller::parameters);
    }

    private Mono<LinkParameters> update(LinkParameters wanted) {
        return controllers
                .require(adapter, Ability.PARAMETERS)
                .flatMap(controller -> send(() -> controller.update(device.get(), wanted)));
    }

    /** The controller knows links by their device, so what was meant for this one must not reach the next. */
    private <T> Mono<T> send(Supplier<Mono<T>> change) {
        return Mono.defer(() -> hasEnded ? Mono.error(LinkFailures.lost(Outcome.NOT_SENT)) : change.get())
                .retryWhen(Retry.max(COLLISION_RETRIES)
                        .filter(failure ->
                                failure instanceof GattException known && known.code() == ErrorCode.DEVICE_BUSY)
                        .doBeforeRetryAsync(signal -> loop.delay(COLLISION_PAUSE))
                        .onRetryExhaustedThrow((retry, signal) -> signal.failure()));
    }
}
