package io.gattway.firmware;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.Reservation;
import io.gattway.events.Payload;
import io.gattway.events.UpdateProblem;
import io.gattway.events.UpdateState;
import io.gattway.firmware.file.FirmwareFile;
import io.gattway.firmware.procedure.Checkpoint;
import io.gattway.firmware.procedure.Procedure;
import io.gattway.firmware.procedure.Procedure.Stage;
import io.gattway.firmware.procedure.Progress;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** One update as a job: it repeats its procedure's attempts for as long as they get somewhere. Use it on the loop. */
final class Update implements Progress {

    /** Whoever keeps the device's updates. */
    interface Keeper {

        /** Completes when it is on disk. */
        Mono<Void> save();

        void resumed();

        void ended(Update update);
    }

    private static final Logger log = LoggerFactory.getLogger(Update.class);
    private static final Duration EVENT_INTERVAL = ofMillis(500);
    private static final Duration SAVE_INTERVAL = ofSeconds(10);
    private static final Duration RETRY_PAUSE = ofMillis(500);

    /** A device that forgets the upload again and again would otherwise seem to make progress for ever. */
    private static final int MAX_TIMES_OVER = 10;

    private static final Set<ErrorCode> PASSING = EnumSet.of(
            ErrorCode.LINK_LOST,
            ErrorCode.LAYOUT_CHANGED,
            ErrorCode.TIMEOUT,
            ErrorCode.DEVICE_NOT_FOUND,
            ErrorCode.DEVICE_UNREACHABLE,
            ErrorCode.ADAPTER_UNAVAILABLE,
            ErrorCode.LIMIT_REACHED);

    private final Loop loop;
    private final DeviceAddress device;
    private final Reservation reservation;
    private final Protocol protocol;
    private final Bytes sha256;
    private final Duration stallTimeout;
    private final Keeper keeper;
    private final String id;
    private final Instant startedAt;
    private final Procedure procedure;
    private final Set<UpdateState> statesReached = EnumSet.noneOf(UpdateState.class);
    private final Sinks.Empty<Void> acceptance = Sinks.unsafe().empty();
    private final Sinks.Empty<Void> cancellation = Sinks.unsafe().empty();
    private final Sinks.Empty<Void> end = Sinks.unsafe().empty();
    private UpdateState state = UpdateState.CONNECTING;
    private @Nullable Checkpoint checkpoint;
    private @Nullable Instant endedAt;
    private @Nullable String detail;
    private @Nullable UpdateProblem problem;
    private boolean isAccepted;
    private long bytesSent;
    private long bytesTotal;
    private long bytesMoved;
    private int resumes;
    private long givesUpAt;
    private long announcedAt;
    private long savedAt;

    /** {@code checkpoint} is what the device's last update has left. */
    Update(
            Loop loop,
            DeviceAddress device,
            Reservation reservation,
            FirmwareFile file,
            @Nullable Checkpoint checkpoint,
            Duration stallTimeout,
            Keeper keeper,
            Function<Progress, Procedure> procedures) {
        this.loop = loop;
        this.device = device;
        this.reservation = reservation;
        this.protocol = file instanceof FirmwareFile.Nordic ? Protocol.NORDIC_DFU : Protocol.SMP;
        this.sha256 = file.sha256();
        this.bytesTotal = file.length();
        this.checkpoint = checkpoint;
        this.stallTimeout = stallTimeout;
        this.keeper = keeper;
        this.id = HexFormat.of().toHexDigits(loop.random().nextInt());
        this.startedAt = loop.now();
        this.procedure = procedures.apply(this);
    }

    static GattException gatewayStopped() {
        return ErrorCode.UPDATE_FAILED.because("The gateway stopped during the update. Send the file again to go on.");
    }

    /** Completes when the device has been found to take the file, which must be within {@code timeout}. */
    Mono<Void> start(Duration timeout) {
        givesUpAt = loop.ticks() + timeout.toNanos();
        publish();
        Mono<Void> inTime = loop.within(
                timeout.plus(RETRY_PAUSE),
                acceptance.asMono(),
                () -> ErrorCode.TIMEOUT.because(
                        "The device was not ready for the update within %s. Some answer only once they are paired. Allow more with timeout=."
                                .formatted(Text.of(timeout))));
        Mono<Stage.Done> work = Mono.firstWithSignal(
                        cancellation.asMono().then(Mono.<Stage.Done>never()), inTime.then(Mono.never()), attempts())
                .onErrorResume(failure -> abandon(failure));
        Mono<Stage.Done> revoked =
                reservation.whenRevoked().onErrorMap(cause -> gatewayStopped()).then(Mono.never());
        loop.await(
                Mono.firstWithSignal(revoked, work),
                done -> finish(done.detail(), null),
                failure -> finish(null, failure));
        return acceptance.asMono();
    }

    /** Completes when the device is free again. */
    Mono<Void> cancel() {
        cancellation.tryEmitError(ErrorCode.CANCELLED.because("The update was cancelled."));
        return end.asMono();
    }

    /** It has failed before the device took the file. Its caller is told, and nothing has happened that is worth keeping. */
    boolean wasRefused() {
        return !isAccepted && problem != null && problem.code() != ErrorCode.CANCELLED;
    }

    UpdateStore.Entry entry() {
        return new UpdateStore.Entry(
                device,
                new UpdateView(
                        id,
                        protocol,
                        state,
                        bytesSent,
                        bytesTotal,
                        sha256,
                        startedAt,
                        endedAt,
                        resumes,
                        checkpoint == null ? null : checkpoint.bootloader(),
                        detail,
                        problem),
                checkpoint);
    }

    @Override
    public void accepted(long total) {
        bytesTotal = total;
        if (!isAccepted) {
            isAccepted = true;
            progressed();
            loop.execute(acceptance::tryEmitEmpty);
        }
    }

    @Override
    public void reached(UpdateState next) {
        if (statesReached.add(next)) {
            progressed();
        }
        if (next != state) {
            state = next;
            publish();
        }
    }

    @Override
    public void sent(long bytes) {
        if (bytes > bytesSent) {
            bytesMoved += bytes - bytesSent;
            progressed();
        }
        bytesSent = bytes;
        if (loop.since(savedAt).compareTo(SAVE_INTERVAL) >= 0) {
            publish();
        } else if (loop.since(announcedAt).compareTo(EVENT_INTERVAL) >= 0) {
            announce();
        }
    }

    @Override
    public Mono<Void> remember(Checkpoint next) {
        checkpoint = next;
        return keeper.save();
    }

    private Mono<Stage.Done> attempts() {
        return loop.enter(() -> procedure.attempt(loop.until(givesUpAt)))
                .publishOn(loop.scheduler())
                .onErrorResume(GattException.class, failure -> recover(failure).then(Mono.empty()))
                .flatMap(stage -> stage instanceof Stage.Done done
                        ? Mono.just(done)
                        : requireTimeLeft(ErrorCode.TIMEOUT.because("The device keeps restarting."))
                                .then(procedure.disconnect())
                                .then(Mono.empty()))
                .repeat()
                .next();
    }

    private Mono<Void> recover(GattException failure) {
        if (!failure.isTransient() && !PASSING.contains(failure.code())) {
            return Mono.error(failure);
        }
        log.debug("The update of {} is interrupted: {}", device, failure.detail());
        if (state == UpdateState.UPLOADING) {
            resumes++;
            keeper.resumed();
            reached(UpdateState.CONNECTING);
        }
        // After a silence, only a new link makes sure that the device is not in the middle of a request.
        boolean isLinkSuspect = failure.code() != ErrorCode.LINK_LOST && failure.code() != ErrorCode.LAYOUT_CHANGED;
        return requireTimeLeft(failure)
                .then(isLinkSuspect ? procedure.disconnect() : Mono.empty())
                .then(loop.delay(RETRY_PAUSE));
    }

    private Mono<Void> requireTimeLeft(GattException lastFailure) {
        if (bytesMoved > MAX_TIMES_OVER * bytesTotal) {
            return Mono.error(ErrorCode.UPDATE_FAILED.because("The device has lost the upload %d times over. %s"
                    .formatted(MAX_TIMES_OVER, lastFailure.detail())));
        }
        if (loop.until(givesUpAt).compareTo(RETRY_PAUSE.multipliedBy(2)) > 0) {
            return Mono.empty();
        }
        return Mono.error(
                isAccepted
                        ? lastFailure
                                .code()
                                .because("The update has made no progress for %s. %s"
                                        .formatted(
                                                Text.of(stallTimeout),
                                                lastFailure.detail().replace(" Allow more with timeout=.", "")))
                        : lastFailure);
    }

    private <T> Mono<T> abandon(Throwable cause) {
        Throwable told = cause instanceof GattException failure
                ? procedure.aftermath().map(failure::adding).orElse(failure)
                : cause;
        return (isAccepted ? loop.enter(procedure::abandon) : Mono.empty()).then(Mono.error(told));
    }

    private void finish(@Nullable String result, @Nullable GattException failure) {
        state = failure == null ? UpdateState.DONE : UpdateState.FAILED;
        endedAt = loop.now();
        detail = result;
        if (failure == null) {
            checkpoint = null;
            bytesSent = bytesTotal;
            log.info("The update of {} with the file {} is done", device, sha256);
        } else {
            problem = UpdateProblem.of(failure);
            log.warn("The update of {} with the file {} has failed: {}", device, sha256, failure.detail());
        }
        procedure.close();
        reservation.dispose();
        keeper.ended(this);
        publish();
        if (failure != null) {
            acceptance.tryEmitError(failure.withoutOutcome());
        }
        acceptance.tryEmitEmpty();
        end.tryEmitEmpty();
    }

    private void progressed() {
        if (isAccepted) {
            givesUpAt = loop.ticks() + stallTimeout.toNanos();
        }
    }

    private void publish() {
        savedAt = loop.ticks();
        keeper.save().subscribe();
        announce();
    }

    private void announce() {
        announcedAt = loop.ticks();
        reservation.announce(new Payload.Firmware(device, id, state, bytesSent, bytesTotal, problem));
    }
}
