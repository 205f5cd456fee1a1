package io.gattway.web;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;

/** Times the API's requests under the name and labels that Spring's observation would give them, for much less. */
final class RequestTimers {

    private static final String UNKNOWN = "UNKNOWN";
    private static final Set<HttpMethod> METHODS = Set.of(HttpMethod.values());

    private record Key(
            String pattern, String method, @Nullable HttpStatusCode status) {}

    private final MeterRegistry registry;
    private final Map<Key, Timer> timers = new ConcurrentHashMap<>();

    RequestTimers(MeterRegistry registry) {
        this.registry = registry;
    }

    /** The status is absent if the client left before there was one. */
    void record(String pattern, HttpMethod method, @Nullable HttpStatusCode status, long nanos) {
        var key = new Key(pattern, METHODS.contains(method) ? method.name() : UNKNOWN, status);
        timers.computeIfAbsent(key, this::create).record(nanos, TimeUnit.NANOSECONDS);
    }

    private Timer create(Key key) {
        HttpStatusCode status = key.status();
        return Timer.builder("http.server.requests")
                .tag("uri", key.pattern())
                .tag("method", key.method())
                .tag("status", status == null ? UNKNOWN : Integer.toString(status.value()))
                .tag(
                        "outcome",
                        status == null
                                ? UNKNOWN
                                : HttpStatus.Series.valueOf(status.value())
                                        .name()
                                        .replace("SUCCESSFUL", "SUCCESS"))
                .tags("error", "none", "exception", "none")
                .register(registry);
    }
}
