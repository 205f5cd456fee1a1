package io.gattway.codec;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumbersTest {

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void aPlainNumberPrintsEveryDigitAndIsWholeIfItCanBe(long seed) {
        var random = new Random(seed);
        for (int i = 0; i < 20_000; i++) {
            long limit = BigDecimal.TEN.pow(1 + random.nextInt(18)).longValue();
            BigDecimal exact = BigDecimal.valueOf(random.nextLong(-limit, limit), random.nextInt(14));

            Number plain = Numbers.plain(exact);

            assertThat(new BigDecimal(plain.toString())).isEqualByComparingTo(exact);
            assertThat(plain instanceof Long)
                    .isEqualTo(exact.stripTrailingZeros().scale() <= 0);
        }
    }
}
