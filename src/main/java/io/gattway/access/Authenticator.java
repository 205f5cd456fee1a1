package io.gattway.access;

import static java.util.Objects.requireNonNull;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import reactor.core.publisher.Mono;

/** Finds the {@link Caller} behind a request's bearer token or ticket. */
final class Authenticator {

    private static final String BEARER = "Bearer ";

    private static final Mono<Caller> ANYONE = Mono.just(Caller.ANYONE);

    private final boolean open;
    private final Tokens tokens;
    private final Tickets tickets;
    private final @Nullable Jwts jwts;

    Authenticator(AccessSettings settings, Tickets tickets) {
        AccessSettings.Jwt jwt = settings.jwt();
        this.open = settings.isOpen();
        this.tokens = new Tokens(settings.tokens());
        this.tickets = tickets;
        this.jwts =
                jwt.issuer() == null ? null : new Jwts(jwt.issuer(), requireNonNull(jwt.audience()), jwt.scopePrefix());
    }

    /** Empty if the request has no proof, or a bad one. */
    Mono<Caller> identify(ServerHttpRequest request) {
        if (open) {
            return ANYONE;
        }
        String header = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        if (header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            String secret = header.substring(BEARER.length()).strip();
            return tokens.find(secret)
                    .map(Mono::just)
                    .orElseGet(() -> jwts == null ? Mono.empty() : jwts.verify(secret));
        }
        // Of the API's routes only the streams take this parameter. The others refuse it as unknown.
        String ticket = request.getQueryParams().getFirst("ticket");
        return ticket != null
                        && request.getPath().pathWithinApplication().value().startsWith("/api/")
                ? Mono.justOrEmpty(tickets.redeem(ticket))
                : Mono.empty();
    }

    static GattException unauthenticated() {
        return ErrorCode.UNAUTHENTICATED.because(
                "Send a valid token as 'Authorization: Bearer TOKEN'. In a browser, open each stream with a new ticket from POST /api/v1/tickets.");
    }
}
