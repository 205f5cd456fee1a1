package io.gattway.fleet.members;

import static java.time.Duration.ofDays;

import io.gattway.fleet.messaging.Bucket;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * The other gateways. NATS does not announce that an entry has expired, so their silence is timed here. It is timed
 * against the echoes of this gateway's own writes, since a silence of NATS says nothing about them. Use it on the loop.
 */
public final class Members {

    private static final Logger log = LoggerFactory.getLogger(Members.class);

    static final int MAX = 1000;

    private static final Duration FORGET_AFTER = ofDays(1);

    /** Is told on the loop. */
    public interface Listener {

        /** It is new, or it has been away and has missed what was sent. */
        void arrived(String member);

        void departed(String member);
    }

    /** {@code member} is the last that it has said in a form that can be read. */
    public record Other(
            String name, MemberState state, @Nullable Member member) {}

    private record Known(Other other, long ticks) {

        Known in(MemberState state) {
            return new Known(new Other(other.name(), state, other.member()), ticks);
        }

        boolean isGone() {
            return other.state() == MemberState.STOPPED || other.state() == MemberState.UNREACHABLE;
        }
    }

    private final Loop loop;
    private final List<Listener> listeners = new ArrayList<>();

    /** The one that has been silent longest is first. */
    private final Map<String, Known> known = new LinkedHashMap<>();

    private long listeningSince;

    public Members(Loop loop, Listener... listeners) {
        this.loop = loop;
        this.listeners.addAll(List.of(listeners));
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** Empty unless it is known, and has been seen neither to stop nor to fall silent. */
    Optional<Other> present(String name) {
        return Optional.ofNullable(known.get(name))
                .filter(each -> !each.isGone())
                .map(Known::other);
    }

    public List<Other> all() {
        return known.values().stream().map(Known::other).toList();
    }

    void heard(Bucket.Entry entry) {
        String name = entry.key();
        Known before = known.remove(name);
        if (before == null && (entry.value().isEmpty() || !makeRoom())) {
            return;
        }
        Optional<Member> said = Member.parse(entry.value());
        MemberState state;
        if (entry.value().isEmpty()) {
            state = MemberState.STOPPED;
        } else {
            state = said.isPresent() ? MemberState.ONLINE : MemberState.INCOMPATIBLE;
        }
        Member member = said.orElse(before == null ? null : before.other().member());
        known.put(name, new Known(new Other(name, state, member), loop.ticks()));
        if (before == null || before.other().state() != state) {
            logState(name, state);
        }
        if (said.isEmpty()) {
            listeners.forEach(listener -> listener.departed(name));
        } else if (before == null
                || before.isGone()
                || !said.get().isSameJoinAs(before.other().member())) {
            listeners.forEach(listener -> listener.arrived(name));
        }
    }

    /** The writes of the others are being passed on from now on. */
    void listening() {
        listeningSince = loop.ticks();
    }

    /** This gateway's own write has come back, so every earlier one has too. */
    void echoed() {
        known.values()
                .removeIf(each -> each.isGone() && loop.since(each.ticks()).compareTo(FORGET_AFTER) > 0);
        known.replaceAll((name, each) -> {
            Duration silence = loop.since(Math.max(each.ticks(), listeningSince));
            if (each.isGone() || silence.compareTo(Membership.LEASE) < 0) {
                return each;
            }
            logState(name, MemberState.UNREACHABLE);
            // They may ask for the list, which is being changed.
            loop.execute(() -> listeners.forEach(listener -> listener.departed(name)));
            return each.in(MemberState.UNREACHABLE);
        });
    }

    void cutOff() {
        known.replaceAll((name, each) -> each.isGone() ? each : each.in(MemberState.UNKNOWN));
    }

    private boolean makeRoom() {
        if (known.size() >= MAX) {
            known.values().stream()
                    .filter(Known::isGone)
                    .findFirst()
                    .ifPresent(gone -> known.remove(gone.other().name()));
        }
        return known.size() < MAX;
    }

    private static void logState(String name, MemberState state) {
        boolean isFault = state == MemberState.UNREACHABLE || state == MemberState.INCOMPATIBLE;
        log.atLevel(isFault ? Level.WARN : Level.INFO).log("The gateway {} is {}", Text.quote(name), Text.of(state));
    }
}
