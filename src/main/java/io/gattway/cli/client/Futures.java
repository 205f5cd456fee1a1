package io.gattway.cli.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;

/** Blocking and waiting, for a command's one thread. */
public final class Futures {

    private Futures() {}

    /** Throws the failure itself, not its wrapper. */
    public static <T> T join(CompletableFuture<T> future) {
        try {
            return future.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    public static boolean endsWithin(CompletableFuture<?> future, Duration limit) {
        return future.handle((result, failure) -> true)
                .completeOnTimeout(false, limit.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    /** For a read that may never end, and must not keep the process. */
    public static Thread inBackground(Runnable task) {
        var thread = new Thread(task, "cli-reader");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
