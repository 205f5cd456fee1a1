package io.gattway.mqtt;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.DeviceKey;
import io.gattway.gatt.DeviceAddress;
import io.gattway.testing.SealedPackets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FleetCountersTest extends FleetBridgeTest {

    private static final String PRESS = "3a01";
    private static final String OPENED = "2d01";
    private static final String CLOSED = "2d00";

    @BeforeEach
    void start() {
        startAll(ALL_SENSORS, NO_DISCOVERY);
        useKey(SealedPackets.KEY.toString());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 500})
    void aPressThatIsReplayedAtAnotherGatewayIsRefused(int first) {
        hear(SENSOR, sealed(PRESS, first), hall, attic, shed);
        hear(SENSOR, sealed(PRESS, first + 1), hall);
        hear(SENSOR, sealed(PRESS, first + 2), hall);
        hear(SENSOR, sealed(PRESS, first + 1), attic);
        time.pass(ofHours(1));
        hear(SENSOR, sealed(PRESS, first + 1), shed);
        hear(SENSOR, sealed(PRESS, first + 2), shed);

        assertThat(values(SENSOR, "button")).hasSize(3);
    }

    @Test
    void aReplayOpensNoDoorNotEvenAsThePastOfANewStream() {
        hear(SENSOR, sealed(CLOSED, 500), hall, shed);
        hear(SENSOR, sealed(CLOSED, 502), hall);
        hear(SENSOR, sealed(OPENED, 501), shed);
        whileCutOff(shed, () -> {});

        assertThat(values(SENSOR, "windowOpen")).containsOnly("false");
    }

    @Test
    void aRepeatThatAFarGatewayCatchesLateIsNoPress() {
        hear(SENSOR, sealed(PRESS, 600), hall);
        hear(SENSOR, sealed(PRESS, 600), shed);
        time.pass(ofSeconds(30));
        hear(SENSOR, sealed(PRESS, 600), attic);

        assertThat(values(SENSOR, "button")).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1500, 3000})
    void everyPressGoesOutOnceUnderRandomHearingAndDelay(int lagMillis) {
        var random = new Random(1);
        hall.line.lag = ofMillis(lagMillis);
        for (int counter = 50; counter < 150; counter++) {
            int hearers = 1 + random.nextInt(7);
            for (int each = 0; each < all.size(); each++) {
                if ((hearers >> each & 1) != 0) {
                    all.get(each).node.hear(SENSOR, sealed(PRESS, counter));
                }
            }
            time.pass(ofSeconds(1));
        }
        settle();

        assertThat(values(SENSOR, "button")).hasSize(100);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1500})
    void aDoorShowsEachChangeAndEndsUpRight(int lagMillis) {
        hear(SENSOR, sealed(CLOSED, 599), hall, shed);
        hall.line.lag = ofMillis(lagMillis);
        shed.node.hear(SENSOR, sealed(OPENED, 600));
        time.pass(ofSeconds(1));
        hall.node.hear(SENSOR, sealed(CLOSED, 601));
        time.pass(ofSeconds(1));
        hear(SENSOR, sealed(OPENED, 602), attic);

        assertThat(values(SENSOR, "windowOpen")).containsExactly("false", "true", "false", "true");
    }

    @ParameterizedTest
    @ValueSource(longs = {500, 0xffff_ffffL})
    void afterARestartOnlyMeasurementsCountUntilTheReset(long before) {
        hear(SENSOR, sealed(PRESS, before), attic);
        hear(SENSOR, sealed("026608" + PRESS, 1), shed);
        assertThat(values(SENSOR, "temperature")).containsExactly("21.5");
        assertThat(values(SENSOR, "button")).hasSize(1);

        List.of(attic, shed).forEach(this::resetCounter);
        hear(SENSOR, sealed(PRESS, 2), attic, shed);
        assertThat(values(SENSOR, "button")).hasSize(2);
    }

    @Test
    void aResetThatReachesTheGatewaysInTurnDoublesNoPress() {
        hear(SENSOR, sealed(PRESS, 500), hall, shed);
        resetCounter(hall);
        hear(SENSOR, sealed(PRESS, 200), hall);
        resetCounter(shed);
        hear(SENSOR, sealed(PRESS, 200), shed);

        assertThat(values(SENSOR, "button")).hasSize(2);
    }

    @Test
    void aResetDuringAnOutageCountsAndCountsOnce() {
        hear(SENSOR, sealed(PRESS, 500), shed);
        whileCutOff(shed, () -> resetCounter(shed));
        hear(SENSOR, sealed(PRESS, 200), shed);
        whileCutOff(shed, () -> {});
        hear(SENSOR, sealed(PRESS, 200), hall);

        assertThat(values(SENSOR, "button")).hasSize(2);
    }

    @Test
    void anotherKeyStartsTheCountAfresh() {
        hear(SENSOR, sealed(PRESS, 500), shed);
        useKey("ff".repeat(16));
        useKey(SealedPackets.KEY.toString());
        hear(SENSOR, sealed(PRESS, 200), shed, attic);

        assertThat(values(SENSOR, "button")).hasSize(2);
    }

    private void whileCutOff(Colleague colleague, Runnable action) {
        colleague.line.isCutOff = true;
        time.pass(ofSeconds(30));
        action.run();
        colleague.line.isCutOff = false;
        time.pass(ofSeconds(15));
    }

    private void resetCounter(Colleague colleague) {
        time.await(colleague.node.gateway.devices().resetCounter(SENSOR));
    }

    private void useKey(String hex) {
        all.forEach(each -> each.node.configure(SENSOR, old -> old.withKey(DeviceKey.parse(hex))));
    }

    private static String sealed(String objects, long counter) {
        return SealedPackets.btHome(DeviceAddress.parse(SENSOR), objects, counter)
                .toString();
    }
}
