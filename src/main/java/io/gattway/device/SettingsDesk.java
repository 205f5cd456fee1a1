package io.gattway.device;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/** Changes settings one at a time, and lets a change take effect only once it is stored. */
final class SettingsDesk {

    private static final Logger log = LoggerFactory.getLogger(SettingsDesk.class);

    private static final int MAX_WAITING = 1024;

    private record Change(UnaryOperator<SettingsBook> edit, MonoSink<Void> caller) {}

    private final Loop loop;
    private final Storage storage;
    private final Runnable onChange;
    private final Queue<Change> waiting = new ArrayDeque<>();
    private final Map<DeviceAddress, DeviceAddress> unsavedIdentities = new HashMap<>();
    private SettingsBook book;
    private boolean saving;

    SettingsDesk(Context context, Runnable onChange) {
        this.loop = context.loop();
        this.storage = context.storage();
        this.onChange = onChange;
        this.book = new SettingsBook(context.settings().declaredDevices(), storage.loadSettings());
    }

    SettingsBook book() {
        return book;
    }

    boolean isIdle() {
        return !saving;
    }

    /** It is carried out even if its caller leaves. */
    Mono<Void> change(UnaryOperator<SettingsBook> edit) {
        return Mono.create(caller -> {
            if (waiting.size() >= MAX_WAITING) {
                caller.error(ErrorCode.LIMIT_REACHED.because(
                        "Too many changes of settings are waiting for the disk. Try again."));
                return;
            }
            waiting.add(new Change(edit, caller));
            advance();
        });
    }

    /** The device has its new address already, so this takes effect at once and is stored afterwards. */
    void identityResolved(DeviceAddress from, DeviceAddress identity) {
        unsavedIdentities.put(from, identity);
        book = book.moved(from, identity);
        onChange.run();
        loop.awaitEnd(
                change(UnaryOperator.identity()),
                () -> unsavedIdentities.remove(from),
                failure -> log.error(
                        "The settings of {} are still stored under {}: {}", identity, from, failure.detail()));
    }

    private void advance() {
        if (saving || waiting.isEmpty()) {
            return;
        }
        saving = true;
        Change change = waiting.remove();
        Mono<SettingsBook> saved = Mono.fromSupplier(() -> change.edit().apply(book))
                .delayUntil(next -> storage.saveSettings(next.stored()));
        loop.await(
                saved,
                next -> {
                    book = next;
                    // Some may have come while the disk was busy.
                    unsavedIdentities.forEach((from, identity) -> book = book.moved(from, identity));
                    onChange.run();
                    done(change.caller()::success);
                },
                failure -> done(() -> change.caller().error(failure)));
    }

    private void done(Runnable answer) {
        saving = false;
        answer.run();
        advance();
    }
}
