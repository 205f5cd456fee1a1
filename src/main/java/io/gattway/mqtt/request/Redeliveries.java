package io.gattway.mqtt.request;

import io.gattway.gatt.Bytes;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.mqtt.broker.Received;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * The commands that have lately come with QoS 1. A sender that misses the broker's acknowledgement sends its message
 * again, and the broker passes it on as a new one, so only its content can tell that it is the same. Use it on the loop.
 */
final class Redeliveries {

    private static final int MAX_BYTES = 2 * 1024 * 1024;
    private static final int ENTRY_BYTES = 1000;
    private static final int MAX_KEPT_REPLY = 4096;

    /** One command that has been taken. */
    final class Taken {

        private final Object key;
        private final Bytes digest;
        private final long ticks = loop.ticks();
        private boolean hasEnded;
        private Bytes reply = Bytes.EMPTY;
        private BooleanSupplier isUndone = () -> false;

        private Taken(Object key, Bytes digest) {
            this.key = key;
            this.digest = digest;
        }

        boolean hasEnded() {
            return hasEnded;
        }

        /** Empty if there was none, or it was too large to keep. */
        Bytes reply() {
            return reply;
        }

        /** Once its effect is gone, the same again is a new command. */
        void isUndoneWhen(BooleanSupplier test) {
            isUndone = test;
        }

        void ended(Bytes answer) {
            hasEnded = true;
            boolean isKept = answer.length() <= MAX_KEPT_REPLY;
            if (isKept && Replies.saysNotSent(answer)) {
                forget();
            } else if (equals(recent.get(key))) {
                reply = isKept ? answer : Bytes.EMPTY;
                memory.force(reply.length());
            }
        }

        /** The same again is then a new command. */
        void forget() {
            if (recent.remove(key, this)) {
                memory.giveBack(ENTRY_BYTES + reply.length());
            }
        }
    }

    private final Loop loop;
    private final Duration window;
    private final Claim memory;
    private final Map<Object, Taken> recent = new LinkedHashMap<>();

    Redeliveries(Loop loop, Duration window, Claim memory) {
        this.loop = loop;
        this.window = window;
        this.memory = memory;
    }

    /** It covers all that a sender's second attempt has in common with its first. */
    static Bytes digestOf(Received message) {
        Bytes correlation = Objects.requireNonNullElse(message.correlation(), Bytes.EMPTY);
        return Bytes.ofText(message.topic() + "\0" + message.responseTopic() + "\0" + correlation + "\0")
                .concat(message.payload())
                .sha256();
    }

    /** The last command under this key, if it had this digest and has not been undone. */
    Optional<Taken> find(Object key, Bytes digest) {
        dropOld();
        return Optional.ofNullable(recent.get(key))
                .filter(taken -> taken.digest.equals(digest) && !taken.isUndone.getAsBoolean());
    }

    Taken note(Object key, Bytes digest) {
        forget(key);
        var taken = new Taken(key, digest);
        recent.put(key, taken);
        memory.force(ENTRY_BYTES);
        return taken;
    }

    void forget(Object key) {
        Optional.ofNullable(recent.get(key)).ifPresent(Taken::forget);
    }

    private void dropOld() {
        while (!recent.isEmpty()) {
            Taken oldest = recent.values().iterator().next();
            if (memory.size() <= MAX_BYTES && loop.since(oldest.ticks).compareTo(window) <= 0) {
                return;
            }
            oldest.forget();
        }
    }
}
