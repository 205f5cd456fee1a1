package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.access.Action;
import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.calls.Parameter;
import io.gattway.calls.Resource;
import io.gattway.events.Event;
import io.gattway.events.Payload;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

class NewCallTest {

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";

    record Count(int many) {}

    private static final Call COUNT = Call.named("count", Action.WRITE)
            .at(Call.Verb.POST, Resource.DEVICE, "/count")
            .options(Parameter.of("from", Integer.class, "The first number."))
            .json(Count.class)
            .describe(Tag.DEVICES, "Count", "From the start.")
            .gives(Form.JSON_ARRAY, String.class, "The numbers.")
            .runs(call -> Mono.just(new Content.Pages(Flux.range(
                            call.arguments().number("from", 0, 9).orElse(0),
                            call.arguments().number("many", 0, 9).orElseThrow())
                    .map(number -> call.name() + " " + number)
                    .buffer(2))));

    @Test
    void oneDefinitionGivesARouteAndAMethodWithTheSameParametersRuleAndResult() {
        try (var gateway = new RunningGateway(
                        adding(COUNT),
                        "--spring.profiles.active=demo",
                        "--gattway.tokens[0].scope=write",
                        "--gattway.tokens[0].devices=C0:FF:EE:00:00:03",
                        "--gattway.tokens[0].secret=writer",
                        "--gattway.tokens[1].scope=read",
                        "--gattway.tokens[1].secret=reader");
                Inbox writer = gateway.client().withToken("writer").webSocket("/ws");
                Inbox reader = gateway.client().withToken("reader").webSocket("/ws")) {
            Client rest = gateway.client().withToken("writer");
            String params = "{'path':'" + LAMP + "','from':1,'many':3%s}";
            JsonNode result = rest.send("POST", LAMP + "/count?from=1", "{'many':3}")
                    .expect(200)
                    .json();
            assertThat(result.valueStream().map(JsonNode::asString)).hasSize(3).startsWith("C0:FF:EE:00:00:03 1");
            assertThat(ask(writer, params.formatted("")).get("result")).isEqualTo(result);

            JsonNode described = rest.get("/v3/api-docs")
                    .json()
                    .get("paths")
                    .get("/api/v1/devices/{device}/count")
                    .get("post");
            assertThat(described.at("/requestBody/content/application~1json/schema/required"))
                    .hasToString("[\"many\"]");
            assertThat(described.at("/security/0/token/0").asString()).isEqualTo("write");

            rest.send("POST", LAMP + "/count", "{'mny':3}").expectProblem(400, "invalid-request");
            assertThat(ask(writer, params.formatted(",'mny':3"))
                            .at("/error/data/code")
                            .asString())
                    .isEqualTo("invalid-request");
            rest.send("POST", LAMP.replace(":03", ":05") + "/count", "{'many':3}")
                    .expectProblem(403, "forbidden");
            assertThat(ask(writer, params.formatted("").replace(":03", ":05"))
                            .at("/error/data/code")
                            .asString())
                    .isEqualTo("forbidden");
            gateway.client()
                    .withToken("reader")
                    .send("POST", LAMP + "/count", "{'many':3}")
                    .expectProblem(403, "forbidden");
            assertThat(ask(reader, params.formatted("")).at("/error/data/code").asString())
                    .isEqualTo("forbidden");
        }
    }

    @Test
    void aSecondStreamOfADeviceIsNamedByItsSuffix() {
        var problem = new Payload.Problem(
                DeviceAddress.parse("C0:FF:EE:00:00:03"), LAMP, ErrorCode.TIMEOUT, "It is new.", false);
        Call news = Call.stream(Resource.DEVICE, "/news")
                .runs(call -> Mono.just(new Content.Events(Flux.just(Event.notice(null, problem)))));
        try (var gateway = new RunningGateway(adding(news), "--spring.profiles.active=demo");
                Inbox stream = gateway.client().sse(LAMP + "/news");
                Inbox socket = gateway.client().webSocket("/ws")) {
            stream.next("problem");
            socket.call("subscribe", "{'path':'" + LAMP + "/news'}");
            socket.next("problem");
            socket.call("subscribe", "{'path':'" + LAMP + "'}");
            socket.next("connection");
        }
    }

    @Test
    void aCallThatAnotherWouldHideStopsTheStart() {
        Map<Call.Builder, String> causes = Map.of(
                Call.named("hold", Action.READ).at(Call.Verb.PUT, Resource.DEVICE, "/connection"),
                        "Two calls have the route",
                Call.named("read", Action.READ).at(Call.Verb.GET, Resource.GATEWAY, "/news"),
                        "No path tells the calls named read apart");
        causes.forEach((call, cause) -> assertThatThrownBy(() -> new RunningGateway(
                                adding(call.runs(made -> Mono.empty())), "--spring.profiles.active=demo")
                        .close())
                .hasStackTraceContaining(cause));
    }

    private static ApplicationContextInitializer<ConfigurableApplicationContext> adding(Call call) {
        return context -> context.getBeanFactory().registerSingleton("added", call);
    }

    private static JsonNode ask(Inbox socket, String params) {
        socket.request("count", params);
        return socket.message();
    }
}
