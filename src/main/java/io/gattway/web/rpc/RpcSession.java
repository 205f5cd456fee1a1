package io.gattway.web.rpc;

import static java.time.Duration.ofMillis;

import io.gattway.access.Permit;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.web.request.BulkWork;
import java.time.Duration;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** JSON-RPC on one socket, which is read only as fast as its client takes the replies. */
public final class RpcSession {

    /** A socket that sends more than a small text in so long is parsed aside. */
    private static final Duration BURST = ofMillis(50);

    private final Pool.Account account;
    private final BulkWork bulk;
    private final Outbox outbox;
    private final RpcDispatcher dispatcher;
    private long burstStart = System.nanoTime();
    private long burstBytes;

    public RpcSession(RpcEndpoint endpoint, Permit permit, Pool.Account account) {
        this.account = account;
        this.bulk = endpoint.bulk();
        this.outbox = new Outbox(account.newClaim());
        this.dispatcher = endpoint.open(permit, account);
    }

    public Flux<byte[]> answer(Flux<byte[]> messages) {
        return outbox.messagesDuring(messages.concatMap(message -> take(message).then(outbox.whenRoom()), 0)
                        .then())
                .doFinally(end -> dispatcher.dispose());
    }

    /** Completes once the message's calls have started. */
    private Mono<Void> take(byte[] message) {
        return Mono.using(
                account::newClaim,
                memory -> {
                    memory.force(message.length);
                    return bulk.run(
                            isInBurst(message.length),
                            () -> Mono.fromRunnable(() -> dispatcher.start(message, memory, outbox)));
                },
                Claim::release);
    }

    private boolean isInBurst(int length) {
        long now = System.nanoTime();
        if (now - burstStart > BURST.toNanos()) {
            burstStart = now;
            burstBytes = 0;
        }
        burstBytes += length;
        return burstBytes > BulkWork.SMALL_TEXT;
    }
}
