package io.gattway.contract;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.access.Caller;
import io.gattway.access.Scope;
import io.gattway.access.Tickets;
import io.gattway.testing.FirmwareFiles;
import io.gattway.testing.VirtualTime;
import io.gattway.web.Api;
import io.gattway.web.Route;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class AccessTest {

    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";
    private static final String HUB = "/api/v1/devices/C0:FF:EE:00:00:05";
    private static final String BRIGHTNESS = LAMP + "/characteristics/fff2";
    private static final String DOOR = HUB + "/characteristics/2a56:0";
    private static final Map<String, List<String>> INCLUDES = Map.of(
            "metrics",
            List.of(),
            "read",
            List.of("read"),
            "write",
            List.of("read", "write"),
            "admin",
            List.of("read", "write", "admin"));

    private RunningGateway gateway;

    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        List<String> settings = new ArrayList<>(List.of(
                "--spring.profiles.active=demo",
                "--logging.level.io.gattway.audit=info",
                "--gattway.devices[0].address=C0:FF:EE:00:00:03",
                "--gattway.devices[0].alias=lamp",
                "--gattway.tokens[4].devices=lamp"));
        List<String> names = List.of("metrics", "read", "write", "admin", "lamp-admin");
        for (int i = 0; i < names.size(); i++) {
            Path file = Files.writeString(folder.resolve(names.get(i)), secretOf(names.get(i)) + "\r\n");
            String token = "--gattway.tokens[" + i + "].";
            settings.addAll(List.of(
                    token + "name=" + names.get(i),
                    token + "secret-file=" + file,
                    token + "scope=" + names.get(i).replace("lamp-", "")));
        }
        gateway = new RunningGateway(settings.toArray(String[]::new));
    }

    @AfterAll
    void stop() {
        gateway.close();
    }

    @Test
    void everyRouteNeedsATokenWithTheScopeThatItsDescriptionGives() {
        for (Route route : gateway.bean(Api.class).routes()) {
            String method = route.method().name();
            String needed = Description.OPEN_API
                    .get("paths")
                    .get(Route.PREFIX + route.pattern())
                    .get(method.toLowerCase(Locale.ROOT))
                    .requiredAt("/security/0/token/0")
                    .asString();
            // The unknown parameter makes a request that is let in harmless.
            String path = Route.PREFIX + route.pattern().replaceAll("\\{\\w+}", "lamp") + "?harmless";

            assertThat(gateway.client().status(method, path))
                    .as("%s %s with no token", method, path)
                    .isEqualTo(401);
            INCLUDES.forEach((scope, included) -> assertThat(as(scope).status(method, path))
                    .as("%s %s with %s", method, path, scope)
                    .isEqualTo(included.contains(needed) ? 400 : 403));
            if (route.pattern().startsWith("/peripherals")) {
                assertThat(as("lamp-admin").status(method, path)).isEqualTo(403);
            }
            if (route.pattern().contains("{device}")) {
                assertThat(as("lamp-admin").status(method, path)).isEqualTo(400);
                assertThat(as("lamp-admin").status(method, path.replaceFirst("lamp", "C0:FF:EE:00:00:05")))
                        .as("%s %s on another device", method, path)
                        .isEqualTo(403);
            }
        }
    }

    @Test
    void outsideTheApiOnlyHealthAndTheDescriptionAreOpen() {
        assertThat(gateway.client().get("/actuator/health").expect(200).json().has("components"))
                .isFalse();
        gateway.client().get("/v3/api-docs").expect(200);
        gateway.client().get("/swagger-ui/index.html").expect(200);
        gateway.client().get("/actuator").expectProblem(401, "unauthenticated");
        gateway.client().get("/actuator/prometheus").expectProblem(401, "unauthenticated");
        INCLUDES.keySet()
                .forEach(scope -> as(scope)
                        .get("/actuator/prometheus")
                        .expect(Set.of("metrics", "admin").contains(scope) ? 200 : 403));
    }

    @Test
    void aWrongTokenIsUnauthenticated() {
        for (String wrong : List.of(
                "x",
                secretOf("admin") + "x",
                secretOf("admin").substring(1),
                secretOf("admin").toUpperCase(Locale.ROOT))) {
            assertThat(gateway.client()
                            .withToken(wrong)
                            .get("/devices")
                            .expectProblem(401, "unauthenticated")
                            .http()
                            .headers()
                            .firstValue("WWW-Authenticate"))
                    .contains("Bearer");
        }
    }

    @Test
    void theSameRulesHoldForEachRpcCallAndBatchStep() {
        String read = "{'op':'read','path':'characteristics/fff2'}";
        String before = as("read").read(BRIGHTNESS);
        try (Inbox socket = as("read").webSocket("/ws")) {
            socket.call("batch", "{'path':'%s','steps':[%s]}".formatted(LAMP, read));
            for (String op : List.of("write", "exchange")) {
                String steps = "'steps':[%s,{'op':'%s','path':'characteristics/fff2','hex':'ee'}]".formatted(read, op);
                as("read").send("POST", LAMP + "/batch", "{" + steps + "}").expectProblem(403, "forbidden");
                assertForbidden(socket, "batch", "{'path':'%s',%s}".formatted(LAMP, steps));
                assertForbidden(socket, op, "{'path':'%s','hex':'ee'}".formatted(BRIGHTNESS));
            }
            Map.of("set", "'field':'brightness','value':1", "command", "'name':'dim','arguments':1")
                    .forEach((op, fields) -> {
                        as("read")
                                .send("POST", LAMP + "/" + op, "{" + fields + "}")
                                .expectProblem(403, "forbidden");
                        assertForbidden(socket, op, "{'path':'%s',%s}".formatted(LAMP, fields));
                        assertForbidden(
                                socket, "batch", "{'path':'%s','steps':[{'op':'%s',%s}]}".formatted(LAMP, op, fields));
                    });
            List.of("connect", "disconnect")
                    .forEach(method -> assertForbidden(socket, method, "{'path':'%s'}".formatted(LAMP)));
        }
        assertThat(as("read").read(BRIGHTNESS)).isEqualTo(before);
    }

    @Test
    void aTokenForOneDeviceReachesAndSeesNoOther() {
        Client limited = as("lamp-admin");
        try (Inbox socket = limited.webSocket("/ws");
                Inbox events = limited.sse("/events?type=written");
                Inbox heard = limited.sse("/advertisements")) {
            List.of("read", "subscribe")
                    .forEach(method -> assertForbidden(socket, method, "{'path':'%s'}".formatted(DOOR)));
            assertForbidden(socket, "write", "{'path':'%s','hex':'00'}".formatted(DOOR));
            assertForbidden(socket, "batch", "{'path':'%s','steps':[]}".formatted(HUB));
            assertForbidden(socket, "subscribe", "{'path':'/api/v1/events','device':'C0:FF:EE:00:00:05'}");

            as("write").write(DOOR, "00");
            limited.write(BRIGHTNESS, "80");
            assertThat(events.next().get("path").asString()).startsWith(LAMP);

            as("write").send("DELETE", LAMP + "/connection", "").expect(200);
            assertThat(Stream.generate(heard::next).limit(3))
                    .allMatch(event -> LAMP.endsWith(event.get("device").asString()));
        }
        assertThat(limited.get("/devices").json().findValuesAsString("alias")).containsExactly("lamp");
        limited.get("/devices/no-such-alias").expectProblem(403, "forbidden");
        limited.send("PATCH", "/adapters/sim0", "{'powered':false}").expectProblem(403, "forbidden");
    }

    @Test
    void hostedPeripheralsAreHiddenFromLimitedTokensAndTakenOverOnlyByWriters() {
        String hosted = "{'path':'/api/v1/peripherals/p/characteristics/fff1'%s}";
        try (Inbox limited = as("lamp-admin").webSocket("/ws");
                Inbox reader = as("read").webSocket("/ws");
                Inbox events = as("lamp-admin").sse("/events?type=peripheral,written")) {
            as("admin")
                    .send(
                            "PUT",
                            "/peripherals/p",
                            "{'services':[{'uuid':'fff0','characteristics':[{'uuid':'fff1','properties':['read']}]}]}")
                    .expect(200);

            List.of("read", "subscribe").forEach(method -> assertForbidden(limited, method, hosted.formatted("")));
            reader.call("subscribe", hosted.formatted(""));
            assertForbidden(reader, "subscribe", hosted.formatted(",'takeOver':true"));
            assertForbidden(reader, "write", hosted.formatted(",'hex':'00'"));
            as("admin").send("DELETE", "/peripherals/p", "").expect(204);
            as("write").write(BRIGHTNESS, "80");
            events.next("written");
        }
    }

    @Test
    void promptsAreForAdminsOfThatDevice() {
        try (Inbox admin = as("admin").sse("/events?type=pairing");
                Inbox writer = as("write").sse("/events?type=pairing,written")) {
            CompletableFuture<Client.Answer> pairing = as("admin").sendAsync("PUT", LAMP + "/pairing", "");
            as("lamp-admin")
                    .send(
                            "PUT",
                            "/pairing-requests/" + admin.next().get("request").asString(),
                            "{'accept':false}")
                    .expect(204);
            pairing.join().expect(409);

            as("write").write(BRIGHTNESS, "80");
            writer.next("written");
        }
    }

    @Test
    void aTicketOpensOneStreamWithItsTokensRightsAndNothingElse() {
        String ticket = ticketOf("read");
        try (Inbox socket = gateway.client().webSocket("/ws?ticket=" + ticket)) {
            socket.call("read", "{'path':'%s'}".formatted(BRIGHTNESS));
            assertForbidden(socket, "write", "{'path':'%s','hex':'00'}".formatted(BRIGHTNESS));
        }
        assertThat(gateway.client().status("GET", "/events?ticket=" + ticket)).isEqualTo(401);
        assertThat(gateway.client().status("GET", "/events?ticket=" + ticketOf("read")))
                .isEqualTo(200);
        assertThat(gateway.client().status("POST", "/tickets?ticket=" + ticketOf("admin")))
                .isEqualTo(400);
        assertThat(gateway.client().status("GET", "/actuator/prometheus?ticket=" + ticketOf("admin")))
                .isEqualTo(401);
        assertThat(gateway.client().status("GET", "/events?ticket=" + secretOf("admin")))
                .isEqualTo(401);
    }

    @Test
    void aTicketExpires() {
        var time = new VirtualTime(1);
        var tickets = new Tickets(time.loop);
        var caller = new Caller("page", Set.of(Scope.READ), null, null);
        List<String> issued =
                List.of(tickets.issue(caller).ticket(), tickets.issue(caller).ticket());

        time.pass(ofSeconds(29));
        assertThat(tickets.redeem(issued.get(0))).contains(caller);
        time.pass(ofSeconds(1));
        assertThat(tickets.redeem(issued.get(1))).isEmpty();
    }

    @Test
    void writesPairingAndSettingsAreAuditedWithNoPayloadOrSecret(CapturedOutput log) {
        as("write").write(DOOR, "c0dedbad");
        as("read").send("PUT", DOOR + "/value", "{'hex':'c0dedbad'}").expect(403);
        as("write")
                .send(
                        "POST",
                        HUB + "/batch",
                        "{'steps':[{'op':'write','path':'characteristics/2a56:1','hex':'c0dedbad'}]}")
                .expect(200);
        as("admin").send("PUT", LAMP + "/pairing", "{'passkey':'987654'}").expect(409);
        as("admin").send("PATCH", HUB, "{'alias':'hub'}").expect(200);
        try (Inbox socket = as("write").webSocket("/ws")) {
            socket.replyTo(socket.request(
                    "write", "{'path':'/api/v1/devices/a\\nFORGED/characteristics/2a56:0','hex':'c0dedbad'}"));
        }

        // Lines are written in order, and this is the last.
        Awaitility.await().until(() -> log.getOut().contains("a?FORGED"));
        assertThat(log.getOut())
                .contains("action=write token='write' from='127.0.0.1' call=\"PUT " + DOOR + "/value\" result=success")
                .contains("token='read' from='127.0.0.1' call=\"PUT " + DOOR + "/value\" result=forbidden")
                .contains(
                        "writing [characteristics/2a56:1]\" result=success",
                        "/pairing\" result=pairing-failed",
                        "action=settings",
                        "a?FORGED")
                .doesNotContain("c0dedbad", "987654", secretOf(""));
    }

    @Test
    void aFirmwareUpdateIsAnAdminsAndIsAudited(CapturedOutput log) {
        String path = "/api/v1/devices/C0:FF:EE:00:00:09/firmware";
        byte[] image = FirmwareFiles.mcuboot("1.1.0", 200_000, 1).bytes().toArray();

        as("write").send("PUT", path, image).expectProblem(403, "forbidden");
        as("admin").send("PUT", path, image).expect(202);
        as("read").get(path + "/update").expectProblem(403, "forbidden");
        as("admin").send("DELETE", path, new byte[0]).expect(204);

        assertThat(as("admin").get(path + "/update").json().at("/problem/code").asString())
                .isEqualTo("cancelled");
        Awaitility.await().until(() -> log.getOut().contains("DELETE " + path));
        assertThat(log.getOut())
                .contains(
                        "action=firmware token='write' from='127.0.0.1' call=\"PUT " + path + "\" result=forbidden",
                        "action=firmware token='admin' from='127.0.0.1' call=\"PUT " + path + "\" result=success");
    }

    private static void assertForbidden(Inbox socket, String method, String params) {
        assertThat(socket.replyTo(socket.request(method, params))
                        .at("/error/data/code")
                        .asString(""))
                .as("%s %s", method, params)
                .isEqualTo("forbidden");
    }

    private String ticketOf(String name) {
        return as(name).send("POST", "/tickets", "").expect(200).field("ticket");
    }

    private Client as(String name) {
        return gateway.client().withToken(secretOf(name));
    }

    private static String secretOf(String name) {
        return "a-secret-for-tests-" + name;
    }
}
