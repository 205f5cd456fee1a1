package io.gattway.codec;

import static io.gattway.codec.Packets.hear;
import static io.gattway.codec.Packets.print;
import static io.gattway.codec.Packets.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.profile.Catalogue;
import io.gattway.codec.profile.Example;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.testing.SealedPackets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What is believed of a device whose encryption counter goes back. */
class CounterTest {

    private static final String ALL = "temperature:25,doorOpen:true,button:press";

    private final Codec codec = new Codec(List.of(), List.of(), Map.of(Packets.SENDER, SealedPackets.KEY));

    @Test
    void afterARestartMeasurementsResumeAndButtonsAndContactsWaitForAReset() {
        assertThat(print(at(5000).meaning())).isEqualTo(ALL);

        Recognition first = at(3);
        assertThat(first.counterRestarted()).isTrue();
        assertThat(print(first.meaning())).startsWith("temperature:25 ! ").contains("Left out: doorOpen, button.");
        assertThat(at(3).meaning()).isEqualTo(Meaning.UNKNOWN);
        Recognition later = at(150);
        assertThat(later.counterRestarted()).isFalse();
        assertThat(later.meaning()).isEqualTo(first.meaning());

        codec.forget(Packets.SENDER);
        assertThat(print(at(151).meaning())).isEqualTo(ALL);
    }

    @Test
    void aReplayFromAHundredOnIsRefusedWhole() {
        at(5000);
        assertThat(print(at(100).meaning())).startsWith("! The counter has gone back");
        assertThat(print(at(5001).meaning())).isEqualTo(ALL);
    }

    @Test
    void replayingOneEarlyPacketOpensNoOtherAndDoesNotSilenceTheDevice() {
        at(5000);
        at(1);
        assertThat(at(5000).meaning().decoded()).containsOnlyKeys("temperature");
        assertThat(print(at(5001).meaning())).isEqualTo(ALL);
    }

    @Test
    void aReplayAfterARestartDoesNotShutOutTheDevicesOwnMeasurements() {
        Stream.of(5000, 1, 150, 4000).forEach(this::at);

        assertThat(at(151).meaning().decoded()).containsOnlyKeys("temperature");
        assertThat(at(152).absent()).containsExactly("doorOpen", "button");
    }

    @Test
    void aReplayWithAnotherHeaderIsStillARepeat() {
        Example.OfAdvertisement sealed = Catalogue.parser("xiaomi.yaml").examples().stream()
                .map(Example.OfAdvertisement.class::cast)
                .filter(example -> example.key() != null
                        && example.key().length() == 16
                        && example.expected().error() == null)
                .findFirst()
                .orElseThrow();
        codec.useKey(sealed.address(), sealed.key());
        Bytes packet = sealed.report().serviceData().get("fe95");

        assertThat(IntStream.of(0, 1, 2, 4)
                        .mapToObj(flag -> report(null, "s fe95 %02x%s".formatted(packet.at(0) ^ flag, packet.from(1))))
                        .filter(report -> codec.decode(new Subject(sealed.address(), null, report, null), report)
                                        .decoded()
                                != null))
                .hasSize(1);
    }

    @Test
    void aPacketInTheClearCannotNameTheModelOfADeviceWithAKey() {
        Advertisement plain = report(null, "s fe95 30585b05 07 010000000000 08");

        assertThat(hear(Packets.codecOf(), plain).model()).isEqualTo("Xiaomi LYWSD03MMC");
        assertThat(hear(codec, plain).model()).isNull();
    }

    @Test
    void twoKindsOfPacketUnderOneNumberAreEachDecodedOnce() {
        Advertisement other = report(null, "s fcd2 " + SealedPackets.btHome(Packets.SENDER, "0c860b", 7));

        assertThat(print(at(7).meaning())).isEqualTo(ALL);
        assertThat(print(hear(codec, other).meaning())).isEqualTo("voltage:2.95");
        assertThat(List.of(at(7), hear(codec, other))).map(Recognition::meaning).containsOnly(Meaning.UNKNOWN);
    }

    @Test
    void nothingInTheClearIsBelievedOfADeviceWithAKey() {
        Codec keyed = Packets.codecOf("advertisements: [{manufacturer: ffff, fields: [{name: x, type: uint8}]}]");
        keyed.useKey(Packets.SENDER, SealedPackets.KEY);

        assertThat(print(hear(keyed, report(null, "m ffff 01", "s feaa 2000 0bb8 1580 00000064 00000019"))
                        .meaning()))
                .startsWith("! The data is not encrypted");
    }

    private Recognition at(long counter) {
        return hear(codec, report(null, "s fcd2 " + SealedPackets.btHome(Packets.SENDER, "02c409 1a01 3a01", counter)));
    }
}
