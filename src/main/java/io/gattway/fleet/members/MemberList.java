package io.gattway.fleet.members;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import reactor.core.publisher.Mono;

/** Who is in the fleet, for the parts that only ask. {@code name} and {@code run} are this gateway's. Use it on the loop. */
public final class MemberList {

    private final String name;
    private final String run;
    private final Members others;
    private final Membership membership;

    public MemberList(String name, String run, Members others, Membership membership) {
        this.name = name;
        this.run = run;
        this.others = others;
        this.membership = membership;
    }

    public String name() {
        return name;
    }

    public String run() {
        return run;
    }

    /** Why this gateway is not in the fleet, if that is so. */
    public Optional<String> problem() {
        return membership.problem();
    }

    /** Whether the gateway has just started, and an earlier start of it may still have its name. */
    public boolean awaitsName() {
        return membership.awaitsName();
    }

    /** The other gateways that can be reached now, by name. */
    public Map<String, Member> online() {
        Map<String, Member> online = new TreeMap<>();
        for (Members.Other other : others.all()) {
            if (other.state() == MemberState.ONLINE && other.member() != null) {
                online.put(other.name(), other.member());
            }
        }
        return online;
    }

    /** Whether that start of another gateway is known, and has not been seen to end. */
    public boolean isAlive(String gateway, String itsRun) {
        return others.present(gateway)
                .filter(other -> other.member() == null || other.member().run().equals(itsRun))
                .isPresent();
    }

    /** Whether NATS has the entry of that start of a gateway. The answer comes on any thread. */
    public Mono<Boolean> hasEntry(String gateway, String itsRun) {
        return membership.hasEntry(gateway, itsRun);
    }
}
