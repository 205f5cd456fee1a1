package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.access.Caller;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.core.userdetails.MapReactiveUserDetailsService;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.WebFilter;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** A user's beans see the API's routes as they would in any WebFlux application. */
class UsersFiltersTest {

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";
    private static final String BRIGHTNESS = LAMP + "/characteristics/fff2";
    private static final String READS =
            "http_server_requests_seconds_count{error=\"none\",exception=\"none\",method=\"GET\",outcome=\"SUCCESS\",status=\"200\",uri=\"/api/v1/devices/{device}/characteristics/{characteristic}/value\"}";

    @Test
    void aFilterCanRefuseACallWithItsOwnStatusAndHeaders() {
        WebFilter keyed = (exchange, chain) -> {
            if (exchange.getRequest().getHeaders().containsHeader("X-Key")) {
                return chain.filter(exchange);
            }
            var refusal = new ErrorResponseException(HttpStatus.UNAUTHORIZED);
            refusal.setDetail("Send X-Key");
            refusal.getHeaders().set("WWW-Authenticate", "Key");
            return Mono.error(refusal);
        };
        try (RunningGateway gateway = demoWith(keyed)) {
            Client client = gateway.client();

            Client.Answer refused =
                    client.send("PUT", BRIGHTNESS + "/value", "{'hex':'01'}").expectProblem(401, "unauthenticated");

            assertThat(refused.field("detail")).contains("Send X-Key");
            assertThat(refused.header("WWW-Authenticate")).isEqualTo("Key");
            assertThat(client.get(BRIGHTNESS + "/value", "X-Key", "1").field("hex"))
                    .isEqualTo("80");
            assertThat(client.status("GET", "/events")).isEqualTo(401);
            assertThatThrownBy(() -> client.webSocket("/ws").close()).hasStackTraceContaining("401");
        }
    }

    @Test
    void aFilterMayWaitDecorateAndKnowTheCaller() {
        WebFilter stamping = (exchange, chain) -> {
            Caller caller = exchange.getRequiredAttribute(Caller.class.getName());
            var response = new ServerHttpResponseDecorator(exchange.getResponse());
            response.beforeCommit(
                    () -> Mono.fromRunnable(() -> response.getHeaders().set("X-Caller", caller.name())));
            return Mono.just(exchange.mutate().response(response).build())
                    .publishOn(Schedulers.parallel())
                    .flatMap(chain::filter);
        };
        try (RunningGateway gateway = demoWith(
                stamping,
                "--gattway.tokens[0].name=panel",
                "--gattway.tokens[0].scope=write",
                "--gattway.tokens[0].secret=secret")) {
            Client client = gateway.client().withToken("secret");
            try (Inbox stream = client.sse(LAMP + "/characteristics/fff1/notifications");
                    Inbox socket = client.webSocket("/ws")) {
                stream.next("subscribed");
                socket.call("write", "{'path':'" + LAMP + "/characteristics/fff1','hex':'01'}");
                stream.next("notification");
            }

            client.write(BRIGHTNESS, "02");
            assertThat(client.get(BRIGHTNESS + "/value").header("X-Caller")).isEqualTo("panel");
            assertThat(client.get("/devices").header("X-Caller")).isEqualTo("panel");
            gateway.client().get("/devices").expectProblem(401, "unauthenticated");
        }
    }

    @Test
    void aChangedPathIsRoutedAgainButCannotLeaveTheApi() {
        WebFilter moving = (exchange, chain) -> chain.filter(exchange.mutate()
                .request(request ->
                        request.path(exchange.getRequest().getHeaders().getFirst("X-Path")))
                .build());
        try (RunningGateway gateway = demoWith(moving)) {
            assertThat(gateway.client()
                            .get("/tickets", "X-Path", "/api/v1/adapters/sim0")
                            .field("name"))
                    .isEqualTo("sim0");
            gateway.client().get("/tickets", "X-Path", "/actuator/prometheus").expectProblem(404, "not-found");
        }
    }

    @Test
    void aSecurityChainOfTheUsersSeesTheApi() {
        SecurityWebFilterChain noAdapters = ServerHttpSecurity.http()
                .securityMatcher(ServerWebExchangeMatchers.pathMatchers("/api/v1/adapters"))
                .authorizeExchange(rules -> rules.anyExchange().denyAll())
                .build();
        try (RunningGateway gateway =
                demoWith(noAdapters, "--gattway.tokens[0].scope=read", "--gattway.tokens[0].secret=secret")) {
            Client client = gateway.client().withToken("secret");
            String ticket = client.send("POST", "/tickets", "").field("ticket");

            assertThat(client.status("GET", "/adapters")).isEqualTo(401);
            assertThat(client.status("GET", "/adapters/")).isEqualTo(401);
            assertThat(gateway.client().status("GET", "/events?ticket=" + ticket))
                    .isEqualTo(200);
            assertThat(gateway.client().status("GET", "/events")).isEqualTo(401);
        }
    }

    /** Neither has an order, and it comes after the gateway's own beans, as a plug-in's configuration does. */
    static final class Passwords {
        @Bean
        MapReactiveUserDetailsService users() {
            return new MapReactiveUserDetailsService(
                    User.withUsername("u").password("{noop}p").build());
        }

        @Bean
        SecurityWebFilterChain basic(ServerHttpSecurity http) {
            return http.authorizeExchange(rules -> rules.anyExchange().authenticated())
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }
    }

    @Test
    void springsOwnPasswordsCanGuardEverything() {
        try (var gateway = new RunningGateway(
                "--spring.profiles.active=demo", "--spring.main.sources=" + Passwords.class.getName())) {
            for (String path : List.of("/api/v1/adapters", "/actuator/prometheus", "/dashboard/main.js")) {
                assertThat(gateway.client().status("GET", path)).as(path).isEqualTo(401);
                assertThat(gateway.client().status("GET", path, "Authorization", "Basic dTpw"))
                        .as(path)
                        .isEqualTo(200);
            }
        }
    }

    @Test
    void aPlugInsOwnRouteIsForAdminsWhereverItIs() {
        RouterFunction<ServerResponse> hello = RouterFunctions.route()
                .GET("/api/v1/hello", request -> ServerResponse.ok().build())
                .build();
        try (RunningGateway gateway = demoWith(
                hello,
                "--gattway.tokens[0].scope=write",
                "--gattway.tokens[0].secret=writer",
                "--gattway.tokens[1].scope=admin",
                "--gattway.tokens[1].secret=admin")) {
            gateway.client().withToken("admin").get("/hello").expect(200);
            gateway.client().withToken("writer").get("/hello").expectProblem(404, "not-found");
        }
    }

    @Test
    void http2RequestsThatWaitInAFilterCountAsMemory() throws IOException, InterruptedException {
        var over = new CompletableFuture<Void>();
        WebFilter slow =
                (exchange, chain) -> exchange.getRequest().getPath().value().endsWith("/adapters")
                        ? Mono.fromFuture(over, true).then(chain.filter(exchange))
                        : chain.filter(exchange);
        try (RunningGateway gateway = demoWith(slow, "--server.http2.enabled=true", "--gattway.memory.calls=1MB")) {
            URI root = URI.create("http://127.0.0.1:" + gateway.client().port() + "/api/v1/");
            HttpClient http = HttpClient.newHttpClient();
            http.send(HttpRequest.newBuilder(root).build(), HttpResponse.BodyHandlers.discarding());
            HttpRequest waiting = HttpRequest.newBuilder(root.resolve("adapters"))
                    .timeout(Client.PATIENCE)
                    .build();

            CompletableFuture<?>[] crowd = Stream.generate(
                            () -> http.sendAsync(waiting, HttpResponse.BodyHandlers.discarding())
                                    .thenApply(HttpResponse::statusCode))
                    .limit(90)
                    .toArray(CompletableFuture[]::new);

            assertThat(CompletableFuture.anyOf(crowd).join()).isEqualTo(429);
            over.complete(null);
            CompletableFuture.allOf(crowd).join();
        }
    }

    @Test
    void aFilterThatIsUnavailableKeepsItsReason() {
        WebFilter closed = (exchange, chain) ->
                Mono.error(new ResponseStatusException(HttpStatus.SERVICE_UNAVAILABLE, "Maintenance"));
        try (RunningGateway gateway = demoWith(closed)) {
            assertThat(gateway.client().get("/devices").expect(503).field("detail"))
                    .contains("Maintenance");
        }
    }

    @Test
    void anObservationHandlerSeesEachRequestWhichIsStillTimedOnce() {
        List<String> seen = new CopyOnWriteArrayList<>();
        var handler = new ObservationHandler<ServerRequestObservationContext>() {
            @Override
            public boolean supportsContext(Observation.Context context) {
                return context instanceof ServerRequestObservationContext;
            }

            @Override
            public void onStop(ServerRequestObservationContext context) {
                seen.add(context.getLowCardinalityKeyValue("uri").getValue() + " "
                        + context.getLowCardinalityKeyValue("status").getValue());
            }
        };
        try (RunningGateway gateway = demoWith(handler)) {
            gateway.client().read(BRIGHTNESS);
            gateway.client().get("/devices/nonesuch");

            Awaitility.await()
                    .untilAsserted(() -> assertThat(seen)
                            .containsExactly(
                                    "/api/v1/devices/{device}/characteristics/{characteristic}/value 200",
                                    "/api/v1/devices/{device} 404"));
            Awaitility.await()
                    .untilAsserted(
                            () -> assertThat(gateway.client().metric(READS)).isOne());
        }
    }

    @Test
    void withNoHandlerARequestIsTimedAlikeButNotObserved() {
        try (var gateway = new RunningGateway("--spring.profiles.active=demo")) {
            List<String> observed = new CopyOnWriteArrayList<>();
            gateway.bean(ObservationRegistry.class).observationConfig().observationFilter(context -> {
                observed.add(((ServerRequestObservationContext) context)
                        .getCarrier()
                        .getPath()
                        .value());
                return context;
            });

            gateway.client().read(BRIGHTNESS);

            Awaitility.await()
                    .untilAsserted(
                            () -> assertThat(gateway.client().metric(READS)).isOne());
            Awaitility.await().untilAsserted(() -> assertThat(observed).containsOnly("/actuator/prometheus"));
        }
    }

    private static RunningGateway demoWith(Object bean, String... settings) {
        return new RunningGateway(
                context -> context.getBeanFactory().registerSingleton("users", bean),
                Stream.concat(Stream.of("--spring.profiles.active=demo"), Stream.of(settings))
                        .toArray(String[]::new));
    }
}
