package io.gattway.device;

import static io.gattway.testing.Fixtures.steps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.events.EventType;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.WriteMode;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Mono;

class ForceTest {
    private final Rig rig = new Rig();

    @Test
    void aDeviceWithWrongPropertiesCanBeReadAndWritten() {
        assertThat(rig.failureOf(batch("{'op':'write','path':'fff3','hex':'07'}"))
                        .code())
                .isEqualTo(ErrorCode.OPERATION_NOT_SUPPORTED);
        assertThat(rig.failureOf(batch("{'op':'read','path':'fff3'}")).code())
                .isEqualTo(ErrorCode.OPERATION_NOT_SUPPORTED);

        rig.await(batch(
                "{'op':'write','path':'fff3','hex':'07','force':true}", "{'op':'read','path':'fff3','force':true}"));
        assertThat(rig.requests).containsExactly("write fff3 07", "read fff3");
    }

    @ParameterizedTest
    @CsvSource({
        "fff3, null, REQUEST",
        "fff6, null, COMMAND",
        "fff6, '\"request\"', REQUEST",
        "fff4, '\"command\"', COMMAND"
    })
    void aForcedWriteTakesTheModeGivenOrElseTheBestGuess(String path, String mode, WriteMode sent) {
        List<WriteMode> modes = new ArrayList<>();
        rig.gadget.onRequest(request -> modes.add(request.mode()));
        rig.await(batch("{'op':'write','path':'%s','hex':'07','mode':%s,'force':true}".formatted(path, mode)));
        assertThat(modes).containsExactly(sent);
    }

    @Test
    void aWatchCanBeForced() {
        Listener events = rig.watch(EventType.POLLED, EventType.PROBLEM);
        rig.await(rig.set(
                Rig.GADGET,
                new DeviceSettings(null, null, null, List.of(new Watch(Rig.path("fff4"), ofMinutes(1), null, true)))));
        rig.pass(ofSeconds(5));
        assertThat(events.story()).containsExactly("polled");
    }

    @Test
    void aSubscriptionThatTheRadioRefusesLeavesNothingBehind() {
        assertThat(rig.failureOf(rig.gateway
                        .streams()
                        .listen(
                                Rig.GADGET,
                                Rig.path("fff5"),
                                new Listening(null, false, true),
                                null,
                                CallOptions.DEFAULT)))
                .hasMessageContaining("even with force");
        assertThat(rig.failureOf(batch("{'op':'exchange','path':'fff5','hex':'07','force':true}")))
                .hasMessageContaining("even with force");
        assertThat(rig.requests).isEmpty();
        rig.assertAtRest();
    }

    @Test
    void aHostedPeripheralRefusesWhatBluezWould() {

        String file =
                "advertisement: {name: p}\nservices: [{uuid: bbb0, characteristics: [{uuid: bbb1, properties: [write]}, {uuid: bbb2, properties: [read]}]}]";
        String hosted = rig.await(rig.peripherals.put("p", file.getBytes(UTF_8), null, null))
                .address()
                .toString();

        for (String op : List.of("'op':'read','path':'bbb1'", "'op':'write','path':'bbb2','hex':'02'")) {
            Routine forced = steps("{%s,'force':true}".formatted(op));
            assertThat(rig.failureOf(rig.gateway.attributes().batch(hosted, forced.steps(), CallOptions.DEFAULT))
                            .code())
                    .isEqualTo(ErrorCode.ATT_ERROR);
        }
    }

    private Mono<Result.Batch> batch(String... steps) {
        return rig.gateway.attributes().batch(Rig.GADGET, steps(steps).steps(), CallOptions.DEFAULT);
    }
}
