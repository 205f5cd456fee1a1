package io.gattway.management;

import io.gattway.gatt.ErrorCode;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextConfiguration;
import org.springframework.boot.actuate.autoconfigure.web.ManagementContextType;
import org.springframework.core.Ordered;
import org.springframework.web.reactive.HandlerMapping;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Keeps a management port to the actuator. It would inherit the main port's routers, and so the dashboard. */
@ManagementContextConfiguration(value = ManagementContextType.CHILD, proxyBeanMethods = false)
final class ManagementPort implements HandlerMapping, Ordered {

    /** The actuator's mappings have -100, and WebFlux's own start at -1. */
    private static final int AFTER_THE_ACTUATOR = -99;

    @Override
    public int getOrder() {
        return AFTER_THE_ACTUATOR;
    }

    @Override
    public Mono<Object> getHandler(ServerWebExchange exchange) {
        return Mono.error(
                ErrorCode.NOT_FOUND.because(
                        "This is the management port, which has only the actuator's exposed endpoints. The API and the dashboard are on server.port."));
    }
}
