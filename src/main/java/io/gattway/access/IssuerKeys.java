package io.gattway.access;

import com.nimbusds.jose.KeySourceException;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSelector;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.source.JWKSetBasedJWKSource;
import com.nimbusds.jose.jwk.source.JWKSetCacheRefreshEvaluator;
import com.nimbusds.jose.jwk.source.JWKSetSource;
import com.nimbusds.jose.jwk.source.JWKSetUnavailableException;
import com.nimbusds.jose.jwk.source.JWKSourceBuilder;
import com.nimbusds.jose.jwk.source.RateLimitReachedException;
import com.nimbusds.jose.proc.SecurityContext;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.loop.Loop;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;

/**
 * The issuer's current keys. Nimbus's source caches them and limits the fetches, but it blocks whoever finds it stale.
 * So only one worker calls it, and requests look at what it last gave, or wait for that worker with no thread.
 */
final class IssuerKeys {

    /** Where the keys come from. It may block, and is called by one thread at a time. */
    interface Origin {
        JWKSet fetchKeys() throws IOException;
    }

    static final Duration LIFETIME = Duration.ofMinutes(5);
    static final Duration RENEW_AFTER = Duration.ofMinutes(4);
    /** Nimbus allows two fetches in each. */
    static final Duration FETCH_INTERVAL = Duration.ofSeconds(5);

    static final int MAX_WAITING = 512;

    private static final Logger log = LoggerFactory.getLogger(IssuerKeys.class);

    private record Fetched(JWKSet keys, long atMillis) {}

    private final Loop loop;
    private final long started;
    private final Executor worker;
    private final Scheduler requests;
    private final JWKSetSource<SecurityContext> source;
    private final Semaphore waiting = new Semaphore(MAX_WAITING);

    private volatile @Nullable Fetched latest;
    private volatile boolean issuerIsDown;
    private Sinks.@Nullable Empty<Void> renewal;

    /** A request that had to wait goes on in {@code requests}. */
    IssuerKeys(Origin origin, Loop loop, Executor worker, Scheduler requests) {
        this.loop = loop;
        this.started = loop.ticks();
        this.worker = worker;
        this.requests = requests;
        var built = JWKSourceBuilder.create(new Fetcher(origin))
                .cache(LIFETIME.toMillis(), Issuer.TIMEOUT.toMillis())
                .refreshAheadCache(false)
                .rateLimited(FETCH_INTERVAL.toMillis())
                .build();
        // This level takes the time from its caller, so it can be one that never jumps.
        this.source = ((JWKSetBasedJWKSource<SecurityContext>) built).getJWKSetSource();
    }

    /** The keys that match, which may be none. Fails with {@code issuer-unavailable} if that cannot be known. */
    Mono<List<JWK>> find(JWKSelector selector) {
        List<JWK> cached = selector.select(youngerThan(LIFETIME));
        if (!cached.isEmpty()) {
            if (youngerThan(RENEW_AFTER).isEmpty()) {
                renew();
            }
            return Mono.just(cached);
        }
        return Mono.defer(() -> waiting.tryAcquire()
                        ? renew().asMono().doFinally(end -> waiting.release())
                        : Mono.error(unavailable()))
                .publishOn(requests)
                .then(Mono.fromSupplier(() -> {
                    List<JWK> found = selector.select(youngerThan(LIFETIME));
                    if (found.isEmpty() && issuerIsDown) {
                        throw unavailable();
                    }
                    return found;
                }));
    }

    private JWKSet youngerThan(Duration age) {
        Fetched fetched = latest;
        return fetched != null && millis() - fetched.atMillis() < age.toMillis() ? fetched.keys() : new JWKSet();
    }

    /** Starts a fetch, or joins the one that is under way. */
    private Sinks.Empty<Void> renew() {
        return loop.call(() -> {
            if (renewal != null) {
                return renewal;
            }
            Sinks.Empty<Void> done = Sinks.empty();
            worker.execute(() -> {
                try {
                    askNimbus();
                } finally {
                    loop.execute(() -> renewal = null);
                    done.tryEmitEmpty();
                }
            });
            renewal = done;
            return done;
        });
    }

    private void askNimbus() {
        try {
            source.getJWKSet(JWKSetCacheRefreshEvaluator.forceRefresh(), millis(), null);
            if (issuerIsDown) {
                log.info("The issuer's keys can be fetched again");
            }
            issuerIsDown = false;
        } catch (RateLimitReachedException e) {
            log.trace("The issuer was asked a moment ago, and that answer stands");
        } catch (KeySourceException e) {
            if (!issuerIsDown) {
                log.warn("The issuer's keys cannot be fetched. {}", Text.printable(String.valueOf(e.getMessage())));
            }
            issuerIsDown = true;
        }
    }

    private static GattException unavailable() {
        return ErrorCode.ISSUER_UNAVAILABLE.because(
                "The token cannot be checked, as its issuer's keys cannot be fetched. Try again; the gateway's log has the cause.");
    }

    private long millis() {
        return loop.since(started).toMillis();
    }

    /** The bottom of Nimbus's chain. */
    private final class Fetcher implements JWKSetSource<SecurityContext> {

        private final Origin origin;

        Fetcher(Origin origin) {
            this.origin = origin;
        }

        @Override
        public JWKSet getJWKSet(JWKSetCacheRefreshEvaluator refresh, long now, @Nullable SecurityContext context)
                throws KeySourceException {
            try {
                JWKSet keys = origin.fetchKeys();
                latest = new Fetched(keys, now);
                return keys;
            } catch (IOException e) {
                throw new JWKSetUnavailableException(e.getMessage(), e);
            }
        }

        @Override
        public void close() {
            // An origin holds nothing open between fetches that must be released.
        }
    }
}
