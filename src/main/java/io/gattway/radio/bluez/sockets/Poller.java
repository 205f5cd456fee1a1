package io.gattway.radio.bluez.sockets;

import com.sun.jna.LastErrorException;
import com.sun.jna.NativeLong;
import io.gattway.loop.Loop;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.IntSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoSink;

/** The one thread that makes system calls and waits for sockets. Its results arrive on the loop. */
final class Poller {

    private record Waiter(int fd, short events, MonoSink<Void> sink) {}

    final Libc libc;
    private final Loop loop;
    private final int alarm;
    private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
    private final List<Waiter> waiters = new ArrayList<>();

    private Poller(Loop loop) {
        this.loop = loop;
        this.libc = Libc.load();
        this.alarm = libc.eventfd(0, Libc.NONBLOCK_AND_CLOEXEC);
    }

    /** JNA unpacks its native library on the new thread, as that takes time. */
    static Mono<Poller> start(Loop loop) {
        return Mono.create(caller -> {
            var thread = new Thread(
                    () -> {
                        try {
                            var poller = new Poller(loop);
                            loop.execute(() -> caller.success(poller));
                            poller.run();
                        } catch (LinkageError | LastErrorException e) {
                            loop.execute(() -> caller.error(new IllegalStateException(e.getMessage(), e)));
                        }
                    },
                    "gattway-sockets");
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** The work must not block. It runs even if the caller has left by then. */
    <T> Mono<T> call(Supplier<@Nullable T> work) {
        return Mono.create(caller -> submit(() -> {
            try {
                T result = work.get();
                loop.execute(() -> caller.success(result));
            } catch (RuntimeException e) {
                loop.execute(() -> caller.error(e));
            }
        }));
    }

    /** Completes when the descriptor has one of the events, has failed, or is being closed. */
    Mono<Void> whenReady(IntSupplier fd, short events) {
        return Mono.create(sink -> {
            submit(() -> waiters.add(new Waiter(fd.getAsInt(), events, sink)));
            sink.onCancel(() -> submit(() -> waiters.removeIf(waiter -> waiter.sink.equals(sink))));
        });
    }

    void submit(Runnable task) {
        tasks.add(task);
        libc.eventfd_write(alarm, 1);
    }

    private void run() {
        while (true) {
            libc.eventfd_read(alarm, new long[1]);
            for (Runnable task = tasks.poll(); task != null; task = tasks.poll()) {
                task.run();
            }
            wake(waiter -> waiter.fd < 0);
            wake(poll()::contains);
        }
    }

    private List<Waiter> poll() {
        ByteBuffer descriptors = Libc.struct(Libc.POLLFD * (waiters.size() + 1));
        waiters.forEach(
                waiter -> descriptors.putInt(waiter.fd).putShort(waiter.events).putShort((short) 0));
        descriptors.putInt(alarm).putShort(Libc.POLLIN).rewind();
        try {
            libc.poll(descriptors, new NativeLong(waiters.size() + 1), -1);
        } catch (LastErrorException interrupted) {
            return List.of();
        }
        return IntStream.range(0, waiters.size())
                .filter(index -> descriptors.getShort(index * Libc.POLLFD + 6) != 0)
                .mapToObj(waiters::get)
                .toList();
    }

    /** Call it on the thread. The number may be used again at once, so nobody goes on waiting for it. */
    void close(int fd) {
        libc.close(fd);
        wake(waiter -> waiter.fd == fd);
    }

    private void wake(Predicate<Waiter> isReady) {
        List<Waiter> ready = waiters.stream().filter(isReady).toList();
        waiters.removeAll(ready);
        ready.forEach(waiter -> loop.execute(waiter.sink::success));
    }
}
