package io.gattway.access;

import static java.time.Duration.ofSeconds;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import reactor.core.Disposable;

/**
 * Stand-ins for a token, for EventSource and WebSocket, which cannot send headers. A ticket goes in a
 * URL and so into logs, where it is worthless: it works once, and only for a moment.
 */
public final class Tickets {

    public record Ticket(String ticket, Instant expiresAt) {}

    private static final Duration LIFETIME = ofSeconds(30);
    private static final int MAX_PER_CALLER = 256;

    private static final int TICKET_BYTES = 600;

    private record Unused(Caller caller, Disposable expiry) {}

    private final Loop loop;
    private final Claim memory;
    private final Map<Bytes, Unused> unused = new HashMap<>();
    private final Map<String, Integer> countByName = new HashMap<>();

    public Tickets(Loop loop) {
        this(loop, Claim.UNCOUNTED);
    }

    Tickets(Loop loop, Claim memory) {
        this.loop = loop;
        this.memory = memory;
    }

    public Ticket issue(Caller caller) {
        String ticket = Secrets.create();
        Bytes digest = Secrets.digest(ticket);
        return loop.call(() -> {
            if (countByName.getOrDefault(caller.name(), 0) >= MAX_PER_CALLER) {
                throw ErrorCode.LIMIT_REACHED.because(
                        "This token has 256 unused tickets. Use them, or wait until they expire.");
            }
            memory.add(TICKET_BYTES + caller.weight());
            countByName.merge(caller.name(), 1, Integer::sum);
            unused.put(digest, new Unused(caller, loop.after(LIFETIME, () -> take(digest))));
            return new Ticket(ticket, loop.now().plus(LIFETIME));
        });
    }

    public Optional<Caller> redeem(String ticket) {
        Bytes digest = Secrets.digest(ticket);
        return loop.call(() -> take(digest));
    }

    private Optional<Caller> take(Bytes digest) {
        Unused ticket = unused.remove(digest);
        if (ticket == null) {
            return Optional.empty();
        }
        ticket.expiry().dispose();
        memory.giveBack(TICKET_BYTES + ticket.caller().weight());
        countByName.computeIfPresent(ticket.caller().name(), (name, count) -> count == 1 ? null : count - 1);
        return Optional.of(ticket.caller());
    }
}
