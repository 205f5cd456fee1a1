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
     * A delivery is a gateway's letter and a content's, with ! if an encryption counter shows that it is new to that gateway.
     * A dash is a pause of 3 s. The verdicts are given by their first letters.
     */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Ax! Bx! Cx!           | CSS
            Ax! Ax! Bx! Bx! Bx!   | CCSSC
            Ax! - Bx!             | CC
            Ax Ax Bx              | CCC
            Ax Ay Bx Bx By        | CCSSC
            Ax Ay Ax Bx By Bx     | CCCSSC
            Ax Ay Ax By Bx        | CCCSC
            Ay! Bx! By!           | CCO
            Ax Bx - Ay Bx         | CCCC
            """)
    void eachDeliveryIsJudged(String deliveries, String verdicts) {
        var judged = new StringBuilder();
        for (String delivery : deliveries.split(" ", -1)) {
            if (delivery.equals("-")) {
                time.pass(Duration.ofSeconds(3));
                continue;
            }
            var content = new Content(
                    Report.BROADCAST, Map.of("value", delivery.substring(1, 2)), Set.of(), delivery.endsWith("!"));
            judged.append(copies.judge(delivery.substring(0, 1), content).name().charAt(0));
        }
        assertThat(judged).hasToString(verdicts);
    }
}
