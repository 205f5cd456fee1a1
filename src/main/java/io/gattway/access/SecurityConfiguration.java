package io.gattway.access;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import java.util.List;
import java.util.regex.Pattern;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.security.authentication.ReactiveAuthenticationManager;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.ReactiveAuthorizationManager;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.config.web.server.SecurityWebFiltersOrder;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.authentication.preauth.PreAuthenticatedAuthenticationToken;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.ServerAuthenticationEntryPoint;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authorization.AuthorizationContext;
import org.springframework.security.web.server.firewall.ServerExchangeRejectedHandler;
import org.springframework.security.web.server.firewall.StrictServerWebExchangeFirewall;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher.MatchResult;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;
import reactor.netty.resources.LoopResources;

/** Guards all that is not a route of the API. Those pass the {@link Gate}, and carry their own actions. */
@Configuration(proxyBeanMethods = false)
class SecurityConfiguration {

    private static final Pattern DOCUMENTS = Pattern.compile(
            "/?|/(gattway|web-bluetooth)\\.js|/(client|bluetooth|dashboard|examples|swagger-ui)(/[a-z-]+){0,3}/[\\w.-]+"
                    + "|/swagger-ui(/|\\.html)?|/v3/api-docs(\\.yaml|/swagger-config)?|/(open|async)api\\.yaml");

    /** The attribute that says why a token was not checked. Only a guarded path fails for that, so health stays open. */
    private static final String UNCHECKED = SecurityConfiguration.class.getName() + ".unchecked";

    private static final ServerAuthenticationEntryPoint UNAUTHENTICATED =
            (exchange, cause) -> Mono.error(exchange.getAttributeOrDefault(UNCHECKED, Authenticator.unauthenticated()));

    /** Whether it asks for a page, a script or the API's description, which are the same for everyone. */
    static boolean isDocument(ServerHttpRequest request) {
        return DOCUMENTS
                .matcher(request.getPath().pathWithinApplication().value())
                .matches();
    }

    /** They would time each filter, and an open stream would keep all of those timers in memory. */
    @Bean
    SecurityObservationSettings noFilterObservations() {
        return SecurityObservationSettings.noObservations();
    }

    @Bean
    Tickets tickets(Loop loop, MemoryBudget memory) {
        return new Tickets(loop, memory.calls().newClaim());
    }

    @Bean
    Authenticator authenticator(AccessSettings settings, Tickets tickets, Loop loop, LoopResources ioThread) {
        Jwts jwts = settings.jwt().issuer() == null
                ? null
                : Jwts.of(settings.jwt(), loop, ioThread.onServer(LoopResources.DEFAULT_NATIVE));
        return new Authenticator(settings, tickets, new Guesses(loop), jwts);
    }

    @Bean
    BrowserGuard browserGuard(AccessSettings settings) {
        return new BrowserGuard(settings);
    }

    @Bean
    Gate gate(BrowserGuard browsers, Authenticator authenticator) {
        return new Gate(browsers, authenticator);
    }

    @Bean
    SecurityWebFilterChain securityChain(
            ServerHttpSecurity http,
            Authenticator authenticator,
            BrowserGuard browsers,
            ObjectProvider<SecurityWebFilterChain> chains) {
        return new FallbackChain(rules(http, authenticator, browsers), chains);
    }

    private static SecurityWebFilterChain rules(
            ServerHttpSecurity http, Authenticator authenticator, BrowserGuard browsers) {
        // The converter has checked the proof by the time that this is asked.
        ReactiveAuthenticationManager manager = Mono::just;
        var authentication = new AuthenticationWebFilter(manager);
        authentication.setRequiresAuthenticationMatcher(
                exchange -> isDocument(exchange.getRequest()) ? MatchResult.notMatch() : MatchResult.match());
        authentication.setServerAuthenticationConverter(exchange -> authenticator
                .identify(exchange.getRequest())
                .doOnError(
                        GattException.class, failure -> exchange.getAttributes().put(UNCHECKED, failure))
                .onErrorComplete(GattException.class)
                .map(caller -> new PreAuthenticatedAuthenticationToken(caller, null, List.of())));
        return http.addFilterAt(authentication, SecurityWebFiltersOrder.AUTHENTICATION)
                // There are no cookies or sessions to ride on, and BrowserGuard refuses other sites outright.
                .csrf(ServerHttpSecurity.CsrfSpec::disable)
                .logout(ServerHttpSecurity.LogoutSpec::disable)
                .requestCache(ServerHttpSecurity.RequestCacheSpec::disable)
                // HSTS would bind every other port of the host name too.
                .headers(headers -> headers.hsts(ServerHttpSecurity.HeaderSpec.HstsSpec::disable))
                .cors(spec -> spec.configurationSource(exchange -> browsers.corsFor(exchange.getRequest())))
                .exceptionHandling(errors -> errors.authenticationEntryPoint(UNAUTHENTICATED)
                        .accessDeniedHandler((exchange, denied) -> Mono.error(refusalOf(exchange.getRequest()))))
                .authorizeExchange(rules -> rules.pathMatchers("/actuator/info")
                        .authenticated()
                        .pathMatchers("/actuator/health", "/actuator/health/*")
                        .permitAll()
                        .matchers(exchange ->
                                isDocument(exchange.getRequest()) ? MatchResult.match() : MatchResult.notMatch())
                        .permitAll()
                        .pathMatchers("/actuator/prometheus")
                        .access(needs(Action.SCRAPE))
                        // Whatever an operator exposes besides, such as a heap dump or a plug-in's controller, is for
                        // full admins.
                        .anyExchange()
                        .access(needs(Action.ADAPTER)))
                .build();
    }

    /** The routes refuse these two themselves, and name the cause. */
    @Bean
    StrictServerWebExchangeFirewall firewall() {
        var firewall = new StrictServerWebExchangeFirewall();
        firewall.setAllowSemicolon(true);
        firewall.setAllowUrlEncodedPercent(true);
        return firewall;
    }

    /** The firewall's own message may quote a header, which may be a token. */
    @Bean
    ServerExchangeRejectedHandler rejectedAsProblem() {
        return (exchange, rejected) -> Mono.error(
                GattException.invalid(
                        "The request was refused: its method is unknown, its path has '//', '..' or an escaped slash or dot, or it has a control character."));
    }

    /** A path under /api that is no route is nearly always a typo. */
    private static RuntimeException refusalOf(ServerHttpRequest request) {
        return request.getPath().pathWithinApplication().value().matches("/api(/.*)?")
                ? new ResponseStatusException(HttpStatus.NOT_FOUND)
                : ErrorCode.FORBIDDEN.because("This token's scope does not allow this path.");
    }

    private static ReactiveAuthorizationManager<AuthorizationContext> needs(Action action) {
        return (authentication, context) -> authentication.map(found ->
                new AuthorizationDecision(found.getPrincipal() instanceof Caller caller && caller.may(action)));
    }
}
