package io.gattway.radio.bluez;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.CallOptions;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.radio.bluez.dbus.BusNames;
import io.gattway.testing.Pending;
import java.util.Collections;
import org.freedesktop.dbus.DBusPath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each failure is put down to whoever caused it. */
class BluezDiagnosesTest {

    private final FakeBluez bluez = new FakeBluez();

    @ParameterizedTest
    @CsvSource({
        "false, , DEVICE_UNREACHABLE, 30",
        "true, , PAIRING_FAILED, 30",
        "true, Unknown, DEVICE_UNREACHABLE, 30",
        "true, Timeout, DEVICE_UNREACHABLE, 30",
        "true, Authentication, PAIRING_FAILED, 0"
    })
    void aBondIsStaleOnlyIfLinksComeUpAndNothingElseExplainsTheirEnd(
            boolean comesUp, String reason, ErrorCode code, int seconds) {
        bluez.start().device("Paired", true);
        bluez.on("Connect", call -> {
            if (comesUp) {
                bluez.device("Connected", true);
            }
            bluez.fail(call, "Failed", "le-connection-abort-by-local");
            if (comesUp) {
                bluez.dropLink(reason);
            }
        });
        Pending<String> read = bluez.start(bluez.read("aaa1:0"));

        assertThat(read.failure().code()).isEqualTo(code);
        assertThat(read.failure().facts().keySet()).isSubsetOf("staleBond");
        assertThat(read.took().toSeconds()).isEqualTo(seconds);
    }

    @ParameterizedTest
    @CsvSource({"Remote, The device ended it", "Timeout, It stopped answering", "Local, This machine ended it"})
    void aLostLinkIsExplainedAsBluezDoes(String reason, String explanation) {
        bluez.start().on("WriteValue", call -> bluez.dropLink(reason));
        assertThat(bluez.failureOf(bluez.write("aaa1:0", "01"))).hasMessageContaining(explanation);
    }

    @ParameterizedTest
    @CsvSource({
        "0552, 180f, OPERATION_NOT_SUPPORTED, NOT_SENT",
        "0552, aaa0, ATT_ERROR, REJECTED",
        "0542, 180f, ATT_ERROR, REJECTED"
    })
    void aClaimedServiceIsBlamedOnBluezFromTheReleaseThatRefusesIt(
            String version, String service, ErrorCode code, Outcome outcome) {
        bluez.change(FakeBluez.HCI, BusNames.ADAPTER, "Modalias", "usb:v1D6Bp0246d" + version);
        bluez.addService(0x10, service);
        bluez.start().on("WriteValue", call -> bluez.fail(call, "NotAuthorized", "Operation Not Authorized"));
        GattException failure = bluez.failureOf(bluez.write("aaa1:0", "01"));

        assertThat(failure.code()).isEqualTo(code);
        assertThat(failure.outcome()).contains(outcome);
    }

    @Test
    void aRequestThatWaitsForARefusedPairingFailsAndDoesNotBlockItsAttribute() {
        bluez.start()
                .once(
                        "ReadValue",
                        call -> bluez.call(
                                ":1.1",
                                "org.bluez.Agent1",
                                "RequestAuthorization",
                                "o",
                                new DBusPath(FakeBluez.DEVICE)));
        Pending<String> read = bluez.start(bluez.read("aaa1:0"));
        assertThat(read.failure().code()).isEqualTo(ErrorCode.PAIRING_REQUIRED);
        assertThat(read.took()).isLessThan(ofSeconds(4));

        assertThat(bluez.await(bluez.read("aaa1:0"))).isEqualTo("10");
        assertThat(bluez.calls).containsSubsequence("ReadValue", "Disconnect", "RemoveDevice", "Connect", "ReadValue");
    }

    @Test
    void soDoesOneThatWaitsBehindAPluginsRequest() {
        bluez.await(bluez.start().hold());
        bluez.call(":1.1", "org.bluez.Agent1", "RequestAuthorization", "o", new DBusPath(FakeBluez.DEVICE));
        bluez.pass(ofMinutes(1));
        bluez.once("ReadValue", call -> {});

        assertThat(bluez.failureOf(bluez.read("aaa1:0")).code()).isEqualTo(ErrorCode.PAIRING_REQUIRED);
    }

    @Test
    void callsBehindAnUnansweredRequestGoToTheNextLink() {
        CallOptions patient = CallOptions.DEFAULT.withTimeout(ofMinutes(1));
        bluez.start()
                .once(
                        "WriteValue",
                        call -> bluez.loop.after(ofSeconds(30), () -> {
                            bluez.fail(call, "Failed", "Operation failed with ATT error: 0x0e");
                            bluez.once(
                                    "Disconnect",
                                    end -> bluez.loop.after(ofSeconds(2), () -> {
                                        bluez.dropLink();
                                        bluez.succeed(end);
                                    }));
                        }));
        Pending<?> write = bluez.start(bluez.write("aaa1:0", "01", patient));
        bluez.pass(ofMillis(100));
        Pending<String> read = bluez.start(bluez.read("aaa1:1", patient));

        assertThat(write.failure()).hasMessageContaining("did not answer within the 30 s");
        assertThat(write.failure().outcome()).contains(Outcome.UNKNOWN);
        assertThat(read.result()).isEqualTo("13");
        assertThat(Collections.frequency(bluez.calls, "ReadValue")).isOne();
        assertThat(bluez.calls).containsSubsequence("WriteValue", "Disconnect", "Connect", "ReadValue");
    }
}
