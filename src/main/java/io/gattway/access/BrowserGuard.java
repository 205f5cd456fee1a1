package io.gattway.access;

import static java.time.Duration.ofMinutes;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.web.cors.CorsConfiguration;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Keeps other websites from reaching the gateway through a user's browser. */
final class BrowserGuard implements WebFilter, Ordered {

    /** No attacker can point these at us: they are not looked up in DNS. */
    private static final Pattern FIXED_HOST =
            Pattern.compile("localhost|\\d{1,3}(\\.\\d{1,3}){3}|\\[[\\p{XDigit}:.]+]");

    private static final Pattern PORT = Pattern.compile(":\\d*$");

    private final AccessSettings settings;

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
        cors.setAllowedMethods(List.of("GET", "PUT", "POST", "PATCH", "DELETE"));
        cors.addAllowedHeader(CorsConfiguration.ALL);
        cors.addExposedHeader(HttpHeaders.RETRY_AFTER);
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
                throw ErrorCode.FORBIDDEN.because("The host name %s is not allowed. Add it to gattway.allowed-hosts."
                        .formatted(Text.quote(host)));
            }
            lastAllowedAuthority = authority;
        }
    }

    private void checkSite(ServerHttpRequest request) {
        String origin = request.getHeaders().getOrigin();
        String site = request.getHeaders().getFirst("Sec-Fetch-Site");
        boolean foreign;
        if (origin != null) {
            foreign = !isAllowedOrigin(origin) && !"same-origin".equals(site) && !isOurs(origin, request);
        } else {
            // An image or a link sends no Origin, yet a GET can connect to a device and read.
            foreign = ("cross-site".equals(site) || "same-site".equals(site))
                    && !SecurityConfiguration.isDocument(request);
        }
        if (foreign) {
            throw ErrorCode.FORBIDDEN.because(
                    "Pages of %s may not call the gateway. To allow it, add the site to gattway.allowed-origins."
                            .formatted(origin == null ? "other sites" : Text.quote(origin)));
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
