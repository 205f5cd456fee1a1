package io.gattway.device.link;

import io.gattway.device.adapter.Contender;
import io.gattway.loop.Loop;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** All attempts to connect, so that each looks again when something that they share has changed. */
public final class ConnectAttempts {

    interface Member extends Contender {

        /** Does whatever the present state calls for. It is harmless at any time. */
        void review();
    }

    private final Loop loop;
    private final Set<Member> attempts = new LinkedHashSet<>();
    private boolean reviewDue;

    public ConnectAttempts(Loop loop) {
        this.loop = loop;
    }

    void add(Member attempt) {
        attempts.add(attempt);
    }

    void remove(Member attempt) {
        attempts.remove(attempt);
    }

    /** Those that a caller waits for get the first choice. */
    public void reviewAll() {
        if (!reviewDue && !attempts.isEmpty()) {
            reviewDue = true;
            loop.execute(() -> {
                reviewDue = false;
                List<Member> inOrder = attempts.stream()
                        .sorted(Comparator.comparing(attempt -> !attempt.isUrgent()))
                        .toList();
                inOrder.forEach(Member::review);
            });
        }
    }
}
