package io.gattway.web;

import io.gattway.access.Tickets;
import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.calls.Calls;
import io.gattway.calls.Index;
import io.gattway.device.Gateway;
import io.gattway.events.StreamSettings;
import io.gattway.peripheral.Peripherals;
import io.gattway.spool.Spool;
import io.gattway.web.openapi.RestCalls;
import io.gattway.web.pages.Pages;
import io.gattway.web.request.BulkWork;
import io.gattway.web.response.ProblemHandler;
import io.gattway.web.rpc.RpcEndpoint;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.info.BuildProperties;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.ServerResponse;

/** Builds the API and the pages. */
@Configuration(proxyBeanMethods = false)
class WebConfiguration {

    /** A feature in a package of its own adds its calls as beans. */
    @Bean
    Api api(
            Gateway gateway,
            Peripherals peripherals,
            Tickets tickets,
            Index index,
            HttpSettings http,
            StreamSettings streams,
            BulkWork bulk,
            Spool spool,
            ObjectProvider<Call> more,
            Optional<CallDecorator> decorator) {
        List<Call> calls = Stream.concat(
                        Calls.of(gateway, peripherals, tickets, index, http.maxBatchSteps(), streams).stream(),
                        more.orderedStream())
                .map(call -> decorator.map(feature -> feature.decorate(call)).orElse(call))
                .toList();
        return new Api(
                calls, gateway.devices(), gateway.streams().whenClosed(), http, streams.heartbeat(), bulk, spool);
    }

    @Bean
    BulkWork bulkWork() {
        return new BulkWork();
    }

    @Bean
    Index index(Optional<BuildProperties> build, Environment environment) {
        Map<String, String> pages =
                new HashMap<>(Map.of("dashboard", "/", "openapi", "/openapi.yaml", "asyncapi", "/asyncapi.yaml"));
        if (environment.getProperty("springdoc.api-docs.enabled", Boolean.class, true)) {
            pages.put("openapi", "/v3/api-docs");
            if (environment.getProperty("springdoc.swagger-ui.enabled", Boolean.class, true)) {
                pages.put("swaggerUi", "/swagger-ui.html");
            }
        }
        return Index.of(build.map(BuildProperties::getVersion).orElse("unknown"), pages);
    }

    @Bean
    RestCalls restCalls(Api api) {
        return new RestCalls(api.restCalls());
    }

    @Bean
    RpcEndpoint rpcEndpoint(Api api) {
        return api.rpc();
    }

    @Bean
    RouterFunction<ServerResponse> pageRouter() throws IOException {
        return new Pages();
    }

    @Bean
    ProblemHandler problemHandler() {
        return new ProblemHandler();
    }
}
