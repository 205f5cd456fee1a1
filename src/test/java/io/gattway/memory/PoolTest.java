package io.gattway.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PoolTest {

    private static final int KB = 1024;

    private final Pool pool = Pool.sharedByClients(1200 * KB, "It is full.");

    @Test
    void aRefusalSaysWhyIsCountedAndTakesNothing() {
        Claim claim = pool.newClaim();
        claim.add(900 * KB);
        assertThatThrownBy(() -> claim.add(1))
                .isInstanceOfSatisfying(
                        GattException.class,
                        failure -> assertThat(failure.code()).isEqualTo(ErrorCode.LIMIT_REACHED))
                .hasMessage("It is full.");
        assertThat(pool.used()).isEqualTo(900 * KB);
        assertThat(pool.refusals()).isOne();
    }

    @Test
    void smallCallsHaveTheLastQuarterWhateverOthersHaveForced() {
        pool.newClaim().force(5000 * KB);
        assertThat(fits(pool.newClaim(), 17 * KB)).isFalse();
        assertThat(IntStream.range(0, 100).filter(call -> fits(pool.newClaim(), 10 * KB)))
                .hasSize(30);
    }

    @Test
    void streamsLeaveTheLastQuarterToCallsThatEnd() {
        assertThat(IntStream.range(0, 200).filter(stream -> {
                    Claim claim = pool.newClaim();
                    claim.force(10 * KB);
                    boolean admitted = catchThrowable(claim::forgoReserve) == null;
                    if (!admitted) {
                        claim.release();
                    }
                    return admitted;
                }))
                .hasSize(89);
        pool.newClaim().force(5000 * KB);
        assertThat(fits(pool.newClaim(), 10 * KB)).isTrue();
    }

    @Test
    void oneAccountLeavesRoomForOthers() {
        Pool.Account greedy = pool.newAccount();
        assertThat(IntStream.range(0, 100).filter(call -> fits(greedy.newClaim(), 100 * KB)))
                .hasSize(5);
        assertThat(fits(pool.newClaim(), 400 * KB)).isTrue();
    }

    @Test
    void workThatOutlivesItsCallerKeepsItsMemory() {
        Claim claim = pool.newClaim();
        claim.add(KB);
        Runnable done = claim.keep();
        claim.release();
        claim.release();
        assertThat(pool.used()).isEqualTo(KB);
        done.run();
        claim.force(KB);
        claim.keep().run();
        assertThat(pool.used()).isZero();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5, 6, 7, 8})
    void thePoolHoldsWhatItsClaimsDoAndNoMoreThanItsLimit(long seed) {
        var random = new Random(seed);
        List<Pool.Account> accounts =
                Stream.generate(pool::newAccount).limit(40).toList();
        List<Claim> claims = new ArrayList<>();
        for (int step = 0; step < 2000; step++) {
            claims.add(accounts.get(random.nextInt(accounts.size())).newClaim());
            Claim claim = claims.get(random.nextInt(claims.size()));
            switch (random.nextInt(4)) {
                case 0 -> claim.release();
                case 1 -> claim.resize(claim.size() / 2);
                default -> fits(claim, random.nextInt(random.nextBoolean() ? 4 * KB : 200 * KB));
            }
            assertThat(pool.used())
                    .isEqualTo(claims.stream().mapToLong(Claim::size).sum())
                    .isLessThanOrEqualTo(pool.limit());
        }
        assertThat(pool.refusals()).isPositive();
        claims.forEach(Claim::release);
        assertThat(pool.used()).isZero();
    }

    private static boolean fits(Claim claim, long bytes) {
        return catchThrowable(() -> claim.add(bytes)) == null;
    }
}
