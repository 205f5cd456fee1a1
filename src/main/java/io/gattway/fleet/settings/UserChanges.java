package io.gattway.fleet.settings;

import io.gattway.device.SettingsAuthority.Request;
import io.gattway.device.SettingsReplica;
import io.gattway.device.Storage.Entry;
import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import reactor.core.publisher.Mono;

/** Carries out a user's change in the bucket, and then on this gateway. Use it on the loop, while no other change is stored. */
record UserChanges(SettingsReplica replica, FieldCodec codec, SettingsBucket bucket, FleetCopy fleet, Merger merger) {

    private static final int MAX_ATTEMPTS = 10;

    /** It fails with a {@link MessagingFault} only if nothing has been written. */
    Mono<Void> carryOut(Request request) {
        return attempt(request, 1);
    }

    private Mono<Void> attempt(Request request, int number) {
        if (number > MAX_ATTEMPTS) {
            return Mono.error(new MessagingFault("Other gateways keep changing the device's settings."));
        }
        return bucket.catchUpWith(request.device())
                .then(Mono.fromRunnable(() -> bucket.takeNews().forEach(fleet::accept)))
                .then(merger.merge())
                .then(Mono.defer(() -> tryToStore(request)))
                .flatMap(isStored -> isStored ? Mono.empty() : attempt(request, number + 1));
    }

    /** Gives false if another gateway has written first. */
    private Mono<Boolean> tryToStore(Request request) {
        DeviceAddress device = request.device();
        Entry result = request.result().get();
        Fields before = codec.fieldsOf(replica.entries().getOrDefault(device, Entry.BLANK));
        SharedEntry present = fleet.of(device);
        Fields after = codec.fieldsOf(result);
        if (present.state() == SharedEntry.State.UNREADABLE && (request.forgets() || !after.equals(before))) {
            throw ErrorCode.SETTINGS_CONFLICT.because(Clash.unreadable(device).detail());
        }
        SharedEntry wanted = request.forgets()
                ? present.forgotten()
                : present.with(present.fields().changedLike(before, after));
        Mono<Void> storeHere = merger.mergeEdited(device, result);
        if (wanted.equals(present)) {
            return storeHere.thenReturn(true);
        }
        // The gateway's own check misses an alias that a declared one hides here.
        if (!after.alias().equals(before.alias())
                && fleet.rivalOf(device, after).isPresent()) {
            throw ErrorCode.SETTINGS_CONFLICT.because("Another device has the alias '%s' in the fleet."
                    .formatted(after.alias().orElseThrow()));
        }
        SharedEntry marked = bucket.marked(wanted);
        Bytes message = marked.message()
                .orElseThrow(() ->
                        ErrorCode.VALUE_TOO_LONG.because(Clash.tooLarge(device).detail()));
        return bucket.write(marked, message)
                .onErrorMap(MessagingFault.class, UserChanges::inDoubt)
                .doOnNext(fleet::accept)
                .flatMap(written -> storeHere
                        .onErrorMap(GattException.class, UserChanges::onlyInFleet)
                        .thenReturn(true))
                .defaultIfEmpty(false);
    }

    private static GattException inDoubt(MessagingFault fault) {
        return ErrorCode.FLEET_UNAVAILABLE
                .because(
                        "NATS has not confirmed the change, so it may or may not have been made. It is safe to send again. "
                                + fault.getMessage())
                .with(Outcome.UNKNOWN);
    }

    private static GattException onlyInFleet(GattException failure) {
        return failure.code()
                .because(
                        "The fleet has the change, but this gateway cannot store it yet and goes on trying. Check the space and permissions of gattway.data-dir, and the log.")
                .with(Outcome.UNKNOWN);
    }
}
