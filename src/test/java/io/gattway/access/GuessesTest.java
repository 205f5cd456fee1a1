package io.gattway.access;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.testing.LogLines;
import io.gattway.testing.VirtualTime;
import java.net.InetSocketAddress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GuessesTest {

    private static final InetSocketAddress GUESSER = from("192.0.2.1");

    private final VirtualTime time = new VirtualTime(1);
    private final Guesses guesses = new Guesses(time.loop);

    @Test
    void afterABurstThereIsOneGuessASecond() {
        assertThat(spendAll(GUESSER)).isEqualTo(20);
        time.pass(ofMillis(999));
        assertThat(guesses.isSlowed(GUESSER)).isTrue();
        time.pass(ofMillis(1));
        assertThat(spendAll(GUESSER)).isEqualTo(1);
        time.pass(ofSeconds(1000));
        assertThat(spendAll(GUESSER)).isEqualTo(20);
    }

    @ParameterizedTest
    @CsvSource({
        "192.0.2.1, 192.0.2.2, false",
        "192.0.2.1, ::ffff:192.0.2.1, true",
        "::ffff:192.0.2.1, ::ffff:192.0.2.2, false",
        "2001:db8:0:1::1, [2001:db8:0:1:ffff::2], true",
        "2001:db8:0:1::1, 2001:db8:0:2::1, false",
        "_hidden, unknown, true"
    })
    void addressesShareAnAllowanceOnlyIfOneClientMayHaveBoth(String guesser, String other, boolean shared) {
        spendAll(from(guesser));
        assertThat(guesses.isSlowed(from(other))).isEqualTo(shared);
    }

    @Test
    void aCrowdOfAddressesNeitherGrowsTheTableNorFreesAGuesser() {
        spendAll(GUESSER);
        int counted = 0;
        for (int i = 0; i < 2 * Guesses.MAX_ADDRESSES; i++) {
            counted += guesses.spend(from("2001:db8:%x::1".formatted(i))) ? 1 : 0;
        }
        assertThat(counted).isEqualTo(Guesses.MAX_ADDRESSES - 1 + Guesses.BURST);
        assertThat(guesses.isSlowed(GUESSER)).isTrue();

        time.pass(ofSeconds(20));
        spendAll(from("192.0.2.2"));
        assertThat(guesses.isSlowed(from("192.0.2.3"))).isFalse();
    }

    @Test
    void anAddressIsLoggedOnceUntilItHasRecovered() {
        try (var log = new LogLines(Guesses.class)) {
            for (int second = 0; second < 60; second++) {
                spendAll(GUESSER);
                time.pass(ofSeconds(1));
            }
            assertThat(log.lines()).singleElement().asString().contains("192.0.2.1");
            time.pass(ofSeconds(20));
            spendAll(GUESSER);
            assertThat(log.lines()).hasSize(2);
        }
    }

    private int spendAll(InetSocketAddress from) {
        int spent = 0;
        while (spent < 1000 && guesses.spend(from)) {
            spent++;
        }
        return spent;
    }

    private static InetSocketAddress from(String address) {
        return InetSocketAddress.createUnresolved(address, 1);
    }
}
