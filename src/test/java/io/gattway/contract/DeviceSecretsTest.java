package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class DeviceSecretsTest {
    private static final String LAMP = "/api/v1/devices/C0:FF:EE:00:00:03";
    private static final String KEY = "e31d39c1d7cc1ab1aee224cd096db932";
    private static final String PASSWORD = "c0de4711";
    private static final String ADMIN = "admin-".repeat(8);
    private static final String WRITER = "write-".repeat(8);

    @Test
    void theKeyIsShownToNobodyAndStepsOnlyToAnAdmin(CapturedOutput log) {
        try (var gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--logging.level.io.gattway=debug",
                "--logging.level.io.gattway.audit=info",
                "--gattway.tokens[0].scope=admin",
                "--gattway.tokens[0].secret=" + ADMIN,
                "--gattway.tokens[1].scope=write",
                "--gattway.tokens[1].secret=" + WRITER)) {
            Client admin = gateway.client().withToken(ADMIN);
            Client writer = gateway.client().withToken(WRITER);
            String steps = "[{'op':'write','path':'%s/characteristics/fff3','hex':'%s'}]".formatted(LAMP, PASSWORD);
            Client.Answer stored = admin.send(
                            "PATCH",
                            LAMP,
                            "{'key':'%s','setup':%s,'watch':[{'every':'1h','steps':%2$s}]}".formatted(KEY, steps))
                    .expect(200);

            assertThat(stored.field("hasKey")).isEqualTo("true");
            assertThat(stored.json().at("/setup/0/path").asString()).isEqualTo("characteristics/fff3");
            assertThat(List.of(stored, admin.get(LAMP), admin.get("/devices")))
                    .allSatisfy(answer ->
                            assertThat(answer.text()).contains(PASSWORD).doesNotContain(KEY));
            assertThat(List.of(writer.get(LAMP), writer.get("/devices")))
                    .allSatisfy(answer -> assertThat(answer.text())
                            .contains("\"op\":\"write\"")
                            .doesNotContain(PASSWORD, KEY));
            assertThat(admin.get(LAMP + "/snapshot").expect(200).text()).doesNotContain(KEY);
            assertThat(admin.send(
                                    "PATCH",
                                    LAMP,
                                    "{'watch':%s}".formatted(stored.json().get("watch")))
                            .expect(200)
                            .json()
                            .get("watch"))
                    .isEqualTo(stored.json().get("watch"));

            for (String bad : List.of("{'key':'%s0'}", "{'key':%s}", "{'key':['%s']}")) {
                assertThat(admin.send("PATCH", LAMP, bad.formatted(KEY))
                                .expect(400)
                                .text())
                        .doesNotContain(KEY);
            }
            admin.send("PATCH", LAMP + "?key=" + KEY, "{}").expect(400);
            try (Inbox socket = admin.webSocket("/ws")) {
                assertThat(socket.call("resetCounter", "{'path':'%s'}".formatted(LAMP))
                                .has("error"))
                        .isFalse();
            }
            assertThat(admin.get(LAMP).field("hasKey")).isEqualTo("true");
            assertThat(admin.send("PATCH", LAMP, "{'key':null}").field("hasKey"))
                    .isEqualTo("false");
            Awaitility.await()
                    .untilAsserted(
                            () -> assertThat(log).containsPattern("action=settings .*resetCounter.* result=success"));
        }
        assertThat(log).doesNotContain(KEY, PASSWORD);
    }
}
