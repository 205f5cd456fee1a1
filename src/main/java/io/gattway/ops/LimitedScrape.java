package io.gattway.ops;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.access.Caller;
import io.gattway.access.OutsideApi;
import io.gattway.access.Permit;
import io.gattway.device.Devices;
import io.gattway.device.Gateway;
import io.gattway.gatt.DeviceAddress;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.core.Authentication;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatcher;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.stereotype.Component;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Answers the scrape of a token that is limited to some devices, with no readings of any other. */
@Component
final class LimitedScrape implements OutsideApi {

    private static final ServerWebExchangeMatcher SCRAPE =
            ServerWebExchangeMatchers.pathMatchers("/actuator/prometheus");
    private static final Pattern DEVICE = Pattern.compile("[{,]device=\"([^\"]*)\"");
    private static final String TEXT_FORMAT = "text/plain; version=0.0.4; charset=utf-8";

    private final ObjectProvider<PrometheusMeterRegistry> registry;
    private final Devices devices;

    LimitedScrape(ObjectProvider<PrometheusMeterRegistry> registry, Gateway gateway) {
        this.registry = registry;
        this.devices = gateway.devices();
    }

    /** With no order of its own, this comes after Spring Security's filters have let the caller in. */
    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return SCRAPE.matches(exchange)
                .filter(ServerWebExchangeMatcher.MatchResult::isMatch)
                .flatMap(matched -> exchange.<Authentication>getPrincipal())
                .mapNotNull(Authentication::getPrincipal)
                .ofType(Caller.class)
                .filter(caller -> caller.devices() != null && registry.getIfAvailable() != null)
                .map(caller -> scrape(new Permit(caller, () -> "", devices), exchange.getResponse()))
                .defaultIfEmpty(Mono.defer(() -> chain.filter(exchange)))
                .flatMap(Function.identity());
    }

    private Mono<Void> scrape(Permit permit, ServerHttpResponse response) {
        return Mono.fromSupplier(() -> registry.getObject()
                        .scrape()
                        .lines()
                        .filter(line -> isVisible(line, permit))
                        .collect(Collectors.joining("\n", "", "\n"))
                        .getBytes(UTF_8))
                .subscribeOn(Schedulers.boundedElastic())
                .flatMap(text -> {
                    response.getHeaders().set(HttpHeaders.CONTENT_TYPE, TEXT_FORMAT);
                    response.getHeaders().setContentLength(text.length);
                    return response.writeWith(Mono.just(response.bufferFactory().wrap(text)));
                });
    }

    private static boolean isVisible(String line, Permit permit) {
        return DEVICE.matcher(line)
                .results()
                .flatMap(label -> DeviceAddress.tryParse(label.group(1)).stream())
                .allMatch(permit::mayUse);
    }
}
