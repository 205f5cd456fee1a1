package io.gattway.access;

import static java.time.Duration.ofMinutes;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Keeps other websites from reaching the gateway through a user's browser. A proxy that drops headers makes our own
 * pages look like such a site, so each refusal says how to mend that too.
 */
final class BrowserGuard implements WebFilter, Ordered {

    /** No attacker can point these at us: they are not looked up in DNS. */
    private static final Pattern FIXED_HOST =
            Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\p{XDigit}:.]+]");

    private static final Pattern PORT = Pattern.compile(":\\d*$");

    private static final String PROXY_REMEDY =
            "must pass on the headers Host (with its port), Upgrade and Connection, as deploy/nginx/gattway.conf does.";

    private final AccessSettings settings;
    private final RefusalLog refusals = new RefusalLog(System::nanoTime);

    /** Nearly all requests name us alike. */
    private volatile @Nullable String lastAllowedAuthority;

    BrowserGuard(AccessSettings settings) {
        this.settings = settings;
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return Mono.defer(() -> {
            check(exchange.getRequest());
            return chain.filter(exchange);
        });
    }

    void check(ServerHttpRequest request) {
        checkHost(request);
        checkSite(request);
        checkHandshake(request.getHeaders());
    }

    /** Absent unless the request comes from one of the allowed origins. */
    @Nullable
    CorsConfiguration corsFor(ServerHttpRequest request) {
        String origin = request.getHeaders().getOrigin();
        if (origin == null || !isAllowedOrigin(origin)) {
            return null;
        }
        var cors = new CorsConfiguration();
        cors.setAllowedOrigins(settings.allowedOrigins());
        cors.setAllowedMethods(List.of("GET", "HEAD", "PUT", "POST", "PATCH", "DELETE", "OPTIONS"));
        cors.addAllowedHeader(CorsConfiguration.ALL);
        cors.setExposedHeaders(List.of(HttpHeaders.RETRY_AFTER, HttpHeaders.ALLOW, "Gatt-Hint"));
        cors.setMaxAge(ofMinutes(10));
        return cors;
    }

    private boolean isAllowedOrigin(String origin) {
        return settings.allowedOrigins().stream().anyMatch(allowed -> allowed.equalsIgnoreCase(origin));
    }

    // A site can make its own name resolve to us, and then counts as the same origin. It cannot get a token so.
    private void checkHost(ServerHttpRequest request) {
        if (!settings.isOpen() && settings.allowedHosts().isEmpty()) {
            return;
        }
        for (String authority : authoritiesOf(request)) {
            if (authority.equals(lastAllowedAuthority)) {
                continue;
            }
            String host = PORT.matcher(authority).replaceFirst("").toLowerCase(Locale.ROOT);
            if (!FIXED_HOST.matcher(host).matches()
                    && settings.allowedHosts().stream().noneMatch(host::equalsIgnoreCase)) {
                throw refusals.noted(
                        ErrorCode.FORBIDDEN.because("The host name %s is not allowed. Add it to gattway.allowed-hosts."
                                .formatted(Text.quote(host))));
            }
            lastAllowedAuthority = authority;
        }
    }

    private void checkSite(ServerHttpRequest request) {
        String origin = request.getHeaders().getOrigin();
        String site = request.getHeaders().getFirst("Sec-Fetch-Site");
        // An image or a link sends no Origin, yet a GET can connect to a device and read.
        boolean foreign = origin == null
                ? "cross-site".equals(site) || "same-site".equals(site)
                : !isAllowedOrigin(origin) && !"same-origin".equals(site) && !isOurs(origin, request);
        if (!foreign || fetchesDocument(request)) {
            return;
        }
        throw refusals.noted(ErrorCode.FORBIDDEN.because(adviceFor(origin, request)));
    }

    private static String adviceFor(@Nullable String origin, ServerHttpRequest request) {
        if (origin == null) {
            return "Pages of other sites may not call the gateway. To allow one, add it to gattway.allowed-origins.";
        }
        if (OpaqueOrigin.is(origin)) {
            return OpaqueOrigin.ADVICE;
        }
        return "Pages of %s may not call the gateway at %s. If that site is a proxy for the gateway, it %s Any other site must be in gattway.allowed-origins."
                .formatted(
                        Text.quote(origin),
                        Text.quote(String.valueOf(request.getURI().getRawAuthority())),
                        PROXY_REMEDY);
    }

    /**
     * Documents are public, and with no CORS headers another site still cannot read them. Browsers send Origin for a
     * module, so behind a bad proxy the dashboard would stay blank, and could not say why.
     */
    private static boolean fetchesDocument(ServerHttpRequest request) {
        return (request.getMethod().equals(HttpMethod.GET)
                        || request.getMethod().equals(HttpMethod.HEAD))
                && SecurityConfiguration.isDocument(request);
    }

    /** Proxies drop the two headers that ask for a WebSocket unless told otherwise, and pass the key on. */
    private void checkHandshake(HttpHeaders headers) {
        if (headers.containsHeader("Sec-WebSocket-Key")
                && (headers.getUpgrade() == null
                        || headers.getConnection().stream().noneMatch("upgrade"::equalsIgnoreCase))) {
            throw refusals.noted(GattException.invalid(
                    "A WebSocket handshake came with no Upgrade header, or no 'Connection: upgrade'. A proxy in front of the gateway "
                            + PROXY_REMEDY));
        }
    }

    // The scheme is left out, since a proxy in front may end TLS.
    private static boolean isOurs(String origin, ServerHttpRequest request) {
        return authoritiesOf(request).stream()
                .anyMatch(authority -> origin.equalsIgnoreCase("http://" + authority)
                        || origin.equalsIgnoreCase("https://" + authority));
    }

    /** What the client called us, and what a proxy says that its client did. */
    private static List<String> authoritiesOf(ServerHttpRequest request) {
        return Stream.of(
                        request.getHeaders().getFirst(HttpHeaders.HOST),
                        request.getURI().getRawAuthority())
                .filter(Objects::nonNull)
                .toList();
    }
}
