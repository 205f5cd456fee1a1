package io.gattway.access;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * Stand-ins for a token, for EventSource and WebSocket, which cannot send headers. A ticket goes in a
 * URL and so into logs, where it is worthless: it works once, and only for a moment.
 */
public final class Tickets {

    public record Ticket(String ticket, Instant expiresAt) {}

    private static final Duration LIFETIME = ofSeconds(30);
    private static final int MAX_PER_CALLER = 256;

    private final Loop loop;
    private final Map<Bytes, Caller> unused = new HashMap<>();

    public Tickets(Loop loop) {
        this.loop = loop;
    }

    public Ticket issue(Caller caller) {
        String ticket = Secrets.create();
        Bytes digest = Secrets.digest(ticket);
        return loop.call(() -> {
            if (unused.values().stream()
                            .filter(other -> other.name().equals(caller.name()))
                            .count()
                    >= MAX_PER_CALLER) {
                throw ErrorCode.LIMIT_REACHED.because(
                        "This token has 256 unused tickets. Use them, or wait until they expire.");
            }
            unused.put(digest, caller);
            loop.after(LIFETIME, () -> unused.remove(digest));
            return new Ticket(ticket, loop.now().plus(LIFETIME));
        });
    }

    public Optional<Caller> redeem(String ticket) {
        Bytes digest = Secrets.digest(ticket);
        return loop.call(() -> Optional.ofNullable(unused.remove(digest)));
    }
}
