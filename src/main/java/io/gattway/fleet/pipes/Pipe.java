package io.gattway.fleet.pipes;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.fleet.messaging.Wire;
import io.gattway.gatt.Bytes;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/**
 * Carries parts both ways between two gateways. NATS limits the size of a message and drops what a slow reader has no
 * room for, so they go as numbered frames within a window. Nothing is sent again: at a missing frame or a silence the
 * pipe breaks, and both ends are told. Use it on the loop.
 */
final class Pipe {

    private static final int FRAME_BYTES = 32 * 1024;
    private static final int WINDOW = 16;

    /** Well above the largest body or result that the memory for calls could hold. */
    private static final int MAX_PART = 64 * 1024 * 1024;

    private static final Duration HEARTBEAT = ofMillis(500);
    private static final Duration OPEN_WAIT = ofMillis(1500);

    /** Shorter than a membership lasts, so a gateway has dropped what waited for it before another takes its place. */
    private static final Duration SILENCE = ofSeconds(4);

    /** What uses one end. */
    interface End {

        /** The other end has answered for the first time. */
        default void opened() {}

        void received(Part part);

        void broken();
    }

    private final Loop loop;
    private final long id;
    private final String name;
    private final Consumer<Bytes> out;
    private final Claim memory;
    private final End end;
    private final PeerClock clock = new PeerClock();
    private final Queue<ByteBuffer> unsent = new ArrayDeque<>();
    private final Disposable heartbeats;
    private final ByteBuffer length = ByteBuffer.allocate(Integer.BYTES);
    private @Nullable ByteBuffer arriving;
    private long unsentBytes;
    private long sent;
    private long confirmed;
    private long received;
    private long acknowledged;
    private long lastHeard;
    private boolean isFlushDue;
    private boolean isBroken;

    /** {@code name} is this gateway's, and {@code memory} counts what waits in the pipe. */
    Pipe(Loop loop, long id, String name, Consumer<Bytes> out, Claim memory, Function<Pipe, End> ends) {
        this.loop = loop;
        this.id = id;
        this.name = name;
        this.out = out;
        this.memory = memory;
        this.lastHeard = loop.ticks();
        this.heartbeats = loop.repeat(HEARTBEAT, round -> {
            // A gateway is listed a moment before it listens.
            if (isAlive()) {
                transmit(clock.isKnown() ? Frame.Kind.DATA : Frame.Kind.OPEN, new byte[0]);
            }
        });
        this.end = ends.apply(this);
    }

    void dial() {
        transmit(Frame.Kind.OPEN, new byte[0]);
    }

    boolean isOpen() {
        return isAlive() && clock.isKnown();
    }

    boolean isBroken() {
        return isBroken;
    }

    /** One of this gateway's times, on the other's clock. */
    long translate(long ticks) {
        return clock.toTheirs(ticks);
    }

    /** Those of one task share frames. */
    void send(Part part) {
        if (isBroken) {
            return;
        }
        ByteBuffer bytes = part.toWire();
        unsent.add(bytes);
        unsentBytes += bytes.remaining();
        memory.force(bytes.remaining());
        if (!isFlushDue) {
            isFlushDue = true;
            loop.execute(this::flush);
        }
    }

    void receive(Frame frame, byte[] data) {
        if (!isAlive()) {
            return;
        }
        received += data.length == 0 ? 0 : 1;
        if (frame.kind() == Frame.Kind.CLOSE || frame.sent() != received) {
            close();
            return;
        }
        boolean isFirst = !clock.isKnown();
        lastHeard = loop.ticks();
        clock.sample(frame.clock(), lastHeard);
        confirmed = frame.received();
        if (isFirst) {
            end.opened();
        }
        assemble(ByteBuffer.wrap(data));
        flush();
        if (!isBroken && (frame.kind() == Frame.Kind.OPEN || received - acknowledged >= WINDOW / 2)) {
            transmit(Frame.Kind.DATA, new byte[0]);
        }
    }

    void close() {
        if (!isBroken) {
            isBroken = true;
            heartbeats.dispose();
            transmit(Frame.Kind.CLOSE, new byte[0]);
            unsent.clear();
            memory.release();
            end.broken();
        }
    }

    /** It is asked before each frame too: a process that wakes from a pause must not run what has waited for it. */
    private boolean isAlive() {
        if (loop.since(lastHeard).compareTo(clock.isKnown() ? SILENCE : OPEN_WAIT) >= 0) {
            close();
        }
        return !isBroken;
    }

    private void flush() {
        isFlushDue = false;
        while (!unsent.isEmpty() && sent - confirmed < WINDOW) {
            ByteBuffer data = ByteBuffer.allocate((int) Math.min(unsentBytes, FRAME_BYTES));
            while (data.hasRemaining()) {
                move(unsent.element(), data);
                if (!unsent.element().hasRemaining()) {
                    memory.giveBack(unsent.remove().capacity());
                }
            }
            unsentBytes -= data.capacity();
            sent++;
            transmit(Frame.Kind.DATA, data.array());
        }
    }

    @SuppressWarnings("ByteBufferBackingArray")
    private void assemble(ByteBuffer data) {
        while (data.hasRemaining() && !isBroken) {
            ByteBuffer part = arriving;
            move(data, part == null ? length : part);
            if (part == null && !length.hasRemaining()) {
                expect(length.getInt(0));
            } else if (part != null && !part.hasRemaining()) {
                arriving = null;
                memory.giveBack(part.capacity());
                Part.parse(part.array()).ifPresent(end::received);
            }
        }
    }

    private void expect(int bytes) {
        length.clear();
        if (bytes <= 0 || bytes > MAX_PART) {
            close();
        } else {
            memory.force(bytes);
            arriving = ByteBuffer.allocate(bytes);
        }
    }

    private void transmit(Frame.Kind kind, byte[] data) {
        acknowledged = received;
        out.accept(Bytes.of(Wire.write(new Frame(id, name, kind, sent, received, loop.ticks()), data)));
    }

    private static void move(ByteBuffer from, ByteBuffer to) {
        int count = Math.min(from.remaining(), to.remaining());
        to.put(from.slice(from.position(), count));
        from.position(from.position() + count);
    }
}
