package io.gattway.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BrokerCheckTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'state':'disconnected','problem':'It has refused.'                         | FAULT   | It has refused.
            'state':'connected','problem':'Check its access rules.'                    | WARNING | Check its access rules.
            'state':'standby','devices':0                                              | OK      | On standby
            'state':'connected','devices':0                                            | WARNING | No device is published
            'state':'connected','devices':2,'dropped':{'superseded':9,'overflow':3}    | WARNING | start: 3 overflow.
            'state':'connected','devices':2,'devicesOnline':1,'dropped':{'superseded':9} | OK    | 2, of which 1 online
            """)
    void theGatewaysAnswerBecomesOneFinding(String answer, Finding.Status status, String detail) {
        assertThat(examine(answer)).singleElement().satisfies(finding -> {
            assertThat(finding.status()).isEqualTo(status);
            assertThat(finding.detail()).contains(detail);
        });
    }

    @Test
    void thereIsNoneWhileMqttIsOff() {
        assertThat(examine("'state':'off'")).isEmpty();
    }

    private static List<Finding> examine(String members) {
        return BrokerCheck.examine(() -> Json.read(("{" + members.replace('\'', '"') + "}").getBytes(UTF_8)));
    }
}
