package io.gattway.access;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.security.web.server.authentication.ServerAuthenticationConverter;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Finds the {@link Caller} behind a request's bearer token or ticket. */
final class Authenticator implements ServerAuthenticationConverter, ReactiveAuthenticationManager {

    private static final String BEARER = "Bearer ";

    private enum Proof {
        NONE_NEEDED,
        TOKEN,
        TICKET
    }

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

    @Override
    public Mono<Authentication> convert(ServerWebExchange exchange) {
        if (open) {
            return claim(Proof.NONE_NEEDED, "");
        }
        ServerHttpRequest request = exchange.getRequest();
        String header = request.getHeaders().getFirst(HttpHeaders.AUTHORIZATION);
        if (header != null && header.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
            return claim(Proof.TOKEN, header.substring(BEARER.length()).strip());
        }
        // Of the API's routes only the streams take this parameter. The others refuse it as unknown.
        String ticket = request.getQueryParams().getFirst("ticket");
        return ticket != null
                        && request.getPath().pathWithinApplication().value().startsWith("/api/")
                ? claim(Proof.TICKET, ticket)
                : Mono.empty();
    }

    @Override
    public Mono<Authentication> authenticate(Authentication claim) {
        String secret = String.valueOf(claim.getCredentials());
        Mono<Caller> caller = switch ((Proof) requireNonNull(claim.getPrincipal())) {
            case NONE_NEEDED -> Mono.just(Caller.ANYONE);
            case TICKET -> Mono.justOrEmpty(tickets.redeem(secret));
            case TOKEN ->
                Mono.justOrEmpty(tokens.find(secret)).switchIfEmpty(jwts == null ? Mono.empty() : jwts.verify(secret));
        };
        return caller.<Authentication>map(found -> new PreAuthenticatedAuthenticationToken(found, null, List.of()))
                .switchIfEmpty(Mono.error(() -> new BadCredentialsException("Unknown, expired or used")));
    }

    private static Mono<Authentication> claim(Proof proof, String secret) {
        return Mono.just(new PreAuthenticatedAuthenticationToken(proof, secret));
    }
}
