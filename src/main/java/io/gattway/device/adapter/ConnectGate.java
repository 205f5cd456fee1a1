package io.gattway.device.adapter;

import io.gattway.loop.Alarm;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The connects that are pending on one adapter. They run side by side, as the kernel allows. One that
 * the controller keeps refusing may take a turn alone, for which the others are cancelled.
 */
public final class ConnectGate {

    /** Attempts that a caller waits for go first, but only so many in a row. */
    private static final int MAX_URGENT_IN_A_ROW = 4;

    private final Duration turnLength;
    private final Runnable onChange;
    private final Set<Contender> pending = new HashSet<>();
    private final Set<Contender> wantingTurn = new LinkedHashSet<>();
    private final Alarm turn;

    private @Nullable Contender alone;
    private int urgentInARow;

    /** {@code onChange} is told when an attempt may have to start or give way. */
    ConnectGate(Loop loop, Duration turnLength, Runnable onChange) {
        this.turnLength = turnLength;
        this.onChange = onChange;
        this.turn = new Alarm(loop);
    }

    public int pending() {
        return pending.size();
    }

    /** Whether the attempt may start now. If so, it counts as pending until it leaves. */
    public boolean enter(Contender attempt, boolean wantsTurn) {
        // While others take turns, a caller should not have to wait until they have all had theirs.
        if (!isAlone(attempt) && (wantsTurn || (alone != null && attempt.isUrgent()))) {
            wantingTurn.add(attempt);
            if (alone == null) {
                nextTurn();
            }
        }
        boolean admitted = alone == null || (isAlone(attempt) && pending.isEmpty());
        if (admitted) {
            pending.add(attempt);
        }
        return admitted;
    }

    public boolean isAlone(Contender attempt) {
        return attempt.equals(alone);
    }

    public boolean displaces(Contender attempt) {
        return alone != null && !isAlone(attempt);
    }

    public void leave(Contender attempt) {
        wantingTurn.remove(attempt);
        if (pending.remove(attempt)) {
            onChange.run();
        }
        if (isAlone(attempt)) {
            nextTurn();
        }
    }

    private void nextTurn() {
        boolean wantUrgent = urgentInARow < MAX_URGENT_IN_A_ROW;
        alone = wantingTurn.stream()
                .filter(attempt -> attempt.isUrgent() == wantUrgent)
                .findFirst()
                .or(() -> wantingTurn.stream().findFirst())
                .orElse(null);
        turn.cancel();
        if (alone != null) {
            urgentInARow = alone.isUrgent() ? urgentInARow + 1 : 0;
            wantingTurn.remove(alone);
            turn.set(turnLength, this::nextTurn);
        }
        onChange.run();
    }
}
