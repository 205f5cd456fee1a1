package io.gattway.peripheral;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.device.AdapterView;
import io.gattway.events.Payload.Hosted.Action;
import io.gattway.events.Topic;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Alarm;
import io.gattway.loop.Backoff;
import io.gattway.radio.Broadcast;
import io.gattway.radio.GattServer;
import io.gattway.radio.Stage;
import io.gattway.radio.Verdict;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One hosted peripheral, for as long as its attributes stay the same. Whatever changes its stage runs in the lane of changes. */
final class Peripheral implements GattServer {

    private static final Logger log = LoggerFactory.getLogger(Peripheral.class);

    private static final Backoff RETRY = new Backoff(ofSeconds(1), ofMinutes(1));

    /** Adapters appear one by one, and moving to another changes the address that centrals know. */
    private static final Duration WAIT_FOR_OWN_ADAPTER = ofSeconds(10);

    private record OnAir(Stage stage, AdapterView adapter, Sinks.Empty<Void> end) {}

    private final HostingParts shared;
    private final PeripheralEvents events;
    private final Centrals centrals;
    private final Values values;
    private final Responder responder;
    private final Alarm retry;
    private PeripheralStore.Entry entry;
    private @Nullable OnAir onAir;
    private @Nullable String problem;
    private long disturbedAt;
    private int failures;
    private boolean returning;
    private boolean ended;

    Peripheral(HostingParts shared, Definition definition, PeripheralStore.Entry entry) {
        this.shared = shared;
        this.events = new PeripheralEvents(definition.name(), shared.premises().events(), new Topic());
        // The peripheral that it replaces had a topic of its own.
        events.hub().markStart(events.topic());
        this.centrals = new Centrals(shared.loop(), events);
        this.values = new Values(shared.loop(), definition, this::send);
        this.responder = new Responder(shared, events, values, centrals);
        this.retry = new Alarm(shared.loop());
        this.entry = entry;
    }

    Definition definition() {
        return values.definition();
    }

    PeripheralStore.Entry entry() {
        return entry;
    }

    PeripheralEvents events() {
        return events;
    }

    Values values() {
        return values;
    }

    Responder responder() {
        return responder;
    }

    List<DeviceAddress> centrals() {
        return centrals.addresses();
    }

    Optional<AdapterView> adapter() {
        return Optional.ofNullable(onAir).map(OnAir::adapter);
    }

    Peripherals.Placement placement() {
        if (onAir == null) {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because(
                    "The peripheral is off the air. " + requireNonNullElse(problem, ""));
        }
        return new Peripherals.Placement(onAir.adapter().name(), onAir.end().asMono());
    }

    boolean isOn(DeviceAddress adapter) {
        return onAir != null && onAir.adapter().address().equals(adapter);
    }

    Optional<DeviceAddress> address() {
        return Optional.ofNullable(onAir).flatMap(live -> live.stage().address());
    }

    /** Why it is off the air. */
    @Nullable
    String problem() {
        return problem;
    }

    /** Takes the first of the adapters that will have it, or fails as the first one did. */
    Mono<AdapterView> goOnAir(List<AdapterView> adapters) {
        AdapterView adapter = adapters.get(0);
        List<AdapterView> others = adapters.subList(1, adapters.size());
        return shared.premises()
                .radio()
                .host(adapter.name(), definition().offer(), this)
                .flatMap(stage -> {
                    onAir = new OnAir(stage, adapter, Sinks.unsafe().empty());
                    return stage.advertise(definition().broadcast())
                            .onErrorResume(failure -> leaveStage().then(Mono.error(failure)));
                })
                .then(Mono.fromSupplier(() -> {
                    problem = null;
                    failures = 0;
                    log.info("The peripheral {} is on air on {}", events.peripheral(), adapter.name());
                    events.publish(events.event(Action.ON_AIR));
                    return adapter;
                }))
                .onErrorResume(
                        GattException.class,
                        failure -> (others.isEmpty() ? Mono.<AdapterView>error(failure) : goOnAir(others))
                                .onErrorMap(later -> blameLinks(failure, adapter)));
    }

    private static GattException blameLinks(GattException failure, AdapterView adapter) {
        return failure.code() == ErrorCode.ADAPTER_UNAVAILABLE && adapter.connections() > 0
                ? failure.adding(
                        "%s also has links to devices, and some controllers cannot advertise meanwhile. Pin the peripheral to an adapter of its own."
                                .formatted(adapter.name()))
                : failure;
    }

    /** For one that is on air. Its centrals stay. */
    Mono<Void> advertise(Broadcast broadcast) {
        return requireNonNull(onAir).stage().advertise(broadcast);
    }

    void redefine(Definition next, PeripheralStore.Entry stored) {
        entry = stored;
        values.reset(next);
        next.table().characteristics().forEach(responder::reclaim);
    }

    void storedAs(PeripheralStore.Entry stored) {
        entry = stored;
    }

    Mono<Void> goOffAir(String why) {
        return Mono.defer(() -> {
            boolean wasOnAir = onAir != null;
            Mono<Void> closing = leaveStage();
            problem = why;
            if (wasOnAir) {
                events.publish(events.event(Action.OFF_AIR).because(why));
            }
            return closing;
        });
    }

    private Mono<Void> leaveStage() {
        OnAir was = onAir;
        onAir = null;
        values.subscribed().forEach(characteristic -> subscriptionChanged(characteristic, false));
        centrals.clear();
        if (was == null) {
            return Mono.empty();
        }
        was.end().tryEmitError(ErrorCode.ADAPTER_UNAVAILABLE.because("The peripheral has gone off the air."));
        return was.stage().close();
    }

    /** For one that is off the air. It never comes back, and its streams end. */
    void end() {
        ended = true;
        retry.cancel();
        events.hub().end(events.topic());
    }

    /** Something has changed that may let it back on air. */
    void comeBackSoon() {
        disturbedAt = shared.loop().ticks();
        queueReturn();
    }

    private void queueReturn() {
        if (!returning && onAir == null && !ended) {
            returning = true;
            shared.changes()
                    .insist(() -> {
                        returning = false;
                        return comeBack();
                    })
                    .subscribe();
        }
    }

    /** Never fails: it tries again by itself. */
    Mono<Void> comeBack() {
        retry.cancel();
        return onAir != null || ended
                ? Mono.empty()
                : Mono.defer(() -> goOnAir(allowedAdapters()))
                        .doOnError(GattException.class, failure -> {
                            if (!failure.detail().equals(problem)) {
                                log.warn("The peripheral {} is off the air: {}", events.peripheral(), failure.detail());
                            }
                            problem = failure.detail();
                            Duration pause =
                                    RETRY.after(++failures, shared.loop().random());
                            retry.set(
                                    isWaitingForOwnAdapter()
                                            ? Collections.min(List.of(pause, WAIT_FOR_OWN_ADAPTER))
                                            : pause,
                                    this::queueReturn);
                        })
                        .onErrorComplete(GattException.class)
                        .then();
    }

    private List<AdapterView> allowedAdapters() {
        Predicate<AdapterView> own = adapter -> adapter.address().equals(entry.adapter());
        List<AdapterView> allowed = shared.premises().usableAdapters().stream()
                .filter(own.or(other -> !entry.pinned() && !isWaitingForOwnAdapter()))
                .sorted(Comparator.comparing(own.negate()::test))
                .toList();
        if (allowed.isEmpty()) {
            throw ErrorCode.ADAPTER_UNAVAILABLE.because("Its adapter %s is off or absent.".formatted(entry.adapter()));
        }
        return allowed;
    }

    private boolean isWaitingForOwnAdapter() {
        return shared.loop().since(disturbedAt).compareTo(WAIT_FOR_OWN_ADAPTER) < 0;
    }

    private void send(Characteristic characteristic, Bytes value) {
        if (onAir != null && values.isSubscribed(characteristic)) {
            shared.traffic().count(Traffic.Kind.NOTIFICATION, Traffic.Ending.SUCCESS);
            centrals.warnOfTruncation(characteristic, value);
            onAir.stage().send(characteristic, value);
        }
    }

    @Override
    public Mono<Verdict> read(Central central, Attribute.Valued attribute, int offset) {
        return responder.read(central, attribute, offset);
    }

    @Override
    public Mono<Verdict> write(Central central, Attribute.Valued attribute, Bytes value, int offset) {
        return responder.write(central, attribute, value, offset);
    }

    @Override
    public void subscriptionChanged(Characteristic characteristic, boolean subscribed) {
        values.setSubscribed(characteristic, subscribed);
        events.publish(events.event(subscribed ? Action.SUBSCRIBED : Action.UNSUBSCRIBED)
                .at(characteristic));
    }

    @Override
    public void confirmed(Characteristic characteristic) {
        events.publish(events.event(Action.CONFIRMED).at(characteristic));
    }

    @Override
    public void centralChanged(DeviceAddress central, boolean connected) {
        if (definition().servesCentrals() || !connected) {
            centrals.changed(central, connected);
        }
    }

    @Override
    public void withdrawn(String why) {
        goOffAir(why).subscribe();
        disturbedAt = shared.loop().ticks();
        retry.set(RETRY.after(++failures, shared.loop().random()), this::queueReturn);
    }
}
