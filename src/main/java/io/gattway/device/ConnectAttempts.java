package io.gattway.device;

import io.gattway.loop.Loop;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** All attempts to connect, so that each looks again when something that they share has changed. */
final class ConnectAttempts {

    private final Loop loop;
    private final Set<ConnectAttempt> attempts = new LinkedHashSet<>();
    private boolean reviewDue;

    ConnectAttempts(Loop loop) {
        this.loop = loop;
    }

    void add(ConnectAttempt attempt) {
        attempts.add(attempt);
    }

    void remove(ConnectAttempt attempt) {
        attempts.remove(attempt);
    }

    /** Those that a caller waits for get the first choice. */
    void reviewAll() {
        if (!reviewDue && !attempts.isEmpty()) {
            reviewDue = true;
            loop.execute(() -> {
                reviewDue = false;
                List<ConnectAttempt> inOrder = attempts.stream()
                        .sorted(Comparator.comparing(attempt -> !attempt.isUrgent()))
                        .toList();
                inOrder.forEach(ConnectAttempt::review);
            });
        }
    }
}
