package io.gattway.device;

import static io.gattway.testing.Fixtures.steps;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.MemorySettings;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.springframework.util.unit.DataSize;

class ScheduledStepsTest {
    private static final String TWIN =
            "  - uuid: aaa0\n    characteristics:\n      - {uuid: aaa1, properties: [read, write, notify], hex: %s}\n";
    private static final Routine TO_A_TWIN =
            steps("{'op':'write','path':'services/aaa0:0/characteristics/aaa1','hex':'01'}");

    private final Rig rig = new Rig();

    @Test
    void aBatchRunsOnTimeAndItsReadsAndRepliesArePolledAndReachTheReadings() {
        rig.restart("readings.devices=" + Rig.GADGET);
        Listener events = rig.watch(EventType.POLLED, EventType.PROBLEM);
        schedule(steps(
                "{'op':'write','path':'fff1','hex':'2a'}",
                "{'op':'delay','duration':'40s'}",
                "{'op':'read','path':'fff1','format':'uint8'}",
                "{'op':'exchange','path':'fff2','hex':'0100','replyFrom':'fff3'}"));
        rig.pass(ofSeconds(170));

        assertThat(events.story()).hasSize(6).containsOnly("polled");
        assertThat(events.payloads(Payload.Polled.class))
                .extracting(value -> value.hex().toString())
                .startsWith("2a", "0100", "2a");
        assertThat(rig.gateway.readings()).singleElement().matches(reading -> reading.value() == 42);

        events.dispose();
        rig.configure(config -> DeviceConfig.NONE);
        rig.assertAtRest();
    }

    @Test
    void aClientsCallGoesFirst() {
        rig.connected().start(rig.read("fff5"));
        schedule(steps("{'op':'write','path':'fff1','hex':'01'}"));
        rig.await(rig.write("fff1", "02"));
        rig.pass(ofSeconds(1));

        assertThat(rig.writes()).containsExactly("fff1 02", "fff1 01");
    }

    @Test
    void aFailureNamesItsStepAndKeepsWhatWasReadBeforeIt() {
        Listener events = rig.watch(EventType.POLLED, EventType.PROBLEM);
        rig.gadget.onRequest(request -> {
            if (rig.requests.size() == 1) {
                rig.gadget.failNextRequest(0x80);
            }
        });
        schedule(steps("{'op':'read','path':'fff1'}", "{'op':'write','path':'fff4','hex':'01'}"));
        rig.pass(ofSeconds(70));

        assertThat(events.story()).containsExactly("polled", "problem", "polled");
        assertThat(events.payloads(Payload.Problem.class).get(0))
                .matches(problem -> problem.code() == ErrorCode.ATT_ERROR
                        && problem.path().endsWith("/characteristics/fff4")
                        && problem.detail().startsWith("steps[1]"));
    }

    @Test
    void aPlugInCanRefuseAScheduledWriteAndASetup() {
        rig.extensions = new Extensions(List.of(), List.of(), List.of(attempt -> {
            throw ErrorCode.FORBIDDEN.because("Not at night.");
        }));
        rig.restart();
        Listener events = rig.watch(EventType.PROBLEM);
        Routine forced = steps("{'op':'write','path':'fff1','hex':'01','force':true}");
        schedule(forced);
        rig.pass(ofSeconds(2));
        rig.configure(config -> config.withSetup(forced));

        assertThat(rig.requests).isEmpty();
        assertThat(events.payloads(Payload.Problem.class))
                .allMatch(problem -> problem.detail().contains("Not at night."))
                .extracting(Payload.Problem::code)
                .containsExactly(ErrorCode.FORBIDDEN, ErrorCode.SETUP_FAILED);
    }

    @Test
    void aWriteNeverGoesToTheOtherTwinEvenAfterARestartUntilItIsSetAgain() {
        schedule(TO_A_TWIN);
        rig.pass(ofSeconds(50));
        flash(file -> file.replace(TWIN.formatted("a0"), TWIN.formatted("ff") + TWIN.formatted("a0")));
        rig.pass(ofMinutes(10));
        rig.restart();
        Listener events = rig.watch(EventType.PROBLEM);
        rig.pass(ofMinutes(10));

        assertThat(rig.writes()).hasSize(1);
        assertThat(events.payloads(Payload.Problem.class))
                .extracting(Payload.Problem::code)
                .containsOnly(ErrorCode.LAYOUT_CHANGED);

        rig.configure(config -> DeviceConfig.NONE);
        assertThat(rig.storage.loadSettings()).isEmpty();
        schedule(TO_A_TWIN);
        rig.pass(ofSeconds(5));
        assertThat(rig.writes()).hasSize(2);
    }

    @Test
    void norToTheOneThatIsLeft() {
        schedule(TO_A_TWIN);
        rig.pass(ofSeconds(50));
        flash(file -> file.replace(TWIN.formatted("a0"), "  - {uuid: bbb0, characteristics: []}\n"));
        rig.pass(ofMinutes(10));

        assertThat(rig.writes()).hasSize(1);
    }

    @Test
    void norWhenTheTableChangesBeforeTheFirstRun() {
        rig.connected().pass(ofMinutes(3));
        flash(file -> file.replace(TWIN.formatted("a0"), TWIN.formatted("ff") + TWIN.formatted("a0")));
        schedule(TO_A_TWIN);
        rig.pass(ofMinutes(10));

        assertThat(rig.writes()).isEmpty();
    }

    @Test
    void aWriteToWhatHasNoTwinGoesOnInANewTable() {
        schedule(steps("{'op':'write','path':'fff1','hex':'01'}"));
        rig.pass(ofSeconds(50));
        flash(file -> file + TWIN.formatted("ff"));
        rig.pass(ofSeconds(20));

        assertThat(rig.writes()).hasSize(2);
    }

    @Test
    void nothingIsWrittenUntilTheGuardIsOnDisk() {
        Listener events = rig.watch(EventType.PROBLEM);
        schedule(TO_A_TWIN);
        rig.storage.setFull(true);
        rig.pass(ofSeconds(30));
        assertThat(rig.writes()).isEmpty();
        assertThat(events.payloads(Payload.Problem.class).get(0).code()).isEqualTo(ErrorCode.STORAGE_FAILED);

        rig.storage.setFull(false);
        rig.pass(ofSeconds(40));
        assertThat(rig.writes()).hasSize(1);
    }

    @Test
    void stepsCountAgainstTheStoredMemory() {
        rig.memory = MemoryBudget.of(new MemorySettings(DataSize.ofMegabytes(1), DataSize.ofKilobytes(32)));
        rig.restart();
        schedule(TO_A_TWIN);
        Routine large = steps("{'op':'write','path':'fff2','chunk':'auto','hex':'%s'}".formatted("00".repeat(6000)));

        assertThat(rig.failureOf(rig.gateway.devices().configure(Rig.GADGET, config -> config.withSetup(large)))
                        .code())
                .isEqualTo(ErrorCode.LIMIT_REACHED);
    }

    @Test
    void aRoutineIsBounded() {
        String read = "{'op':'read','path':'fff1'}";
        assertThat(steps(Collections.nCopies(64, read).toArray(String[]::new)).steps())
                .hasSize(64);
        assertThatThrownBy(() -> steps(Collections.nCopies(65, read).toArray(String[]::new)))
                .hasMessageContaining("1 to 64 steps");
        assertThatThrownBy(() -> steps("{'op':'delay','duration':'31s'}", "{'op':'delay','duration':'30s'}"))
                .hasMessageContaining("60s at most");
        assertThatThrownBy(() ->
                        steps("{'op':'write','path':'fff2','chunk':20,'text':'%s'}".formatted("x".repeat(16_384))))
                .hasMessageContaining("16384 bytes");
    }

    private void schedule(Routine steps) {
        rig.await(rig.set(
                Rig.GADGET, new DeviceSettings(null, null, null, List.of(Watch.ofSteps(ofMinutes(1), steps)))));
    }

    private void flash(UnaryOperator<String> change) {
        String file = Fixtures.resource("gadget.yaml");
        assertThat(change.apply(file)).isNotEqualTo(file);
        rig.gadget.flash(Fixtures.device(change.apply(file)));
    }
}
