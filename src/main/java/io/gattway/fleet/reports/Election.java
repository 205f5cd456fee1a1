package io.gattway.fleet.reports;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.fleet.leases.LeaseTable;
import io.gattway.fleet.members.MemberList;
import io.gattway.fleet.members.Members;
import io.gattway.fleet.members.Membership;
import io.gattway.fleet.messaging.Channel;
import io.gattway.fleet.messaging.Messaging;
import io.gattway.gatt.Bytes;
import io.gattway.loop.Loop;
import io.gattway.publishing.Duty;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;

/** Elects one publisher for a prefix, by a lease. Use it on the loop. */
final class Election implements Membership.Listener, Members.Listener, LeaseTable.Listener<String> {

    private static final LeaseTable.Keys<String> KEYS =
            new LeaseTable.Keys<>("gattway_roles", key -> key, Optional::of);
    private static final Duration REVIEW = ofMillis(500);

    /** Most outages are a restart of the server, and are over sooner. */
    private static final Duration PATIENCE = ofSeconds(10);

    private record Candidacy(String key, Consumer<Duty> listener) {}

    private final Loop loop;
    private final MemberList members;
    private final LeaseTable<String> leases;
    private @Nullable Candidacy candidacy;
    private Duty duty = Duty.STANDBY;
    private boolean isJoined;
    private long outSince;

    Election(Loop loop, MemberList members) {
        this.loop = loop;
        this.members = members;
        this.leases = new LeaseTable<>(loop, KEYS, members, this);
    }

    /** The broker is no part of the key, since one broker has many names and {@code localhost} names many brokers. */
    Disposable standFor(String prefix, Consumer<Duty> listener) {
        String key =
                "mqtt-" + HexFormat.of().formatHex(Bytes.ofText(prefix).sha256().toArray(), 0, 16);
        candidacy = new Candidacy(key, listener);
        outSince = loop.ticks();
        Disposable reviews = loop.repeat(REVIEW, round -> review());
        reviewSoon();
        return () -> {
            candidacy = null;
            reviews.dispose();
            leases.release(key);
        };
    }

    @Override
    public Mono<Void> joining(Messaging.Connection connection) {
        return leases.joining(connection);
    }

    @Override
    public void joined(Channel channel) {
        isJoined = true;
        leases.joined(channel);
        reviewSoon();
    }

    @Override
    public void left() {
        if (isJoined) {
            outSince = loop.ticks();
        }
        isJoined = false;
        leases.left();
        reviewSoon();
    }

    @Override
    public void arrived(String member) {
        // It may be a new start of the holder, whose lease has ended with the old one.
        reviewSoon();
    }

    @Override
    public void departed(String member) {
        reviewSoon();
    }

    @Override
    public void gained(String key, boolean held) {
        reviewSoon();
    }

    @Override
    public void lost(String key) {
        reviewSoon();
    }

    private void reviewSoon() {
        loop.execute(this::review);
    }

    private void review() {
        Candidacy standing = candidacy;
        if (standing == null) {
            return;
        }
        // Out of the fleet, each gateway that asked would be granted the lease.
        if (isJoined && leases.isVacant(standing.key())) {
            leases.acquire(standing.key()).onErrorComplete().subscribe();
        }
        Duty next = dutyFor(standing.key());
        if (next != duty) {
            duty = next;
            standing.listener().accept(next);
        }
    }

    private Duty dutyFor(String key) {
        if (leases.owns(key)) {
            return isJoined ? Duty.PUBLISHER : Duty.PUBLISHER_CUT_OFF;
        }
        if (isJoined && duty == Duty.STANDBY_CUT_OFF) {
            // After an outage, the publisher may be seconds behind this gateway.
            return leases.holderOf(key).filter(members.online()::containsKey).isPresent() ? Duty.STANDBY : duty;
        }
        return isJoined || loop.since(outSince).compareTo(PATIENCE) < 0 ? Duty.STANDBY : Duty.STANDBY_CUT_OFF;
    }
}
