package io.gattway.radio.bluez.dbus;

import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.CancelledKeyException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.Message;
import org.freedesktop.dbus.messages.MessageFactory;

/**
 * A bus connection. Its thread waits for bytes, and hands all the messages that have come to the executor at once.
 *
 * <p>It uses dbus-java's messages, and not its connection and proxies. Those hand
 * signals and replies to different threads, which loses the order that tells a read's echo from a
 * notification.
 */
public final class BusSocket implements BusTransport {

    private static final Duration CONNECT_TIMEOUT = Duration.ofSeconds(5);
    private static final int MAX_UNSENT_BYTES = 4 << 20;
    private static final int MAX_UNHANDLED_BATCHES = 4;

    private final SocketChannel channel;
    private final SelectionKey key;
    private final Executor executor;
    private final Thread reader = Thread.currentThread();
    private final Gathering gathering = new Gathering(System.nanoTime());
    private final Semaphore roomForBatches = new Semaphore(MAX_UNHANDLED_BATCHES);
    private final ByteArrayOutputStream outbox = new ByteArrayOutputStream();
    private ByteBuffer sending = ByteBuffer.allocate(0);
    private volatile boolean closed;

    private BusSocket(SocketChannel channel, Selector selector, Executor executor) throws IOException {
        this.channel = channel;
        this.key = channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
        this.executor = executor;
    }

    /** The executor runs one task at a time, in order. The listener is called there. */
    public static void open(String address, Executor executor, Listener listener) {
        open(address, CONNECT_TIMEOUT, executor, listener);
    }

    /** The timeout is for each entry of the address. */
    public static void open(String address, Duration timeout, Executor executor, Listener listener) {
        var thread = new Thread(
                () -> {
                    try (SocketChannel channel = BusDialer.dial(address, timeout);
                            Selector selector = Selector.open()) {
                        new BusSocket(channel, selector, executor).read(listener);
                    } catch (IOException | DBusException | RuntimeException e) {
                        try {
                            executor.execute(() -> listener.closed(e));
                        } catch (RejectedExecutionException processIsEnding) {
                            listener.closed(e);
                        }
                    }
                },
                "dbus-reader");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public MessageFactory messages() {
        return BusDialer.MESSAGES;
    }

    /** Never blocks. A bus that has stopped reading is hung up on, which all that used it get to hear. */
    @Override
    public void send(Message message) {
        boolean isFirst;
        synchronized (this) {
            if (outbox.size() > MAX_UNSENT_BYTES) {
                close();
                return;
            }
            isFirst = outbox.size() == 0;
            for (byte[] part : message.getWireData()) {
                if (part != null) {
                    outbox.writeBytes(part);
                }
            }
        }
        // Whatever else is sent until the executor gets to this shares its system call.
        if (isFirst) {
            executor.execute(this::flush);
            if (gathering.sent(System.nanoTime())) {
                LockSupport.unpark(reader);
            }
        }
    }

    @Override
    public void close() {
        closed = true;
        key.selector().wakeup();
    }

    private synchronized void flush() {
        try {
            do {
                if (!sending.hasRemaining()) {
                    sending = ByteBuffer.wrap(outbox.toByteArray());
                    outbox.reset();
                }
                channel.write(sending);
            } while (!sending.hasRemaining() && outbox.size() > 0);
            int interest = SelectionKey.OP_READ | (sending.hasRemaining() ? SelectionKey.OP_WRITE : 0);
            if (key.interestOps() != interest) {
                key.interestOps(interest).selector().wakeup();
            }
        } catch (IOException | CancelledKeyException e) {
            close();
        }
    }

    private void read(Listener listener) throws IOException, DBusException {
        var frames = new FrameDecoder();

        executor.execute(() -> listener.opened(this));
        while (!closed) {
            key.selector().select(ready -> {
                if (ready.isWritable()) {
                    flush();
                }
            });
            if (channel.read(frames.inbox()) < 0) {
                break;
            }
            boolean mayHaveMore = !frames.inbox().hasRemaining();
            List<BusMessage> batch = frames.take();
            if (!batch.isEmpty()) {
                handOver(batch, listener);
            }
            long wait = gathering.waitAfter(batch, System.nanoTime());
            if (wait > 0 && !mayHaveMore) {
                LockSupport.parkNanos(wait);
            }
        }
        flush();
        throw new EOFException();
    }

    private void handOver(List<BusMessage> batch, Listener listener) {
        roomForBatches.acquireUninterruptibly();
        executor.execute(() -> {
            roomForBatches.release();
            listener.received(batch);
        });
    }
}
