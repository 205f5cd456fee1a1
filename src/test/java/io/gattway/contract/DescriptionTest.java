package io.gattway.contract;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.EventType;
import io.gattway.gatt.Text;
import io.gattway.testing.FirmwareFiles;
import io.gattway.web.Api;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springdoc.core.customizers.OpenApiCustomizer;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The API's description as springdoc serves it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DescriptionTest implements UsesGateway {

    private final List<String> buildingThreads = new CopyOnWriteArrayList<>();
    private RunningGateway gateway;

    @BeforeAll
    void start() {
        OpenApiCustomizer witness =
                built -> buildingThreads.add(Thread.currentThread().getName());
        gateway = new RunningGateway(
                context -> context.getBeanFactory().registerSingleton("witness", witness),
                "--spring.profiles.active=demo",
                "--gattway.allowed-hosts=ble_gateway",
                "--server.request.header.forwarded.strategy=framework");
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Override
    public Client client() {
        return gateway.client();
    }

    @Test
    void theCommittedFileIsNotStale() throws IOException {
        String served = client().get("/v3/api-docs.yaml").expect(200).text();
        Path fresh =
                Files.writeString(Path.of("target/openapi.yaml"), served.replace(ownUrl(), "http://localhost:8080"));

        assertThat(Path.of("openapi/openapi.yaml"))
                .as("Renew it with: cp target/openapi.yaml openapi/")
                .hasSameTextualContentAs(fresh);
    }

    @Test
    void theJsonSaysTheSameAndNamesTheGatewayAsItWasCalled() {
        var served =
                (ObjectNode) client().get("/v3/api-docs?fresh=1").expect(200).json();

        assertThat(served.remove("servers").at("/0/url").asString()).isEqualTo(ownUrl());
        assertThat(served).isEqualTo(((ObjectNode) Description.OPEN_API.deepCopy()).without("servers"));
    }

    @Test
    void clientsMayNameTheHostAndTheFormatAsTheyLike() throws IOException {
        client().get("/v3/api-docs.yaml", "Accept", "application/yaml").expect(200);
        client().get("/v3/api-docs", "Accept", "application/vnd.oai.openapi+json")
                .expect(200);
        client().get("/swagger-ui/index.css", "Range", "bytes=0-9,20-29").expect(200);

        assertThat(client().get("/swagger-ui/").header("Location")).isEqualTo("/swagger-ui/index.html");
        assertThat(client().raw("GET /v3/api-docs", "Host: ble_gateway:81", "Connection: close"))
                .contains("\"url\":\"http://ble_gateway:81\"");
        assertThat(client().raw(
                                "GET /v3/api-docs",
                                "Host: ble_gateway",
                                "X-Forwarded-Proto: https",
                                "Connection: close"))
                .contains("\"url\":\"https://ble_gateway\"");
    }

    @Test
    void aCrowdThatWaitsForTheDescriptionIsBounded() {
        var built = new CompletableFuture<Void>();
        OpenApiCustomizer slow = description -> built.join();
        try (var crowded = new RunningGateway(
                context -> context.getBeanFactory().registerSingleton("slow", slow), "--spring.profiles.active=demo")) {
            List<CompletableFuture<Client.Answer>> crowd = Stream.generate(
                            () -> crowded.client().sendAsync("GET", "/v3/api-docs", ""))
                    .limit(33)
                    .toList();

            CompletableFuture.anyOf(crowd.toArray(CompletableFuture[]::new)).join();
            built.complete(null);

            assertThat(crowd)
                    .extracting(answer -> answer.join().status())
                    .containsOnly(200, 429)
                    .containsOnlyOnce(429);
        }
    }

    @Test
    void itIsBuiltOnceAndNotOnTheIoThread() {
        Stream.of("de", "fr-CH", "no such language")
                .forEach(language -> client().get("/v3/api-docs", "Accept-Language", language)
                        .expect(200));

        assertThat(buildingThreads).singleElement().asString().startsWith("gattway-springdoc");
    }

    @Test
    void theAsyncApiFileIsServedWithTheSchemasThatItRefersTo() {
        String asyncApi = client().get("/asyncapi.yaml").expect(200).text();
        JsonNode schemas = Description.JSON.valueToTree(
                new Yaml().load(client().get("/openapi.yaml").expect(200).text()));

        assertThat(Path.of("openapi/asyncapi.yaml")).content(UTF_8).isEqualTo(asyncApi);
        assertThat(Pattern.compile("\\./openapi\\.yaml#([/\\w]+)")
                        .matcher(asyncApi)
                        .results()
                        .map(found -> found.group(1)))
                .isNotEmpty()
                .allMatch(pointer -> schemas.at(pointer).isObject());
    }

    @Test
    void everyOperationIsDescribedUnderAnIdOfItsOwn() {
        List<JsonNode> operations = Description.OPEN_API
                .get("paths")
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .toList();

        assertThat(operations).hasSameSizeAs(gateway.bean(Api.class).routes()).allSatisfy(operation -> {
            assertThat(operation.path("summary").asString()).isNotBlank();
            assertThat(operation.path("description").asString()).isNotBlank();
            assertThat(operation.get("responses").propertyNames())
                    .contains("401", "403", "429", "503")
                    .anyMatch(status -> status.matches("[12].."));
        });
        assertThat(operations)
                .extracting(operation -> operation.get("operationId").asString())
                .doesNotHaveDuplicates();
    }

    @Test
    void eachEventsSchemaHasItsType() {
        assertThat(Description.OPEN_API.at("/components/schemas").findValuesAsString("const"))
                .containsExactlyInAnyOrderElementsOf(
                        Arrays.stream(EventType.values()).map(Text::of).toList());
    }

    @Test
    void everyExampleFitsItsSchema() {
        assertThat(Description.OPEN_API.findParents("examples"))
                .isNotEmpty()
                .allSatisfy(schema -> schema.get("examples").forEach(example -> Description.check(schema, example)));
    }

    /** As Swagger UI fills them in. What deletes comes last, and what sets first. */
    @Test
    void everyExampleWorksOnTheDemo() {
        List<String> tried = new ArrayList<>();
        List<CompletableFuture<Client.Answer>> streams = new ArrayList<>();
        for (String method : List.of("put", "patch", "post", "get", "delete")) {
            Description.OPEN_API.get("paths").forEachEntry((path, item) -> {
                JsonNode operation = item.path(method);
                String target = operation.isObject() ? withExamples(path, operation) : path;
                if (target.contains("duration=")) {
                    streams.add(client().sendAsync("GET", target, ""));
                } else if (operation.isObject() && !target.contains("{") && !isOnlyASocket(operation)) {
                    bodiesOf(operation)
                            .forEach(body ->
                                    assertSucceeds(client().send(method.toUpperCase(Locale.ROOT), target, body)));
                } else {
                    return;
                }
                tried.add(operation.get("operationId").asString());
            });
            streams.forEach(stream -> assertSucceeds(stream.join()));
        }

        assertThat(Description.OPEN_API.findValuesAsString("operationId").stream()
                        .filter(id -> !tried.contains(id)))
                .as("Two need a WebSocket client, and one an open prompt's id")
                .containsExactlyInAnyOrder("jsonRpc", "acceptChannel", "answerPairingRequest");
    }

    private static boolean isOnlyASocket(JsonNode operation) {
        return operation.get("responses").has("101")
                && !operation.get("responses").has("200");
    }

    private static void assertSucceeds(Client.Answer answer) {
        assertThat(answer.status())
                .as("%s: %s", answer.http().request(), answer.text())
                .isBetween(200, 204);
    }

    private static String withExamples(String path, JsonNode operation) {
        String target = path;
        for (JsonNode parameter : operation
                .path("parameters")
                .valueStream()
                .map(Description::resolve)
                .filter(given -> given.has("example"))
                .toList()) {
            String name = parameter.get("name").asString();
            String example = parameter.get("example").asString();
            target = parameter.get("in").asString().equals("path")
                    ? target.replace("{" + name + "}", URLEncoder.encode(example, UTF_8))
                    : target + (target.contains("?") ? "&" : "?") + name + "=" + example;
        }
        return target;
    }

    private static List<byte[]> bodiesOf(JsonNode operation) {
        if (operation.get("operationId").asString().equals("updateFirmware")) {
            return List.of(FirmwareFiles.mcuboot("1.1.0", 1000, 1).bytes().toArray());
        }
        return operation.has("requestBody")
                ? Description.resolve(operation.at("/requestBody/content/application~1json/schema"))
                        .required("examples")
                        .valueStream()
                        .map(Description.JSON::writeValueAsBytes)
                        .toList()
                : List.of(new byte[0]);
    }

    private String ownUrl() {
        return "http://127.0.0.1:" + client().port();
    }
}
