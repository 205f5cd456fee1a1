package io.gattway.firmware.smp;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;
import static java.util.function.Predicate.not;

import io.gattway.device.Conversation;
import io.gattway.device.Reservation;
import io.gattway.events.UpdateState;
import io.gattway.firmware.file.FirmwareFile;
import io.gattway.firmware.file.McubootImage;
import io.gattway.firmware.procedure.Procedure;
import io.gattway.firmware.procedure.Progress;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.radio.Stage;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** Uploads the images, marks them, restarts the device, sees that they run, and confirms them. */
public final class SmpUpdate implements Procedure {

    /** A device answers first and restarts a moment later. Some do not end the link, which then lingers. */
    private static final Duration RESTART_DELAY = ofSeconds(3);

    private static final int MAX_RESTARTS = 3;

    /** MCUboot then boots the newer of its two slots, and marks mean nothing. */
    private static final Set<Integer> MODES_WITHOUT_MARKS = Set.of(4, 6);

    private final Loop loop;
    private final Reservation device;
    private final List<McubootImage> offered;
    private final UpdateMode mode;
    private final Progress progress;
    private final Pace pace = new Pace();
    private final Set<McubootImage> uploaded = new HashSet<>();
    private List<McubootImage> images = List.of();
    private boolean needsMarks = true;
    private boolean isMarked;
    private boolean confirmsOnlyFirstImage;
    private int restarts;

    public SmpUpdate(Loop loop, Reservation device, FirmwareFile.Mcuboot file, UpdateMode mode, Progress progress) {
        this.loop = loop;
        this.device = device;
        this.offered = file.images();
        this.mode = mode;
        this.progress = progress;
    }

    @Override
    public Mono<Stage> attempt(Duration wait) {
        return device.converse(wait, link -> onLink(link).onErrorMap(SmpError.class, SmpError::asFailure));
    }

    @Override
    public Mono<Void> disconnect() {
        return device.disconnect();
    }

    /** The device may hold half a request, which it drops only with the link. */
    @Override
    public Mono<Void> abandon() {
        return disconnect();
    }

    @Override
    public Optional<String> aftermath() {
        if (confirmsOnlyFirstImage) {
            return Optional.of(
                    "Some devices confirm only their first image while it runs. Restart this one, which takes the new images back, and then use mode=confirm-first.");
        }
        if (!isMarked) {
            return images.isEmpty() ? Optional.empty() : Optional.of("The device keeps its firmware.");
        }
        return Optional.of(
                mode == UpdateMode.CONFIRM_FIRST || !needsMarks
                        ? "The new image is on the device, and may be running for good."
                        : "The new image may be running unconfirmed, or start at the next restart. To confirm it, send the file again.");
    }

    private Mono<Stage> onLink(Conversation link) {
        if (restarts > 0 && Protocol.of(link.table()).isEmpty()) {
            return withoutSmp();
        }
        return SmpClient.open(loop, link)
                .flatMap(smp -> ImageSlot.list(smp)
                        .map(Slots::new)
                        .flatMap(slots -> restarts == 0 ? install(smp, slots) : verify(smp, slots)));
    }

    /** The old firmware had SMP, so another one runs. */
    private Mono<Stage> withoutSmp() {
        String finding = "The device has restarted, and no longer has MCUmgr SMP, so its image cannot be checked";
        return mode == UpdateMode.CONFIRM_FIRST || !needsMarks
                ? Mono.just(new Stage.Done(finding + "."))
                : Mono.error(ErrorCode.UPDATE_FAILED.because(
                        finding + " or confirmed. Such firmware needs mode=confirm-first."));
    }

    private Mono<Stage> install(SmpClient smp, Slots slots) {
        if (images.isEmpty()) {
            images = slots.choose(offered);
            images.forEach(slots::requireRoomFor);
            progress.accepted(totalLength());
        }
        List<McubootImage> missing = images.stream().filter(not(slots::runs)).toList();
        if (missing.isEmpty()) {
            return confirm(smp, slots, "The device was running this firmware already.");
        }
        images.stream().filter(slots::holds).forEach(uploaded::add);
        missing.stream().filter(not(slots::holds)).forEach(uploaded::remove);
        progress.reached(UpdateState.UPLOADING);
        return learnAbilities(smp)
                .thenMany(Flux.fromIterable(missing))
                .filter(not(uploaded::contains))
                .concatMap(image -> new ImageUpload(loop, smp, image, pace, this::reportSent)
                        .run()
                        .doOnSuccess(sent -> uploaded.add(image)))
                .then(ImageSlot.list(smp).map(Slots::new))
                .flatMapMany(now -> Flux.fromIterable(missing).concatMap(image -> mark(smp, now, image)))
                .then(Mono.defer(() -> restart(smp)));
    }

    private Mono<JsonNode> learnAbilities(SmpClient smp) {
        return smp.ask(Command.PARAMETERS, Map.of())
                .doOnNext(reply -> pace.useBuffers(
                        reply.path("buf_size").asInt(0), reply.path("buf_count").asInt(0)))
                .then(smp.ask(Command.BOOTLOADER_INFO, Map.of("query", "mode")))
                .doOnNext(reply -> {
                    needsMarks =
                            !MODES_WITHOUT_MARKS.contains(reply.path("mode").asInt(0));
                    if (!needsMarks && mode == UpdateMode.TEST_ONLY) {
                        throw ErrorCode.UPDATE_FAILED.because(
                                "The device always boots its newer image, so it has no mode=test-only.");
                    }
                });
    }

    private void reportSent(int ofCurrentImage) {
        progress.sent(uploaded.stream().mapToLong(SmpUpdate::lengthOf).sum() + ofCurrentImage);
    }

    private Mono<JsonNode> mark(SmpClient smp, Slots slots, McubootImage image) {
        ImageSlot slot = slots.holding(image)
                .orElseThrow(
                        () -> ErrorCode.UPDATE_FAILED.because(
                                "The device has taken the whole image, but does not list it. It may be built for another kind of device."));
        boolean forGood = mode == UpdateMode.CONFIRM_FIRST;
        boolean wasMarked = isMarked;
        isMarked = true;
        return !needsMarks || (forGood ? slot.permanent() : slot.pending())
                ? Mono.empty()
                : smp.request(Command.MARK_IMAGE, Map.of("hash", image.hash().toArray(), "confirm", forGood))
                        // A device that knows no marks need not have told its mode.
                        .onErrorResume(
                                failure -> failure instanceof SmpError refusal && refusal.isUnknownCommand(),
                                refusal -> Mono.fromRunnable(() -> needsMarks = false))
                        .doOnError(SmpError.class, refusal -> isMarked = wasMarked);
    }

    private Mono<Stage> restart(SmpClient smp) {
        if (restarts++ == MAX_RESTARTS) {
            throw ErrorCode.UPDATE_FAILED.because("The device does not install the image when it is told to restart.");
        }
        progress.sent(totalLength());
        progress.reached(UpdateState.RESTARTING);
        return smp.request(Command.RESET, Map.of())
                .doOnError(SmpError.class, refusal -> restarts--)
                .then(loop.delay(RESTART_DELAY))
                .thenReturn(RESTARTING);
    }

    /** The link may have been lost before the device was told to restart, so only its list can say what has happened. */
    private Mono<Stage> verify(SmpClient smp, Slots slots) {
        if (images.stream()
                .anyMatch(image -> !slots.runs(image) && (slots.isPending(image) || (!needsMarks && restarts == 1)))) {
            return restart(smp);
        }
        for (McubootImage image : images) {
            if (!slots.runs(image) && slots.running(image.number()).isPresent()) {
                isMarked = false;
                throw ErrorCode.UPDATE_FAILED.because(
                        "After its restart the device runs version %s, and not the new image. Its bootloader has refused the image, as it does for a wrong signature or an older version, or the image has crashed."
                                .formatted(Text.quote(
                                        slots.running(image.number()).get().version())));
            }
        }
        return confirm(smp, slots, null);
    }

    private Mono<Stage> confirm(SmpClient smp, Slots slots, @Nullable String detail) {
        progress.sent(totalLength());
        List<McubootImage> unconfirmed = slots.unconfirmed(images);
        if (unconfirmed.isEmpty() || !needsMarks) {
            return done(
                    slots,
                    detail == null && mode == UpdateMode.TEST_ONLY
                            ? "The new image runs for good. It has confirmed itself, or the device cannot test an image."
                            : detail);
        }
        if (mode == UpdateMode.TEST_ONLY) {
            return done(
                    slots,
                    "The new image runs unconfirmed, so the next restart goes back to the old one. To keep it, send the file again in the default mode.");
        }
        isMarked = true;
        progress.reached(UpdateState.CONFIRMING);
        // The first image comes last, so that a device which refuses the others can still go back as a whole.
        return Flux.fromIterable(unconfirmed)
                .map(image -> slots.running(image.number()).orElseThrow())
                .sort(Comparator.comparing(ImageSlot::image).reversed())
                .concatMap(running -> confirm(smp, running))
                .then(ImageSlot.list(smp).map(Slots::new))
                .flatMap(now -> unconfirmed.stream().allMatch(now::runs)
                                && now.unconfirmed(images).isEmpty()
                        ? done(now, null)
                        : Mono.error(ErrorCode.UPDATE_FAILED.because(
                                "The device still lists the new image as unconfirmed.")));
    }

    private Mono<JsonNode> confirm(SmpClient smp, ImageSlot running) {
        return smp.request(
                        Command.MARK_IMAGE,
                        Map.of("hash", requireNonNull(running.hash()).toArray(), "confirm", true))
                .doOnError(SmpError.class, refusal -> confirmsOnlyFirstImage = running.image() != 0);
    }

    private Mono<Stage> done(Slots slots, @Nullable String detail) {
        return Mono.just(new Stage.Done(
                detail != null || images.stream().allMatch(slots::runs)
                        ? detail
                        : "The device does not list all of its images, so not all could be seen to run."));
    }

    private long totalLength() {
        return images.stream().mapToLong(SmpUpdate::lengthOf).sum();
    }

    private static long lengthOf(McubootImage image) {
        return image.content().length();
    }
}
