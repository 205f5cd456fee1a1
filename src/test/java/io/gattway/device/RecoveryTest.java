package io.gattway.device;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.LinkState;
import io.gattway.gatt.Outcome;
import io.gattway.testing.Listener;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecoveryTest {

    private final Rig rig = new Rig();

    @ParameterizedTest
    @ValueSource(strings = {"range", "power", "stack", "plug"})
    void aStreamStaysOpenAndIsArmedOnceAgain(String fault) {
        Listener stream = rig.listen("fff3");
        Consumer<Boolean> setWell = switch (fault) {
            case "range" -> rig.gadget::setInRange;
            case "power" -> rig.adapter::setPowered;
            case "stack" -> rig.radio::setRunning;
            default -> well -> replug(well, "hci7");
        };
        setWell.accept(false);
        rig.pass(ofMinutes(10));
        setWell.accept(true);
        rig.pass(ofSeconds(1));
        rig.send("fff3", "01");

        assertThat(stream.story()).startsWith("subscribed", "disconnected").endsWith("connected", "subscribed", "01");
        assertThat(rig.requests).containsExactly("subscribe fff3", "subscribe fff3");
    }

    @Test
    void anAdapterOwnedByNameStaysOwnedUnderAnotherAndIsSwitchedOnAgain() {
        rig.restart("adapters=hci0");
        rig.await(rig.hold());
        replug(false, "hci7");
        rig.radio.setRunning(false);
        rig.radio.plugIn("hci7", DeviceAddress.parse("BB:00:00:00:00:00")).setPowered(false);
        rig.radio.setRunning(true);

        rig.pass(ofSeconds(5));
        assertThat(rig.connection().adapter()).isEqualTo("hci7");
    }

    @Test
    void aKeptLinkComesUpWhenTheStackStartsAfterTheGateway() {
        rig.radio.setRunning(false);
        rig.restart("devices[0].address=" + Rig.GADGET, "devices[0].keep-connected=true");
        rig.pass(ofMinutes(5));
        rig.radio.setRunning(true);
        rig.pass(ofSeconds(1));
        assertThat(rig.gadget.isConnected()).isTrue();
    }

    @Test
    void waitsForADeviceThatKeepsFailingGrowToACapAndAreJittered() {
        rig.await(rig.hold());
        rig.gadget.refuseNextConnects(1000);
        rig.gadget.dropLink();
        List<Duration> waits = IntStream.range(0, 110)
                .mapToObj(i -> {
                    long start = rig.loop.ticks();
                    int attempts = rig.gadget.connectAttempts();
                    rig.passUntil(() -> rig.gadget.connectAttempts() > attempts);
                    return rig.loop.since(start);
                })
                .toList();

        assertThat(waits.subList(0, 55)).allMatch(wait -> wait.toMillis() <= 1100);
        assertThat(waits.subList(95, waits.size()))
                .allMatch(wait -> wait.toSeconds() >= 30 && wait.toSeconds() <= 60)
                .doesNotHaveDuplicates();
    }

    @Test
    void aClientThatResumesDuringAnOutageIsLetIn() {
        Listener before = rig.listen("fff3");
        before.dispose();
        rig.gadget.setInRange(false);

        Listener after = rig.listen("fff3", null, before.lastId());
        rig.gadget.setInRange(true);
        rig.pass(ofSeconds(5));
        assertThat(after.story()).startsWith("disconnected").endsWith("connected", "subscribed");
    }

    @Test
    void aSilentScanIsRestarted() {
        Listener heard =
                rig.listenTo(rig.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        rig.pass(ofMinutes(5));
        assertThat(rig.adapter.scansStarted()).isOne();

        rig.adapter.goDeaf();
        int before = heard.events().size();
        rig.pass(ofSeconds(62));
        assertThat(heard.events()).hasSizeGreaterThan(before);
    }

    @Test
    void anAdapterThatRefusesToScanShowsItsFaultAndIsPowerCycled() {
        rig.adapter.getStuck();
        Listener heard =
                rig.listenTo(rig.gateway.streams().advertisements(DeviceFilter.ANY, List.of(), any -> true, null));
        assertThat(rig.failureOf(rig.gateway.devices().list(DeviceFilter.ANY, ofSeconds(1)))
                        .code())
                .isEqualTo(ErrorCode.ADAPTER_UNAVAILABLE);
        assertThat(rig.gateway.status().adapters().get(0).fault()).isNotNull();

        rig.pass(ofSeconds(30));
        assertThat(heard.events()).isNotEmpty();
        assertThat(rig.gateway.status().adapters().get(0).fault()).isNull();
    }

    @Test
    void aLinkThatWasThereIsAdoptedAndNeverReleased() {
        rig.await(rig.gateway.stop());
        rig.adapter.connectFromOutside(rig.gadget);
        rig.startGateway();
        rig.pass(ofSeconds(1));
        assertThat(rig.connection().state()).isEqualTo(LinkState.CONNECTED);

        rig.await(rig.read("fff1"));
        rig.pass(ofMinutes(5));
        rig.await(rig.gateway.stop());
        assertThat(rig.gadget.isConnected()).isTrue();
        assertThat(rig.gadget.connectAttempts()).isZero();
    }

    @Test
    void stoppingFinishesWhatIsInFlightAndReleasesOurLinks() {
        Listener stream = rig.listen("fff3");
        Pending<Result> inFlight = rig.start(rig.write("fff5", "01"));
        Pending<Result> waiting = rig.start(rig.write("fff1", "02"));
        rig.await(rig.gateway.stop());

        assertThat(inFlight.succeeded()).isTrue();
        assertThat(waiting.failure().outcome()).contains(Outcome.NOT_SENT);
        assertThat(stream.hasEnded()).isTrue();
        assertThat(rig.gadget.isConnected()).isFalse();
        assertThat(rig.failureOf(rig.read("fff1")).code()).isEqualTo(ErrorCode.ADAPTER_UNAVAILABLE);
    }

    private void replug(boolean in, String newName) {
        if (in) {
            rig.radio.plugIn(newName, DeviceAddress.parse("BB:00:00:00:00:00"));
        } else {
            rig.radio.unplug("hci0");
        }
    }
}
