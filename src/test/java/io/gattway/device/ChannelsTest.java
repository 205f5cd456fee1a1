package io.gattway.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.memory.Claim;
import io.gattway.peripheral.Peripherals;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

class ChannelsTest {

    private static final String DEVICE = Rig.addressOf(2);
    private static final Bytes PACKET = Bytes.parseHex("0102");

    private final Rig rig = new Rig("control.max-channels=2");
    private final SimulatedDevice device = rig.addGadget(2, "channels: [{psm: 0x80, mtu: 100}]");

    private Mono<Channel> opening(int psm) {
        return rig.gateway.channels().open(DEVICE, psm, 200, CallOptions.DEFAULT);
    }

    private Channel open() {
        Channel channel = rig.await(opening(0x80));
        assertThat(rig.await(channel.opened())).isEqualTo(Channel.Opened.of(device.address(), 0x80, 100, 200));
        return channel;
    }

    @Test
    void itHoldsTheLinkUntilItIsClosed() {
        Channel channel = open();
        rig.pass(ofMinutes(10));

        rig.await(channel.send(PACKET));
        assertThat(rig.await(channel.packets().next())).isEqualTo(PACKET);

        channel.close();
        rig.assertAtRest();
        assertThat(rig.gateway.channels().count()).isZero();
    }

    @Test
    void aSenderWaitsWhileNobodyReadsAndNothingIsLost() {
        Channel channel = open();
        List<Bytes> packets =
                IntStream.range(0, 200).mapToObj(n -> Bytes.of((byte) n)).toList();

        Pending<Void> sending =
                rig.start(Flux.fromIterable(packets).concatMap(channel::send).then());
        rig.pass(ofMinutes(1));
        assertThat(sending.isDone()).isFalse();

        assertThat(rig.await(channel.packets().take(200).collectList())).isEqualTo(packets);
        assertThat(sending.succeeded()).isTrue();
    }

    @Test
    void theDevicesLastPacketsComeBeforeItsEnd() {
        Channel closed = open();
        rig.await(closed.send(PACKET));
        device.closeChannels();
        assertThat(rig.await(closed.packets().collectList())).containsExactly(PACKET);
        assertThat(rig.failureOf(closed.send(PACKET)).code()).isEqualTo(ErrorCode.LINK_LOST);
        closed.close();

        Channel lost = open();
        rig.await(lost.send(PACKET));
        device.dropLink();
        rig.pass(ofSeconds(5));
        List<Bytes> received = new ArrayList<>();
        assertThat(rig.failureOf(lost.packets().doOnNext(received::add).then()).code())
                .isEqualTo(ErrorCode.LINK_LOST);
        assertThat(received).containsExactly(PACKET);
        assertThat(device.isConnected())
                .as("brought back for a channel that has ended")
                .isFalse();
    }

    @Test
    void wrongPacketsAndPsmsAreRefusedAndLeaveNothingBehind() {
        Channel channel = open();
        assertThat(rig.failureOf(channel.send(Bytes.of(new byte[101]))).detail())
                .contains("101", "100");
        channel.close();

        assertThat(rig.failureOf(opening(0x81)).detail()).contains("refused", "129");
        assertThat(rig.failureOf(opening(0x27)).detail()).contains("GATT");
        assertThat(rig.gateway.channels().count()).isZero();
        rig.assertAtRest();
    }

    @Test
    void theirNumberIsBoundedAndOneThatNobodyTakesIsClosed() {
        open();
        rig.await(opening(0x80));
        assertThat(rig.failureOf(opening(0x80)).code()).isEqualTo(ErrorCode.LIMIT_REACHED);

        rig.pass(ofSeconds(11));

        assertThat(rig.gateway.channels().count()).isOne();
    }

    @Test
    void aCallerWhoLeavesAtAnyMomentLeavesNothingBehind() {
        for (int millis = 0; millis < 300; millis += 5) {
            Pending<Channel> caller = rig.start(opening(0x80));
            rig.pass(ofMillis(millis));
            caller.cancel();

            rig.assertAtRest();
            assertThat(rig.gateway.channels().count()).as("after %d ms", millis).isZero();
        }
    }

    @Test
    void aPluginMayRefuseOne() {
        rig.extensions = new Extensions(List.of(), List.of(), List.of(new Interceptor() {
            @Override
            public void check(Attempt attempt) {}

            @Override
            public void checkChannel(DeviceAddress address, int psm) {
                throw ErrorCode.FORBIDDEN.because("Not on " + psm);
            }
        }));
        rig.restart();

        assertThat(rig.failureOf(opening(0x80)).detail()).isEqualTo("Not on 128");
        assertThat(device.connectAttempts()).isZero();
    }

    @Test
    void aHostedPeripheralTakesOneCentralForEachListener() {
        String address = host();
        Channel hosted = rig.await(listen(false));
        Pending<Channel.Opened> greeting = rig.start(hosted.opened());
        assertThat(rig.failureOf(listen(false)).detail()).contains("listens on the PSM 144");

        Channel central = rig.await(rig.gateway.channels().open(address, 0x90, 200, CallOptions.DEFAULT));
        rig.await(central.opened());
        rig.await(central.send(PACKET));

        assertThat(greeting.result().sendMtu()).isEqualTo(200);
        assertThat(rig.await(hosted.packets().next())).isEqualTo(PACKET);
        hosted.close();
        assertThat(rig.await(central.packets().count())).isZero();
        assertThat(rig.failureOf(rig.gateway.channels().open(address, 0x90, 200, CallOptions.DEFAULT))
                        .detail())
                .contains("refused");
    }

    @Test
    void aListenerCanInsistOnPairingAndEndsWithItsPeripheral() {
        String address = host();
        Pending<Channel.Opened> greeting = rig.start(rig.await(listen(true)).opened());

        assertThat(rig.failureOf(rig.gateway.channels().open(address, 0x90, 200, CallOptions.DEFAULT))
                        .detail())
                .contains("paired");
        rig.await(rig.peripherals.delete("pipe"));

        assertThat(greeting.failure().detail()).contains("off the air");
    }

    private String host() {
        byte[] file = "services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [read]}]}]\n".getBytes(UTF_8);
        return rig.await(rig.peripherals.put("pipe", file, null, null))
                .address()
                .toString();
    }

    private Mono<Channel> listen(boolean encrypted) {
        Peripherals.Placement place = rig.peripherals.placementOf("pipe");
        return rig.gateway.channels().listen(place.adapter(), 0x90, 300, encrypted, place.end(), Claim.UNCOUNTED);
    }
}
