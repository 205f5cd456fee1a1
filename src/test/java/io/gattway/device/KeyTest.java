package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.codec.Meaning;
import io.gattway.devicefile.DeviceFile;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Listener;
import io.gattway.testing.Rig;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KeyTest {
    private static final String SENSOR = "54:48:E6:8F:80:A5";
    private static final String KEY = "231d39c1d7cc1ab1aee224cd096db932";

    /** The second has the lower counter. */
    private static final String SEALED = "41a47266c95f730011223378237214";

    private static final String SEALED_EARLIER = "41e445f3c9962b332211006c7c4519";

    private final Rig rig = new Rig();
    private final SimulatedDevice sensor = rig.radio.add(file(SENSOR, SEALED, ""));

    @Test
    void aKeyTakesEffectAtOnceSurvivesARestartAndCanBeTakenAway() {
        assertThat(hear().decodeError()).contains("key");
        assertThat(setKey(SENSOR, DeviceKey.parse(KEY)).hasKey()).isTrue();
        assertThat(hear().decoded()).containsKey("temperature");

        rig.restart();
        assertThat(hear().decoded()).containsKey("temperature");

        assertThat(setKey(SENSOR, null).hasKey()).isFalse();
        assertThat(hear().decodeError()).contains("Set the device's key");
    }

    @ParameterizedTest
    @ValueSource(strings = {"key", "bthome-key"})
    void aDeclaredKeyIsChangedOnlyInTheConfiguration(String name) {
        rig.restart("devices[0].address=" + SENSOR, "devices[0]." + name + "=" + KEY);

        assertThat(hear().decoded()).containsKey("temperature");
        assertThat(rig.failureOf(rig.gateway.devices().configure(SENSOR, config -> config.withKey(null)))
                        .code())
                .isEqualTo(ErrorCode.SETTINGS_CONFLICT);
    }

    @Test
    void replacingTheOtherSettingsKeepsItAndForgettingTheDeviceDoesNot() {
        setKey(SENSOR, DeviceKey.parse(KEY));
        assertThat(rig.await(rig.set(SENSOR, new DeviceSettings("attic", null, null, null)))
                        .hasKey())
                .isTrue();

        rig.await(rig.gateway.devices().forget("attic"));
        assertThat(hear().decodeError()).contains("Set the device's key");
        assertThat(rig.storage.loadSettings()).isEmpty();
    }

    @Test
    void itFollowsTheDeviceToItsIdentityAddress() {
        String hidden = "5A:00:00:00:00:09";
        var other = new Rig();
        other.radio.add(file(hidden, SEALED, "pairing: {identity: '" + SENSOR + "'}"));
        other.await(other.gateway.devices().configure(hidden, config -> config.withKey(DeviceKey.parse(KEY))));
        other.await(other.gateway.pairing().pair(hidden, null, CallOptions.DEFAULT));
        other.pass(ofMinutes(3));
        other.await(other.gateway.devices().list(DeviceFilter.ANY, ofSeconds(3)));

        assertThat(other.view(SENSOR).decoded()).containsKey("temperature");
    }

    @Test
    void resettingTheCounterLetsALowerOneInAndKeepsTheSettings() {
        setKey(SENSOR, DeviceKey.parse(KEY));
        rig.await(rig.set(SENSOR, new DeviceSettings("attic", null, null, null)));
        hear();
        sensor.flash(file(SENSOR, SEALED_EARLIER, ""));
        rig.await(rig.set(Rig.GADGET, new DeviceSettings("unrelated", null, null, null)));
        assertThat(hear().decodeError()).contains("replay");

        rig.await(rig.gateway.devices().resetCounter("attic"));
        assertThat(hear().decoded()).containsKey("temperature");
        assertThat(rig.view("attic").hasKey()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "231d39c1", KEY + "00", "231d39c1d7cc1ab1aee224cd096db93z"})
    void aBadKeyIsNotQuoted(String text) {
        assertThatThrownBy(() -> rig.startGateway("devices[0].address=" + SENSOR, "devices[0].key=" + text))
                .hasMessage("gattway.devices[0]: key: It must be 32 hex digits, or 24 for an older Xiaomi device.");
    }

    @Test
    void noTextHasIt() {
        assertThat(DeviceKey.parse(KEY.substring(0, 24)).bytes().length()).isEqualTo(12);
        setKey(SENSOR, DeviceKey.parse(KEY));
        assertThat(rig.storage.loadSettings() + " " + Fixtures.settings("devices[0].key=" + KEY))
                .doesNotContain("231d");
    }

    private DeviceView setKey(String device, DeviceKey key) {
        return rig.await(rig.gateway.devices().configure(device, config -> config.withKey(key)));
    }

    private Meaning hear() {
        Listener reports = rig.listenTo(
                rig.gateway.streams().advertisements(DeviceFilter.ANY, List.of(SENSOR), any -> true, null));
        rig.passUntil(() -> !reports.payloads(Payload.Advertised.class).isEmpty());
        reports.dispose();
        return reports.payloads(Payload.Advertised.class).get(0).meaning();
    }

    private static DeviceFile file(String address, String data, String more) {
        return Fixtures.device("address: '%s'\nadvertisement: {serviceData: {fcd2: %s}}\nservices: [{uuid: fff0}]\n%s"
                .formatted(address, data, more));
    }
}
