package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.access.Action;
import io.gattway.calls.Call;
import io.gattway.calls.Content;
import io.gattway.calls.Resource;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

class NewCallTest {

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";

    private static final Call COUNT = Call.named("count", Action.WRITE)
            .at(Call.Verb.POST, Resource.DEVICE, "/count")
            .options("from")
            .json("many")
            .runs(call -> Mono.just(new Content.Pages(Flux.range(
                            call.arguments().number("from", 0, 9).orElse(0),
                            call.arguments().number("many", 0, 9).orElseThrow())
                    .map(number -> call.device() + " " + number)
                    .buffer(2))));

    @Test
    void oneDefinitionGivesARouteAndAMethodWithTheSameParametersRuleAndResult() {
        try (var gateway = new RunningGateway(
                        context -> context.getBeanFactory().registerSingleton("count", COUNT),
                        "--spring.profiles.active=demo",
                        "--gattway.tokens[0].scope=write",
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

            rest.send("POST", LAMP + "/count", "{'mny':3}").expectProblem(400, "invalid-request");
            assertThat(ask(writer, params.formatted(",'mny':3"))
                            .at("/error/data/code")
                            .asString())
                    .isEqualTo("invalid-request");
            gateway.client()
                    .withToken("reader")
                    .send("POST", LAMP + "/count", "{'many':3}")
                    .expectProblem(403, "forbidden");
            assertThat(ask(reader, params.formatted("")).at("/error/data/code").asString())
                    .isEqualTo("forbidden");
        }
    }

    private static JsonNode ask(Inbox socket, String params) {
        socket.request("count", params);
        return socket.message();
    }
}
