package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.events.EventType;
import io.gattway.events.Payload;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DeviceSettingsTest {

    private final Rig rig = new Rig();

    @Test
    void anAliasNamesItsDeviceInAnyCaseAndAfterARestart() {
        rig.await(rig.set(Rig.GADGET, alias("Lamp")));
        rig.restart();
        assertThat(rig.await(rig.read("lAMP", "fff1", CallOptions.DEFAULT))).isEqualTo("00");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "aabbccddeeff",
                "AA-BB-CC-DD-EE-FF",
                "aa_bb_cc_dd_ee_f",
                "aabb.ccdd.eeff",
                "AA:BB",
                "",
                "..",
                "a/b",
                "a b",
                "l\u0430mp"
            })
    void anAliasThatCouldBeMistakenIsRefused(String text) {
        assertThatThrownBy(() -> alias(text)).isInstanceOf(GattException.class).hasMessageStartingWith("alias: ");
    }

    @Test
    void ofTwoDevicesThatWantOneAliasAtOnceOnlyOneGetsIt() {
        Pending<DeviceView> first = rig.start(rig.set(Rig.GADGET, alias("lamp")));
        Pending<DeviceView> second = rig.start(rig.set(Rig.addressOf(2), alias("LAMP")));

        assertThat(first.result().alias()).isEqualTo("lamp");
        assertThat(second.failure().code()).isEqualTo(ErrorCode.SETTINGS_CONFLICT);
    }

    @Test
    void whatCannotBeStoredDoesNotTakeEffect() {
        rig.storage.setFull(true);
        assertThat(rig.failureOf(rig.set(Rig.GADGET, new DeviceSettings("lamp", true, null, null)))
                        .code())
                .isEqualTo(ErrorCode.STORAGE_FAILED);
        assertThat(rig.failureOf(rig.gateway.devices().get("lamp")).code()).isEqualTo(ErrorCode.DEVICE_NOT_FOUND);
        rig.assertAtRest();
    }

    @Test
    void aWatchStaysSubscribedWithNoClientUntilItIsRemoved() {
        Listener events = rig.watch(EventType.NOTIFICATION);
        rig.await(rig.set(Rig.GADGET, watching("fff3", null)));
        rig.pass(ofMinutes(5));
        rig.gadget.dropLink();
        rig.pass(ofSeconds(5));
        rig.send("fff3", "01");
        assertThat(events.values()).containsExactly("01");

        events.dispose();
        rig.await(rig.set(Rig.GADGET, DeviceSettings.NONE));
        rig.assertAtRest();
    }

    @Test
    void aPolledWatchReadsOnTimeAndLetsTheLinkGoInBetween() {
        Listener events = rig.watch(EventType.POLLED);
        rig.await(rig.set(Rig.GADGET, watching("fff1", ofMinutes(1))));
        rig.pass(ofSeconds(170));

        assertThat(events.payloads(Payload.Polled.class))
                .extracting(value -> value.hex().toString())
                .containsExactly("00", "00", "00");
        assertThat(rig.gadget.isConnected()).isFalse();
    }

    @Test
    void aWatchThatCannotWorkSaysSo() {
        Listener events = rig.watch(EventType.PROBLEM);
        rig.await(rig.set(Rig.GADGET, watching("aaa1", null)));
        rig.pass(ofSeconds(1));
        assertThat(events.payloads(Payload.Problem.class).get(0).code()).isEqualTo(ErrorCode.AMBIGUOUS_ATTRIBUTE);
    }

    @Test
    void whatTheConfigurationDeclaresIsChangedOnlyThere() {
        rig.restart(
                "devices[0].address=" + Rig.GADGET,
                "devices[0].alias=lamp",
                "devices[0].watch[0].path=characteristics/fff3");
        assertThat(rig.failureOf(rig.set("lamp", alias("other")))).hasMessageContaining("gattway.devices");
        assertThat(rig.await(rig.gateway
                                .devices()
                                .update(
                                        "lamp",
                                        old -> new DeviceSettings(old.alias(), true, old.adapter(), old.watch())))
                        .keepConnected())
                .isTrue();

        rig.await(rig.gateway.devices().forget("lamp"));
        rig.pass(ofSeconds(5));
        assertThat(rig.view("lamp").keepConnected()).isFalse();
        assertThat(rig.gadget.isSubscribed("characteristics/fff3")).isTrue();
    }

    @Test
    void aBadDeclarationStopsTheStartAndIsNamed() {
        assertThatThrownBy(() -> rig.startGateway("devices[0].address=8841234567"))
                .hasMessageContainingAll("gattway.devices[0]", "quotes");

        rig.await(rig.set(Rig.GADGET, alias("lamp")));
        assertThatThrownBy(() -> rig.startGateway("devices[0].address=" + Rig.addressOf(2), "devices[0].alias=lamp"))
                .hasMessageContaining("cannot both have the alias");
    }

    @Test
    void forgettingRemovesSettingsBondAndTable() {
        rig.await(rig.set(Rig.GADGET, new DeviceSettings("lamp", true, null, null)));
        rig.await(rig.gateway.pairing().pair("lamp", null, CallOptions.DEFAULT));
        rig.await(rig.gateway.devices().forget("lamp"));

        rig.assertAtRest();
        assertThat(rig.storage.loadSettings()).isEmpty();
        assertThat(rig.storage.loadTables()).isEmpty();
        assertThat(rig.await(rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1))))
                .singleElement()
                .matches(device -> !device.paired() && device.alias() == null);
    }

    private static DeviceSettings alias(String alias) {
        return new DeviceSettings(alias, null, null, null);
    }

    private static DeviceSettings watching(String path, Duration every) {
        return new DeviceSettings(null, null, null, List.of(new Watch(Rig.path(path), every)));
    }
}
