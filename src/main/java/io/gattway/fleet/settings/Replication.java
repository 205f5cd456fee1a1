package io.gattway.fleet.settings;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.device.SettingsAuthority.Request;
import io.gattway.device.SettingsReplica;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;

/** Keeps the stored settings and the bucket the same, for as long as one connection lasts. Use it on the loop. */
final class Replication {

    private static final Logger log = LoggerFactory.getLogger(Replication.class);

    /** News gathers for so long after a round, so that a burst of it takes few saves. */
    private static final Duration PAUSE = ofMillis(250);

    private static final Duration RETRY = ofSeconds(3);
    private static final Duration EPOCH_CHECK = ofSeconds(10);

    private final Loop loop;
    private final SettingsReplica replica;
    private final Messaging.Connection connection;
    private final SettingsBucket bucket;
    private final String epoch;
    private final FleetCopy fleet = new FleetCopy();
    private final Merger merger;
    private final Uploader uploader;
    private final UserChanges changes;
    private final Alarm pause;
    private final Alarm epochCheck;

    private boolean isRunning;
    private boolean isBusy;
    private boolean isDue;
    private @Nullable String trouble;

    Replication(
            Loop loop,
            SettingsReplica replica,
            FieldCodec codec,
            Agreement agreement,
            Obstacles obstacles,
            Messaging.Connection connection,
            SettingsBucket bucket,
            String epoch) {
        this.loop = loop;
        this.replica = replica;
        this.connection = connection;
        this.bucket = bucket;
        this.epoch = epoch;
        this.merger = new Merger(loop, replica, codec, agreement, obstacles, fleet, epoch);
        this.uploader = new Uploader(loop, bucket, fleet, obstacles);
        this.changes = new UserChanges(replica, codec, bucket, fleet, merger);
        this.pause = new Alarm(loop);
        this.epochCheck = new Alarm(loop);
    }

    /** Stores what the fleet has. If the disk fails, that is tried again later and does not keep the gateway out. */
    Mono<Void> load() {
        return replica.exclusively(this::download).doOnError(this::report).onErrorComplete();
    }

    void start() {
        isRunning = true;
        roundSoon();
        checkEpochSoon();
    }

    void stop() {
        isRunning = false;
        pause.cancel();
        epochCheck.cancel();
    }

    boolean isRunning() {
        return isRunning;
    }

    Mono<Void> carryOut(Request request) {
        return changes.carryOut(request).doOnTerminate(() -> loop.execute(this::roundSoon));
    }

    /** One side may have changed. */
    void roundSoon() {
        isDue = true;
        if (isRunning && !isBusy) {
            isBusy = true;
            loop.awaitEnd(
                    replica.exclusively(this::round),
                    () -> {
                        trouble = null;
                        rest(PAUSE);
                    },
                    failure -> {
                        report(failure);
                        isDue = true;
                        rest(RETRY);
                    });
        }
    }

    private Mono<Void> round() {
        isDue = false;
        return isRunning
                ? download()
                        .then(Mono.defer(this::upload))
                        .onErrorMap(
                                MessagingFault.class,
                                fault -> ErrorCode.FLEET_UNAVAILABLE.because(String.valueOf(fault.getMessage())))
                : Mono.empty();
    }

    private Mono<Void> download() {
        bucket.takeNews().forEach(fleet::accept);
        return merger.merge();
    }

    private Mono<Void> upload() {
        if (!isRunning || merger.unshared().isEmpty()) {
            return Mono.empty();
        }
        Mono<Void> agree = merger.mergeAfterUpload();
        return uploader.upload(merger.unshared())
                .onErrorResume(failure -> agree.then(Mono.error(failure)))
                .then(agree);
    }

    private void rest(Duration duration) {
        if (isRunning) {
            pause.set(duration, () -> {
                isBusy = false;
                if (isDue) {
                    roundSoon();
                }
            });
        }
    }

    private void report(Throwable failure) {
        String cause = String.valueOf(failure.getMessage());
        if (!cause.equals(trouble)) {
            log.warn("The settings cannot be kept the same as the fleet's. {} The gateway goes on trying.", cause);
        }
        trouble = cause;
    }

    /** A watch says nothing when its bucket is deleted. With its connection closed, the gateway joins afresh. */
    private void checkEpochSoon() {
        Mono<Void> check = Mono.defer(bucket::epoch)
                .filter(epoch::equals)
                .hasElement()
                .onErrorReturn(false)
                .doOnNext(isSame -> {
                    if (isRunning && isSame) {
                        checkEpochSoon();
                    } else if (isRunning) {
                        log.warn(
                                "The bucket {} has been wiped or does not answer, so the gateway joins again",
                                SettingsBucket.NAME);
                        stop();
                        connection.close();
                    }
                })
                .then();
        epochCheck.set(EPOCH_CHECK, () -> loop.awaitEnd(replica.exclusively(() -> check), () -> {}, this::report));
    }
}
