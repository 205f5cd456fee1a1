package io.gattway.firmware.smp;

import io.gattway.firmware.file.McubootImage;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a device's list of images means for the images of a file. */
record Slots(List<ImageSlot> all) {

    /** Empty where the device does not tell, as for the network core of an nRF5340. */
    Optional<ImageSlot> running(int number) {
        return of(number).filter(ImageSlot::active).findFirst();
    }

    boolean runs(McubootImage image) {
        return running(image.number())
                .filter(slot -> image.hasHash(slot.hash()))
                .isPresent();
    }

    Optional<ImageSlot> holding(McubootImage image) {
        return of(image.number()).filter(slot -> image.hasHash(slot.hash())).findFirst();
    }

    boolean holds(McubootImage image) {
        return holding(image).isPresent();
    }

    boolean isPending(McubootImage image) {
        return holding(image).filter(ImageSlot::pending).isPresent();
    }

    List<McubootImage> unconfirmed(List<McubootImage> images) {
        return images.stream()
                .filter(image ->
                        runs(image) && !running(image.number()).orElseThrow().confirmed())
                .toList();
    }

    /** Where a file has a build for each slot, this takes the one that runs already, or else that for the free slot. */
    List<McubootImage> choose(List<McubootImage> offered) {
        return offered.stream()
                .collect(Collectors.groupingBy(McubootImage::number, TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(builds -> builds.stream()
                        .filter(this::runs)
                        .findFirst()
                        .or(() -> builds.stream().filter(this::isForFreeSlot).findFirst())
                        .orElse(builds.get(0)))
                .toList();
    }

    /** Making room would mean confirming or dropping an image that nobody has asked about. */
    void requireRoomFor(McubootImage image) {
        if (holds(image)) {
            return;
        }
        of(image.number()).filter(ImageSlot::pending).findFirst().ifPresent(pending -> {
            throw ErrorCode.UPDATE_FAILED.because(
                    "The device has no free slot: version %s waits for a restart. Send that file again, or restart the device twice to drop it."
                            .formatted(Text.quote(pending.version())));
        });
        boolean canGoBack = of(image.number()).anyMatch(slot -> !slot.active() && slot.confirmed());
        running(image.number()).filter(slot -> canGoBack && !slot.confirmed()).ifPresent(tested -> {
            throw ErrorCode.UPDATE_FAILED.because(
                    "The device has no free slot: it runs version %s unconfirmed, and keeps the old one to go back to. Send that file again to confirm it, or restart the device to go back."
                            .formatted(Text.quote(tested.version())));
        });
    }

    private boolean isForFreeSlot(McubootImage build) {
        Integer slot = build.slot();
        return slot != null
                && running(build.number())
                        .filter(active -> active.slot() != slot % 2)
                        .isPresent();
    }

    private Stream<ImageSlot> of(int number) {
        return all.stream().filter(slot -> slot.image() == number);
    }
}
