package io.gattway.firmware;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.firmware.smp.UpdateMode;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded faults at any moment of an update. Whatever they are, the device ends with the right bytes. */
class UpdateFaultsTest {

    private static final int SEEDS = Integer.getInteger("seeds", 6);

    static Stream<Arguments> samplesAndSeeds() {
        return Sample.all().stream()
                .flatMap(sample -> IntStream.range(0, SEEDS).mapToObj(seed -> Arguments.of(sample, seed)));
    }

    @ParameterizedTest
    @MethodSource("samplesAndSeeds")
    void oneUpdateOutlastsCutLinksAndLostPackets(Sample sample, int seed) {
        Workshop shop = sample.workshop(seed);
        var random = new Random(seed);
        var requests = new AtomicInteger();
        Set<Integer> cutAt = random.ints(3, 5, 200).boxed().collect(Collectors.toSet());
        shop.device.onRequest(request -> {
            if (cutAt.contains(requests.incrementAndGet())) {
                shop.rig.loop.delay(ofMillis(random.nextInt(60))).subscribe(null, null, shop.device::dropLink);
            }
        });
        shop.rig.await(shop.put(sample.file()));

        for (int fault = 0; fault < 8; fault++) {
            shop.rig.pass(ofMillis(random.nextInt(4000)));
            switch (random.nextInt(4)) {
                case 0 -> shop.device.loseNextCommands(1 + random.nextInt(3));
                case 1 -> shop.device.refuseNextConnects(1);
                default -> shop.device.dropLink();
            }
        }

        shop.assertRuns(shop.end(), sample.application());
        assertThat(shop.device.isConfirmed()).isTrue();
        shop.assertAtRest();
    }

    @ParameterizedTest
    @MethodSource("samplesAndSeeds")
    void theSameFileFinishesWhatAKillOrACancelHasLeft(Sample sample, int seed) {
        Workshop shop = sample.workshop(seed);
        var random = new Random(seed * 31L + sample.lines().hashCode());

        String address = put(shop, sample);
        for (int fault = 0; fault < 2; fault++) {
            shop.rig.pass(ofMillis(random.nextInt(15_000)));
            if (random.nextBoolean()) {
                shop.killAndRestart();
            } else {
                shop.rig.await(shop.firmware.updates.cancel(address));
            }
            address = put(shop, sample);
        }

        UpdateView update = shop.endAt(address);
        shop.rig.pass(ofSeconds(5));
        shop.assertRuns(update, sample.application());
        assertThat(shop.device.isConfirmed()).isTrue();
    }

    /** Follows the advice that is given for a bootloader which has neither a name nor the package's init packet. */
    private static String put(Workshop shop, Sample sample) {
        return shop.rig.await(shop.put(sample.file())
                .thenReturn(Workshop.DEVICE)
                .onErrorResume(
                        failure -> failure.getMessage().contains("nothing shows that it is this device's"),
                        failure -> shop.put(Workshop.NEXT, sample.file(), UpdateMode.TEST_AND_CONFIRM)
                                .thenReturn(Workshop.NEXT)));
    }
}
