package io.gattway.device.queue;

import io.gattway.device.OperationKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** The calls that wait for a device: by priority, then by arrival, and none for ever. */
final class WaitingCalls {

    /** A call that has been overtaken this often goes next, whatever its priority. */
    private static final int MAX_OVERTAKES = 8;

    private final List<QueuedCall> calls = new ArrayList<>();

    int size() {
        return calls.size();
    }

    boolean isEmpty() {
        return calls.isEmpty();
    }

    void add(QueuedCall call) {
        calls.add(call);
    }

    /** A call that is to be repeated keeps its place before those that came later. */
    void putBack(QueuedCall call) {
        calls.add(
                (int) calls.stream()
                        .filter(other -> other.ticket() < call.ticket())
                        .count(),
                call);
    }

    boolean remove(QueuedCall call) {
        return calls.remove(call);
    }

    List<QueuedCall> removeAll() {
        List<QueuedCall> all = List.copyOf(calls);
        calls.clear();
        return all;
    }

    Optional<QueuedCall> findLast(Predicate<QueuedCall> wanted) {
        return calls.stream().filter(wanted).reduce((earlier, later) -> later);
    }

    /**
     * The newer call takes the older one's place, so that a moving slider is not starved by reads.
     * It goes to the back if it would overtake another write there.
     */
    void replace(QueuedCall older, QueuedCall newer) {
        int place = calls.indexOf(older);
        calls.remove(place);
        boolean onlyReadsBehind = calls.subList(place, calls.size()).stream()
                .allMatch(call -> call.operation().kind() == OperationKind.READ);
        calls.add(onlyReadsBehind ? place : calls.size(), newer);
    }

    QueuedCall takeNext() {
        for (int i = 0; i < calls.size(); i++) {
            if (calls.get(i).operation().isSetup()) {
                return calls.remove(i);
            }
        }
        // Whoever overtakes a call overtakes the oldest too, so only the oldest needs watching.
        int chosen = 0;
        if (calls.get(0).timesOvertaken() < MAX_OVERTAKES) {
            for (int i = 1; i < calls.size(); i++) {
                if (calls.get(i)
                                .options()
                                .priority()
                                .compareTo(calls.get(chosen).options().priority())
                        < 0) {
                    chosen = i;
                }
            }
        }
        calls.subList(0, chosen).forEach(QueuedCall::overtake);
        return calls.remove(chosen);
    }
}
