package io.gattway.peripheral;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNullElse;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import io.gattway.radio.Verdict;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** The requests of centrals that wait for a client which has taken over. */
final class PendingRequests {

    /** BlueZ gives up after 5 s, and the refusal must be there before. */
    static final Duration PATIENCE = ofSeconds(4);

    /** A central has one request open at a time, but commands do not wait. */
    private static final int MAX_OPEN = 1024;

    private record Open(
            Takeover asked, boolean wantsValue, Consumer<Optional<Verdict>> receiver, Disposable deadline) {}

    private final Loop loop;
    private final Map<String, Open> open = new LinkedHashMap<>();
    private long lastId;

    PendingRequests(Loop loop) {
        this.loop = loop;
    }

    /** Gives the id to answer with. The receiver is called once, with nothing if no answer came. */
    String ask(Takeover takeover, boolean wantsValue, Consumer<Optional<Verdict>> receiver) {
        if (open.size() >= MAX_OPEN) {
            settle(open.keySet().iterator().next(), Optional.empty());
        }
        String id = Long.toString(++lastId);
        open.put(
                id, new Open(takeover, wantsValue, receiver, loop.after(PATIENCE, () -> settle(id, Optional.empty()))));
        return id;
    }

    void answer(Object client, String id, @Nullable Bytes value, @Nullable Integer attCode) {
        Open request = open.get(id);
        if (request == null || !request.asked().isHeldBy(client)) {
            throw ErrorCode.NOT_FOUND.because("This socket has no open request %s. Each takes one answer, within %s."
                    .formatted(Text.quote(id), Text.of(PATIENCE)));
        }
        if (attCode != null && !Verdict.Refused.canSend(attCode)) {
            throw GattException.invalid("attCode: BlueZ can send only " + Verdict.Refused.SENDABLE + ".");
        }
        if ((value != null) != (request.wantsValue() && attCode == null)) {
            throw GattException.invalid(
                    request.wantsValue()
                            ? "Answer a read with either a value or attCode."
                            : "Answer a write with no value, or refuse it with attCode.");
        }
        if (value != null) {
            Values.requireFit(value);
        }
        settle(
                id,
                Optional.of(
                        attCode != null
                                ? new Verdict.Refused(attCode)
                                : new Verdict.Granted(requireNonNullElse(value, Bytes.EMPTY))));
    }

    /** The client will answer nothing more. */
    void dropAll(Takeover takeover) {
        open.entrySet().stream()
                .filter(entry -> entry.getValue().asked().equals(takeover))
                .map(Map.Entry::getKey)
                .toList()
                .forEach(id -> settle(id, Optional.empty()));
    }

    private void settle(String id, Optional<Verdict> verdict) {
        Open request = open.remove(id);
        if (request != null) {
            request.deadline().dispose();
            request.receiver().accept(verdict);
        }
    }
}
