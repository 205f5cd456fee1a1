package io.gattway.fleet.reports;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.Report;
import io.gattway.testing.VirtualTime;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CopiesTest {

    private final VirtualTime time = new VirtualTime(1);
    private final Copies copies = new Copies(time.loop);

    /**
     * A delivery is a gateway's letter and a content's, and then how many seconds it has been under way. A dot is a pause of
     * 1 s, and a dash one of 3 s. The verdicts are given by their first letters.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Ax Ax Bx              | CCC
            Ax Ay Bx Bx By        | CCSSC
            Ax Ay Ax Bx By Bx     | CCCSSC
            Ax Ay Ax By Bx        | CCCSC
            Ay Bx By              | CCO
            Ax . Ay . Bx          | CCC
            Bx Ax . Ay . Bx       | CCCC
            Ax . Ay . Bx2         | CCS
            Ax . Ay - Bx4         | CCS
            . Ay Bx1 By           | CLC
            Ax Bx - Ay Bx         | CCCC
            """)
    void eachDeliveryIsJudged(String deliveries, String verdicts) {
        var judged = new StringBuilder();
        for (String delivery : deliveries.split(" ", -1)) {
            if (delivery.length() == 1) {
                time.pass(Duration.ofSeconds(delivery.equals("-") ? 3 : 1));
                continue;
            }
            var content = new Content(Report.BROADCAST, Map.of("value", delivery.substring(1, 2)), Set.of());
            long delay = Duration.ofSeconds(Long.parseLong("0" + delivery.substring(2)))
                    .toNanos();
            judged.append(copies.judge(delivery.substring(0, 1), content, null, time.loop.ticks() - delay)
                    .name()
                    .charAt(0));
        }
        assertThat(judged).hasToString(verdicts);
    }
}
