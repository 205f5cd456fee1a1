package io.gattway.radio.bluez.link;

import io.gattway.gatt.Bytes;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/**
 * Tells notifications from the echoes of our reads, which BlueZ signals in just the same way.
 *
 * <p>bluetoothd has one thread, and sends the echo and the reply in one go. So in the order of the
 * bus, which is the order of its serials, the echo is the last value before the reply. A value on a
 * characteristic that is being read is therefore held back until the next message settles it:
 * another value proves it a notification, and the read's reply proves it the echo.
 */
final class EchoFilter {

    private record Held(String path, Bytes value, Consumer<Bytes> receiver) {}

    private final Set<String> beingRead = new HashSet<>();
    private @Nullable Held held;

    /** Passes a changed value to the receiver, now or later, unless it is an echo. */
    void valueChanged(String path, Bytes value, Consumer<Bytes> receiver) {
        release();
        if (beingRead.contains(path)) {
            held = new Held(path, value, receiver);
        } else {
            receiver.accept(value);
        }
    }

    Mono<Bytes> watching(String path, Mono<Bytes> read) {
        return read.doOnSubscribe(subscription -> beingRead.add(path))
                .doOnNext(reply -> {
                    // After a read at an offset, the echo has what BlueZ had cached in front.
                    if (held != null && held.path().equals(path) && held.value().endsWith(reply)) {
                        held = null;
                    }
                    readEnded(path);
                })
                .doOnError(failure -> readEnded(path));
    }

    /** No read of this path will be answered any more, so what is held for it is a notification. */
    void readEnded(String path) {
        beingRead.remove(path);
        if (held != null && held.path().equals(path)) {
            release();
        }
    }

    private void release() {
        Held notification = held;
        held = null;
        if (notification != null) {
            notification.receiver().accept(notification.value());
        }
    }
}
