package io.gattway.radio.bluez.link;

import static java.time.Duration.ofSeconds;

import io.gattway.loop.Loop;
import io.gattway.radio.Prompt;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;
import reactor.core.Disposables;
import reactor.core.publisher.Mono;

/**
 * One device's pairing questions: the open one, whether we have just refused one, and when the next
 * may come. The agent is claimed only for what this device has not yet done without asking.
 */
public final class PairingTracker {

    /** How long a failure is put down to the refusal. BlueZ waits 2 s before it closes a link. */
    private static final Duration AFTERMATH = ofSeconds(5);
    /** A device that wants security asks for it so soon after connecting. */
    private static final Duration GREETING = ofSeconds(3);

    /** A request that is never answered must not keep the agent from the desktop. */
    private static final Duration REQUEST_CLAIM = ofSeconds(10);

    private record Request(String member, int handle) {}

    private final Loop loop;
    private final Supplier<Disposable> claimAgent;
    private final Set<Request> grantedUnasked = new HashSet<>();

    private @Nullable Prompt open;
    private @Nullable Long refusedAt;
    private int events;
    private boolean connectsUnasked;
    private boolean hasBeenDialled;

    public PairingTracker(Loop loop, Supplier<Disposable> claimAgent) {
        this.loop = loop;
        this.claimAgent = claimAgent;
    }

    /** Only the first Connect claims the agent, or a device that is away would keep it for ever. */
    public void dialling() {
        refusedAt = null;
        if (!hasBeenDialled) {
            hasBeenDialled = true;
            connected();
        }
    }

    public void connected() {
        if (!connectsUnasked) {
            loop.after(GREETING, claimAgent.get()::dispose);
        }
        // If this link gets no table, the device may have begun to ask, and another agent have answered.
        connectsUnasked = false;
    }

    void discovered() {
        connectsUnasked = true;
    }

    void tableChanged() {
        grantedUnasked.clear();
    }

    /** A request for an encrypted attribute makes BlueZ pair by itself. */
    <T> Mono<T> covering(String member, int handle, Mono<T> call) {
        var request = new Request(member, handle);
        return grantedUnasked.contains(request)
                ? call
                : Mono.using(this::claimForRequest, claim -> call, Disposable::dispose)
                        .doOnSuccess(granted -> grantedUnasked.add(request));
    }

    private Disposable claimForRequest() {
        Disposable claim = claimAgent.get();
        return Disposables.composite(claim, loop.after(REQUEST_CLAIM, claim::dispose));
    }

    public <T> Mono<T> claimed(Mono<T> call) {
        return Mono.using(claimAgent::get, claim -> call, Disposable::dispose);
    }

    public void asked(Prompt prompt) {
        withdraw();
        open = prompt;
        events++;
    }

    public void withdraw() {
        if (open != null) {
            open.withdraw();
            open = null;
        }
    }

    /** The device may now drop the link, and BlueZ then fails the request in flight as if that were all. */
    public void refused() {
        refusedAt = loop.ticks();
        events++;
        connectsUnasked = false;
        hasBeenDialled = false;
    }

    /** Grows with each question and refusal, and so tells whether a request has set off a pairing. */
    int events() {
        return events;
    }

    public boolean hasJustRefused() {
        return refusedAt != null && loop.since(refusedAt).compareTo(AFTERMATH) < 0;
    }
}
