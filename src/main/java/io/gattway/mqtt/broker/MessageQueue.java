package io.gattway.mqtt.broker;

import io.gattway.memory.Claim;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** Messages that go out in order, and wait while the broker is away. Its users bound it. Use it on the loop. */
public final class MessageQueue implements Outbox.Source {

    /** A broker hangs up on a message that it cannot take, and would do so for ever. */
    private static final int MAX_ATTEMPTS = 3;

    private record Waiting(Message message, Runnable onTaken, Runnable onRefused, int attempts) {}

    private final Outbox outbox;
    private final Tally tally;
    private final Claim memory;
    private final Deque<Waiting> waiting = new ArrayDeque<>();

    public MessageQueue(Outbox outbox, Tally tally, Claim memory) {
        this.outbox = outbox;
        this.tally = tally;
        this.memory = memory;
    }

    public void add(Message message) {
        add(message, () -> {}, () -> {});
    }

    /** {@code onTaken} runs when the message is first sent, so that a stream can give its events one at a time. */
    public void add(Message message, Runnable onTaken, Runnable onRefused) {
        memory.force(message.weight());
        waiting.add(new Waiting(message, onTaken, onRefused, 0));
        outbox.offer(this);
    }

    /** Drops what waits, and gives the number. */
    public int clear() {
        int count = waiting.size();
        waiting.forEach(dropped -> memory.giveBack(dropped.message().weight()));
        waiting.clear();
        return count;
    }

    /** The memory of what the broker has not confirmed. */
    public long weight() {
        return memory.size();
    }

    @Override
    public Outbox.@Nullable Outgoing next() {
        Waiting first = waiting.poll();
        if (first == null) {
            return null;
        }
        first.onTaken().run();
        return new Outbox.Outgoing(first.message(), fate -> ended(first, fate));
    }

    private void ended(Waiting sent, Outbox.Fate fate) {
        if (fate == Outbox.Fate.INTERRUPTED) {
            if (sent.attempts() + 1 < MAX_ATTEMPTS) {
                waiting.addFirst(new Waiting(sent.message(), () -> {}, sent.onRefused(), sent.attempts() + 1));
                outbox.offer(this);
                return;
            }
            tally.count(Tally.Drop.UNCONFIRMED);
        }
        if (fate != Outbox.Fate.DELIVERED) {
            sent.onRefused().run();
        }
        memory.giveBack(sent.message().weight());
    }
}
