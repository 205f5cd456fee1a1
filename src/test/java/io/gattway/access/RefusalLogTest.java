package io.gattway.access;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.testing.LogLines;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RefusalLogTest {

    private Duration now = Duration.ZERO;
    private final RefusalLog refusals = new RefusalLog(() -> now.toNanos());

    @Test
    void aRefusalIsLoggedOnceAMinute() {
        try (var log = new LogLines(RefusalLog.class)) {
            refuse("One");
            now = Duration.ofSeconds(59);
            refuse("One");
            refuse("Two");
            now = Duration.ofSeconds(60);
            refuse("One");
            assertThat(log.lines())
                    .map(line -> line.substring(line.length() - 3))
                    .containsExactly("One", "Two", "One");
        }
    }

    @Test
    void aFloodOfDifferentOnesIsCutOffForThatMinute() {
        try (var log = new LogLines(RefusalLog.class)) {
            IntStream.range(0, 1000).forEach(site -> refuse("Site " + site));
            assertThat(log.lines())
                    .hasSize(RefusalLog.MAX_PER_MINUTE + 1)
                    .last()
                    .asString()
                    .startsWith("No more");

            now = Duration.ofMinutes(1);
            refuse("Later");
            assertThat(log.lines()).last().asString().endsWith("Later");
        }
    }

    private void refuse(String detail) {
        GattException refusal = ErrorCode.FORBIDDEN.because(detail);
        assertThat(refusals.noted(refusal)).isSameAs(refusal);
    }
}
