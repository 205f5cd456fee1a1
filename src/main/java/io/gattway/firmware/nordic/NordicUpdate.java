package io.gattway.firmware.nordic;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.device.Conversation;
import io.gattway.device.Reservation;
import io.gattway.events.UpdateState;
import io.gattway.firmware.file.FirmwareFile;
import io.gattway.firmware.file.NordicPart;
import io.gattway.firmware.procedure.Checkpoint;
import io.gattway.firmware.procedure.Procedure;
import io.gattway.firmware.procedure.Progress;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.radio.Stage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Starts the bootloader, sends it each part of a package, and waits for the application. */
public final class NordicUpdate implements Procedure {

    /** The device that is updated. {@code reserve} gives its bootloader, where that has another address. */
    public record Target(
            DeviceAddress address, Reservation reservation, Function<DeviceAddress, Reservation> reserve) {}

    /** How long a neighbour gets to show itself. With no name to go by, even the slowest advertiser must be heard. */
    private static final Duration LISTEN_WITH_NAME = ofSeconds(2);

    private static final Duration LISTEN_WITHOUT_NAME = ofSeconds(11);

    /** The stack may show the table from before a restart until the device has said that it has changed. */
    private static final Duration TABLE_DELAY = ofSeconds(3);

    private static final Duration RESTART_DELAY = ofSeconds(3);

    /** One that has been heard may have restarted under its other address since. */
    private static final Duration CONNECT_WAIT = ofSeconds(20);

    private static final Duration ABORT_WAIT = ofSeconds(5);

    private final Loop loop;
    private final Target target;
    private final BootloaderSearch search;
    private final FirmwareFile.Nordic file;
    private final Progress progress;
    private final List<String> skipped = new ArrayList<>();
    private @Nullable Checkpoint checkpoint;
    private @Nullable Reservation nextAddress;

    /** Where the bootloader was last talked to, unless it has restarted since. */
    private @Nullable Reservation inBootloader;

    private int partsDone;

    /** Whether the checkpoint is this update's own, and not from one that has failed. */
    private boolean isTracked;

    /** Whether the current part may have been installed with no answer. */
    private boolean mayBeInstalled;

    private boolean isAbandoned;

    /** {@code earlier} is where an update that has failed left the device. */
    public NordicUpdate(
            Loop loop,
            Target target,
            BootloaderSearch search,
            FirmwareFile.Nordic file,
            @Nullable Checkpoint earlier,
            Progress progress) {
        this.loop = loop;
        this.target = target;
        this.search = search;
        this.file = file;
        this.progress = progress;
        this.checkpoint = earlier;
        if (earlier != null && earlier.bootloader().equals(target.address())) {
            target.reservation().expectForeignTables();
        }
        if (earlier != null && earlier.file().equals(file.sha256())) {
            partsDone = Math.min(earlier.partsDone(), file.parts().size() - 1);
        }
    }

    @Override
    public Mono<Stage> attempt(Duration wait) {
        Checkpoint expected = checkpoint;
        if (expected == null || expected.bootloader().equals(target.address()) || (isComplete() && hasApplication())) {
            return target.reservation().converse(wait, this::atOwnAddress);
        }
        long deadline = loop.ticks() + wait.toNanos();
        // The answer to a part's last object can get lost, and the bootloader's name with it.
        boolean mayBeNameless =
                mayBeInstalled && !isComplete() && !file.parts().get(partsDone).isApplication();
        Checkpoint sought = mayBeNameless ? expected.withoutName() : expected;
        return search.find(target.address(), sought, wait).flatMap(found -> {
            Duration left = Collections.min(List.of(CONNECT_WAIT, loop.until(deadline)));
            return found.equals(target.address())
                    ? target.reservation().converse(left, this::atOwnAddress)
                    : reserve(found).converse(left, link -> atNextAddress(link, sought));
        });
    }

    @Override
    public Mono<Void> disconnect() {
        return Mono.defer(() -> Mono.when(
                target.reservation().disconnect(), nextAddress == null ? Mono.empty() : nextAddress.disconnect()));
    }

    /** Left alone, a bootloader waits for minutes before it starts the application again. */
    @Override
    public Mono<Void> abandon() {
        if (!isTracked || isComplete()) {
            return Mono.empty();
        }
        isAbandoned = true;
        Mono<Stage> abort = inBootloader != null ? inBootloader.converse(ABORT_WAIT, this::abort) : attempt(ABORT_WAIT);
        return Mono.firstWithSignal(abort.then(), loop.delay(ABORT_WAIT.multipliedBy(2)))
                .onErrorComplete()
                .then(disconnect());
    }

    private Mono<Stage> abort(Conversation link) {
        return Protocol.isBootloader(link.table())
                ? ControlPoint.open(loop, link)
                        .flatMap(ControlPoint::abort)
                        .then(loop.delay(RESTART_DELAY))
                        .thenReturn(RESTARTING)
                : Mono.empty();
    }

    @Override
    public Optional<String> aftermath() {
        if (isComplete()) {
            return Optional.of(
                    "The bootloader had accepted the whole package, but the application has not been seen since.");
        }
        return isTracked
                ? Optional.of(
                        "The device goes back to its application if that is still whole, and else waits in its bootloader for this package or another.")
                : Optional.empty();
    }

    @Override
    public void close() {
        if (nextAddress != null) {
            nextAddress.dispose();
        }
    }

    private Reservation reserve(DeviceAddress bootloader) {
        if (nextAddress == null) {
            nextAddress = target.reserve().apply(bootloader);
        }
        return nextAddress;
    }

    private Mono<Stage> atOwnAddress(Conversation link) {
        if (isAbandoned) {
            return abort(link);
        }
        boolean isBootloader = Protocol.isBootloader(link.table());
        if (isComplete()) {
            return isBootloader && hasApplication()
                    ? loop.delay(TABLE_DELAY)
                            .then(Mono.error(ErrorCode.TIMEOUT.because("The device stays in its bootloader.")))
                    : done();
        }
        Protocol.NORDIC_DFU.requireIn(link.table());
        if (isBootloader) {
            return transfer(link, target.reservation(), true);
        }
        inBootloader = null;
        // Whatever an earlier update has installed may have been replaced since.
        partsDone = isTracked ? partsDone : 0;
        return loop.delay(checkpoint == null ? Duration.ZERO : TABLE_DELAY)
                .then(Mono.defer(() -> enterBootloader(link)));
    }

    private Mono<Stage> atNextAddress(Conversation link, Checkpoint expected) {
        if (!Protocol.isBootloader(link.table())) {
            return Mono.error(BootloaderSearch.answeredByAnother(expected.bootloader()));
        }
        return search.requireName(link, expected).then(Mono.defer(() -> {
            if (isAbandoned) {
                return abort(link);
            }
            return isComplete()
                    ? done()
                    : transfer(link, requireNonNull(nextAddress), isTracked || expected.name() != null);
        }));
    }

    private Mono<Stage> enterBootloader(Conversation link) {
        return Buttonless.open(loop, link)
                .flatMap(application -> prepare(application)
                        .flatMap(this::track)
                        .then(Mono.fromRunnable(() -> {
                            accept();
                            target.reservation().expectForeignTables();
                        }))
                        .then(application.enter())
                        .then(restarting()));
    }

    /** The bootloader gets a name that no other device has, by which it is known at the next address. */
    private Mono<Checkpoint> prepare(Buttonless application) {
        if (application.sharesBond()) {
            return Mono.just(new Checkpoint(target.address(), null, file.sha256(), partsDone));
        }
        DeviceAddress next = BootloaderSearch.after(target.address());
        String name = "Dfu%05X".formatted(loop.random().nextInt(1 << 20));
        return search.requireVacant(next, LISTEN_WITH_NAME)
                .then(Mono.fromRunnable(() -> reserve(next))
                        .onErrorMap(GattException.class, underUpdate -> BootloaderSearch.occupied(next)))
                .then(application.setName(name))
                .delayUntil(isNamed -> isNamed
                        ? Mono.empty()
                        : search.requireVacant(next, LISTEN_WITHOUT_NAME.minus(LISTEN_WITH_NAME)))
                .map(isNamed -> new Checkpoint(next, isNamed ? name : null, file.sha256(), partsDone));
    }

    /** {@code isKnown} says whether the bootloader is sure to be this device's. */
    private Mono<Stage> transfer(Conversation link, Reservation at, boolean isKnown) {
        NordicPart part = file.parts().get(partsDone);
        return ControlPoint.open(loop, link)
                .flatMap(bootloader -> {
                    var transfer = new PartTransfer(loop, bootloader, part, new Reports());
                    return (isKnown ? Mono.just(true) : transfer.isUnderWay())
                            .filter(Boolean::booleanValue)
                            // One that has just installed the package is about to end the link.
                            .switchIfEmpty(loop.delay(RESTART_DELAY).then(Mono.error(this::cannotBeKnown)))
                            .flatMap(known -> {
                                inBootloader = at;
                                isTracked = true;
                                accept();
                                progress.reached(UpdateState.UPLOADING);
                                return transfer.run().then(Mono.defer(this::installed));
                            });
                })
                .onErrorResume(DfuError.class, refusal -> refused(link, at, part, refusal));
    }

    /** A bootloader loses the name that it was given once it has installed a part. */
    private Mono<Stage> installed() {
        inBootloader = null;
        return nextPart(null).then(Mono.defer(() -> isComplete() && checkpoint == null ? done() : restarting()));
    }

    /** A package has the SoftDevice and the bootloader for the devices that lack them, and the others refuse those. */
    private Mono<Stage> refused(Conversation link, Reservation at, NordicPart part, DfuError refusal) {
        boolean isLast = partsDone == file.parts().size() - 1;
        if (!refusal.isAboutVersions() || (isLast && !mayBeInstalled)) {
            return Mono.error(refusal.asFailureOf(part));
        }
        if (!mayBeInstalled) {
            skipped.add(part.name());
        }
        return nextPart(checkpoint == null || mayBeInstalled ? null : checkpoint.name())
                .then(Mono.defer(() -> isLast ? abort(link) : transfer(link, at, true)));
    }

    private Mono<Void> nextPart(@Nullable String name) {
        partsDone++;
        mayBeInstalled = false;
        new Reports().sent(0);
        return checkpoint == null
                ? Mono.empty()
                : track(new Checkpoint(checkpoint.bootloader(), name, file.sha256(), partsDone));
    }

    private Mono<Void> track(Checkpoint next) {
        checkpoint = next;
        isTracked = true;
        return progress.remember(next);
    }

    private Mono<Stage> restarting() {
        return Mono.defer(() -> {
            progress.reached(UpdateState.RESTARTING);
            return loop.delay(RESTART_DELAY).thenReturn(RESTARTING);
        });
    }

    private Mono<Stage> done() {
        if (!skipped.isEmpty()) {
            return Mono.just(new Stage.Done(
                    "The bootloader has refused the %s for its version, as it does when it has it already. The rest is installed."
                            .formatted(String.join(" and the ", skipped))));
        }
        return Mono.just(
                new Stage.Done(
                        hasApplication()
                                ? null
                                : "The package has no application. If the old one does not run on what is installed now, the device waits in its bootloader for one."));
    }

    private void accept() {
        progress.accepted(file.length());
    }

    private boolean isComplete() {
        return partsDone == file.parts().size();
    }

    private boolean hasApplication() {
        return file.parts().stream().anyMatch(NordicPart::isApplication);
    }

    private GattException cannotBeKnown() {
        return ErrorCode.UPDATE_FAILED.because(
                "There is a bootloader at %s, but nothing shows that it is this device's. If you know that it is, send the file to that address."
                        .formatted(BootloaderSearch.after(target.address())));
    }

    private final class Reports implements PartTransfer.Listener {

        @Override
        public void sent(int bytes) {
            progress.sent(file.lengthOfFirst(partsDone) + bytes);
        }

        @Override
        public void activating() {
            mayBeInstalled = true;
        }
    }
}
