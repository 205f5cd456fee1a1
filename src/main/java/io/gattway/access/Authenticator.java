package io.gattway.access;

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
    private final Guesses guesses;
    private final @Nullable Jwts jwts;

    Authenticator(AccessSettings settings, Tickets tickets, Guesses guesses, @Nullable Jwts jwts) {
        this.open = settings.isOpen();
        this.tokens = new Tokens(settings.tokens());
        this.tickets = tickets;
        this.guesses = guesses;
        this.jwts = jwts;
    }

    /** Empty if the request has no proof, or a bad one. Fails with {@code limit-reached} or {@code issuer-unavailable}. */
    Mono<Caller> identify(ServerHttpRequest request) {
        if (open) {
            return ANYONE;
        }
        String header = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        if (header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return byToken(header.substring(BEARER.length()).strip(), request);
        }
        // Of the API's routes only the streams take this parameter. The others refuse it as unknown.
        String ticket = request.getQueryParams().getFirst("ticket");
        return ticket != null
                        && request.getPath().pathWithinApplication().value().startsWith("/api/")
                ? tickets.redeem(ticket).map(Mono::just).orElseGet(() -> wrong(request))
                : Mono.empty();
    }

    private Mono<Caller> byToken(String secret, ServerHttpRequest request) {
        // Only not comparing slows a guesser. What is too long to guess is always compared, so that a guesser cannot
        // lock out those who share its address.
        if (Tokens.isGuessable(secret) && guesses.isSlowed(request.getRemoteAddress())) {
            return Mono.error(slowed());
        }
        return tokens.find(secret)
                .map(Mono::just)
                .orElseGet(() -> jwts == null
                        ? wrong(request)
                        : jwts.verify(secret).switchIfEmpty(Mono.defer(() -> wrong(request))));
    }

    private Mono<Caller> wrong(ServerHttpRequest request) {
        return guesses.spend(request.getRemoteAddress()) ? Mono.empty() : Mono.error(slowed());
    }

    private static GattException slowed() {
        return ErrorCode.LIMIT_REACHED.because(
                "Too many wrong tokens or tickets have come from this address. Check the token, and try again in a second.");
    }

    static GattException unauthenticated() {
        return ErrorCode.UNAUTHENTICATED.because(
                "Send a valid token as 'Authorization: Bearer TOKEN'. In a browser, open each stream with a new ticket from POST /api/v1/tickets.");
    }
}
