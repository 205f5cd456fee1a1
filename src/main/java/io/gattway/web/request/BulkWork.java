package io.gattway.web.request;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Takes the parsing of large requests and the printing of large results off the thread that serves everyone. */
public final class BulkWork implements AutoCloseable {

    /** So much text is handled in a few milliseconds, whatever it says. */
    public static final int SMALL_TEXT = 8 * 1024;

    private static final int SMALL_RESULT = 512 * 1024;

    /** One thread, so that only one text at a time is being parsed. What waits for it is counted by its call. */
    private final Scheduler thread = Schedulers.newSingle("gattway-bulk", true);

    public <T> Mono<T> run(boolean isLarge, Supplier<Mono<T>> work) {
        return isLarge ? Mono.defer(work).subscribeOn(thread) : Mono.defer(work);
    }

    /** What follows the call's end, good or bad, runs aside if by then the call holds much memory. */
    public <T> Mono<T> endAside(Mono<T> call, LongSupplier weight) {
        return call.materialize()
                .flatMap(end -> run(weight.getAsLong() > SMALL_RESULT, () -> Mono.just(end)))
                .dematerialize();
    }

    @Override
    public void close() {
        thread.dispose();
    }
}
