package io.gattway.loop;

import static java.time.Duration.ofMillis;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.testing.VirtualTime;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import reactor.test.StepVerifier;

class BulkWorkTest {

    private final VirtualTime time = new VirtualTime(1);
    private final List<String> done = new ArrayList<>();

    @Test
    void itRestsAfterASliceAndOtherTasksDoNotWaitForIt() {
        time.loop.execute(() -> IntStream.range(0, 5)
                .forEach(number -> time.loop.whenFree(() -> {
                    done.add("bulk " + number);
                    time.pass(ofMillis(1));
                })));
        time.loop.execute(() -> done.add("call"));
        assertThat(done).containsExactly("bulk 0", "bulk 1", "bulk 2", "call");
        time.pass(ofMillis(10));
        assertThat(done).endsWith("call", "bulk 3", "bulk 4");
    }

    @Test
    void aQuestionIsPutOnlyOnceItsAnswerIsAskedFor() {
        StepVerifier.create(time.loop.callWhenFree(() -> done.add("asked")), 0)
                .then(() -> assertThat(done).isEmpty())
                .thenRequest(1)
                .expectNext(true)
                .verifyComplete();
    }
}
