package io.gattway.cli.doctor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.json.Json;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FleetCheckTest {

    private static final String HALL = "{'name':'hall','self':true,'state':'online','clashes':[]}";

    @Test
    void aStoppedGatewayIsCountedAndIsNoTrouble() {
        assertThat(examine("{'name':'attic','state':'stopped','clashCount':1}", HALL))
                .containsExactly(Finding.ok("fleet", "Joined as hall. Gateways online: 1 of 2."));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'state':'unreachable'                    | attic has died or has lost NATS.
            'state':'incompatible'                   | attic runs a release
            'state':'online','problem':'It is off.'  | attic can reach no device. It is off.
            'state':'online','clashCount':2          | attic has settings that clash with the fleet's: 2.
            """)
    void anotherGatewaysTroubleIsAWarning(String members, String detail) {
        List<Finding> findings = examine("{'name':'attic'," + members + "}", HALL);
        assertThat(findings).extracting(Finding::status).containsExactly(Finding.Status.OK, Finding.Status.WARNING);
        assertThat(findings.get(1).detail()).contains(detail);
    }

    @Test
    void beingOutOfTheFleetIsAFaultAndEachClashAWarning() {
        assertThat(
                        examine(
                                "{'name':'attic','state':'unreachable'}",
                                "{'self':true,'state':'unreachable','problem':'NATS refuses.','clashes':[{'detail':'A'},{'detail':'B'}]}"))
                .extracting(finding -> finding.status() + " " + finding.detail())
                .containsExactly("FAULT NATS refuses.", "WARNING A", "WARNING B");
    }

    @Test
    void thereIsNoFindingOutsideAFleetOrWithNoGateway() {
        assertThat(examine()).isEmpty();
        assertThat(FleetCheck.examine(() -> {
                    throw Failure.of(ExitCode.NO_GATEWAY, Failure.GATEWAY_UNREACHABLE, "No gateway answers.");
                }))
                .isEmpty();
    }

    private static List<Finding> examine(String... gateways) {
        String answer = "[" + String.join(",", gateways).replace('\'', '"') + "]";
        return FleetCheck.examine(() -> Json.read(answer.getBytes(UTF_8)));
    }
}
