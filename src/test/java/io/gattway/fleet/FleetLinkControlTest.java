package io.gattway.fleet;

import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.calls.Content;
import io.gattway.device.Channel;
import io.gattway.device.LinkRequest;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.radio.sim.SimulatedDevice;
import io.gattway.testing.FirmwareFiles;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Subscription;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;

class FleetLinkControlTest {

    private static final String DEVICE = Rig.addressOf(2);

    private final Building building = new Building(1);
    private final FleetGateway attic = building.attic;
    private final SimulatedDevice device = building.addGadget(2, "channels: [{psm: 128, mtu: 512}]");

    private Channel open() {
        Object result = building.await(attic.call("openChannel", DEVICE, "'psm':128", null, FleetGateway.ADMIN));
        assertThat(building.ownersOf(DEVICE)).containsExactly("cellar");
        Channel channel = ((Content.Packets) result).channel();
        building.await(channel.opened());
        return channel;
    }

    @Test
    void aChannelIsCarriedWithItsSizesItsOrderAndItsBackPressure() {
        Channel channel = open();
        assertThat(building.await(channel.opened())).isEqualTo(Channel.Opened.of(device.address(), 128, 512, 2048));
        List<Bytes> packets = IntStream.range(0, 300)
                .mapToObj(n -> FirmwareFiles.random(n, n))
                .toList();
        var received = new BaseSubscriber<Bytes>() {
            final List<Bytes> all = new ArrayList<>();

            @Override
            protected void hookOnSubscribe(Subscription subscription) {}

            @Override
            protected void hookOnNext(Bytes packet) {
                all.add(packet);
            }
        };
        channel.packets().subscribe(received);

        Pending<Void> sending = building.start(
                Flux.fromIterable(packets).concatMap(channel::send).then());
        building.pass(ofMinutes(2));
        assertThat(sending.isDone()).isFalse();
        received.requestUnbounded();
        building.pass(ofMinutes(1));

        assertThat(received.all).isEqualTo(packets);
        assertThat(building.failureOf(channel.send(Bytes.of(new byte[513]))).code())
                .isEqualTo(ErrorCode.VALUE_TOO_LONG);
        channel.close();
        building.pass(ofSeconds(1));
        assertThat(building.cellar.gateway.channels().count()).isZero();
    }

    @Test
    void oneThatIsOnlyTriedIsClosedAtItsOwner() {
        open().close();
        building.pass(ofSeconds(1));

        assertThat(building.cellar.gateway.channels().count()).isZero();
        assertThat(building.all).allMatch(gateway -> gateway.memory.calls().used() == 0);
    }

    @Test
    void eachWayOfEndingReachesTheClient() {
        Pending<Long> closed = building.start(open().packets().count());
        device.closeChannels();
        assertThat(closed.result()).isZero();

        Pending<Long> lost = building.start(open().packets().count());
        device.dropLink();
        assertThat(lost.failure().code()).isEqualTo(ErrorCode.LINK_LOST);

        Pending<Long> orphaned = building.start(open().packets().count());
        building.kill(building.cellar);
        assertThat(orphaned.failure().detail()).contains("cellar");
    }

    @Test
    void parametersAndTheirSettingReachTheOwner() {
        assertThat(building.await(attic.json("updateConnection", DEVICE, "'interval':20"))
                        .get("interval")
                        .asDouble())
                .isEqualTo(20);

        building.await(attic.json("updateDevice", DEVICE, "'connection':{'preset':'low-power'}"));
        building.pass(ofSeconds(2));

        assertThat(device.linkParameters()).contains(LinkRequest.Preset.LOW_POWER.parameters());
    }
}
