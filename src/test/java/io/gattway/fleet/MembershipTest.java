package io.gattway.fleet;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.contract.Client;
import io.gattway.device.AdapterView;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Text;
import io.gattway.memory.MemoryBudget;
import io.gattway.testing.FirmwareRig;
import io.gattway.testing.Rig;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MembershipTest {

    private final Rig rig = new Rig();
    private final FakeNats nats = new FakeNats(rig.loop);

    private record Node(Fleet fleet, FakeNats.Client client) {

        /** Such as "attic online". */
        List<String> sees() {
            return fleet.gateways().stream()
                    .map(gateway -> gateway.name() + " " + Text.of(gateway.state()))
                    .toList();
        }
    }

    @Test
    void eachListsAllWithTheirAdaptersAndProblems() {
        Node cellar = join("cellar");
        Node attic = join("attic");
        assertThat(List.of(attic.sees(), cellar.sees())).containsOnly(List.of("attic online", "cellar online"));

        rig.await(rig.gateway.adapters().setPowered("hci0", false));
        rig.pass(ofSeconds(3));
        GatewayView seen = cellar.fleet().gateways().get(0);
        assertThat(seen)
                .usingRecursiveComparison()
                .ignoringFields("self", "clashes")
                .isEqualTo(attic.fleet().gateways().get(0));
        assertThat(seen.self()).isFalse();
        assertThat(seen.adapters()).map(AdapterView::powered).containsExactly(false);
        assertThat(seen.problem()).isNotBlank();
    }

    @Test
    void oneThatStopsIsKnownToAtOnceAndHasItsNameBackAtOnce() {
        Node attic = join("attic");
        rig.await(join("cellar").fleet().leave());
        assertThat(attic.sees()).contains("cellar stopped");
        assertThat(nats.connections()).isOne();

        assertThat(join("cellar").fleet().problem()).isEmpty();
    }

    @Test
    void oneThatFallsSilentIsUnreachableWithinEightSecondsAndForgottenAfterADay() {
        Node attic = join("attic");
        Node cellar = join("cellar");
        cellar.client().isCutOff = true;
        rig.pass(ofSeconds(5));
        assertThat(attic.sees()).contains("cellar online");
        rig.pass(ofSeconds(3));
        assertThat(attic.sees()).containsExactly("attic online", "cellar unreachable");
        assertThat(cellar.sees()).containsExactly("attic unknown", "cellar unreachable");

        rig.pass(ofHours(24));
        assertThat(attic.sees()).containsExactly("attic online");
    }

    @Test
    void aSecondGatewayWithTheSameNameWaitsUntilTheFirstHasDied() {
        Node first = join("attic");
        Node second = join("attic");
        rig.pass(ofMinutes(1));
        assertThat(first.fleet().problem()).isEmpty();
        assertThat(second.fleet().problem().orElseThrow()).contains("Another gateway has the name attic");

        rig.await(second.fleet().leave());
        Node third = join("attic");
        assertThat(first.fleet().joins())
                .as("whose entry the second's stop has left alone")
                .isOne();
        first.client().isCutOff = true;
        rig.pass(ofSeconds(10));
        assertThat(third.fleet().problem()).isEmpty();
    }

    @Test
    void whileNatsIsDownNobodyIsTakenForDeadAndAllJoinAgain() {
        Node attic = join("attic");
        Node cellar = join("cellar");
        nats.kill();
        rig.pass(ofMinutes(10));
        assertThat(attic.fleet().problem()).contains("It does not answer.");
        assertThat(attic.client().attempts).isBetween(100, 200);

        nats.start();
        for (int i = 0; i < 100; i++) {
            assertThat(attic.sees()).doesNotContain("cellar unreachable");
            rig.pass(ofMillis(100));
        }
        assertThat(List.of(attic.sees(), cellar.sees())).containsOnly(List.of("attic online", "cellar online"));
    }

    @Test
    void aWatchThatHasDiedIsReplacedAndBlamesNobody() {
        Node attic = join("attic");
        join("cellar");
        attic.client().hasDeadWatch = true;
        rig.passUntil(() -> attic.fleet().problem().isPresent());
        assertThat(attic.sees()).contains("cellar unknown");

        attic.client().hasDeadWatch = false;
        rig.pass(ofSeconds(1));
        assertThat(attic.sees()).containsExactly("attic online", "cellar online");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'version':1,'run':'a','join':1,'url':'u','release':'9','adapters':[],'later':true} | online
            {'version':2,'run':'a','join':1,'url':'u','release':'9','adapters':[]}              | incompatible
            {'version':1,'run':7,'join':1,'url':'u','release':'9','adapters':[]}                | incompatible
            {'version':1,'run':'a','join':1,'url':'u','release':'9','adapters':[{}]}            | incompatible
            not JSON                                                                   | incompatible
            """)
    void aLaterReleaseMayAddFieldsAndAnyOtherEntryIsShownAsIncompatible(String entry, String state) {
        Node attic = join("attic");
        nats.put("gattway_members", "cellar", Bytes.ofText(entry.replace('\'', '"')));
        rig.pass(ofSeconds(1));
        assertThat(attic.sees()).containsExactly("attic online", "cellar " + state);
    }

    @Test
    void theListIsBoundedAndTheDeadMakeRoom() {
        Node attic = join("attic");
        IntStream.range(0, 1100).forEach(i -> nats.put("gattway_members", "g" + i, Bytes.ofText("?")));
        rig.pass(ofSeconds(10));
        join("cellar");
        assertThat(attic.sees()).hasSize(1001).contains("cellar online");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
    void underAnyCutsTwoWithOneNameAreNeverBothInTheFleetAndAllAgreeInTheEnd(int seed) {
        var random = new Random(seed);
        List<Node> nodes =
                Stream.of("attic", "attic", "cellar", "shed").map(this::join).toList();
        for (int step = 0; step < 3000; step++) {
            FakeNats.Client client = nodes.get(random.nextInt(nodes.size())).client();
            switch (random.nextInt(100)) {
                case 0, 1, 2 -> client.isCutOff = true;
                case 3, 4, 5, 6, 7 -> client.isCutOff = false;
                case 8 -> {
                    nats.kill();
                    nats.start();
                }
                default -> rig.pass(ofMillis(random.nextInt(300)));
            }
            assertThat(nodes.subList(0, 2))
                    .anyMatch(node -> node.fleet().problem().isPresent());
        }
        nodes.forEach(node -> node.client().isCutOff = false);
        rig.pass(ofSeconds(15));
        assertThat(nodes)
                .filteredOn(node -> node.fleet().problem().isEmpty())
                .hasSize(3)
                .map(Node::sees)
                .containsOnly(List.of("attic online", "cellar online", "shed online"));
    }

    private Node join(String name) {
        FakeNats.Client client = nats.new Client();
        var fleet = new Fleet(
                rig.loop,
                client,
                new Fleet.Self(
                        name,
                        () -> "http://" + name,
                        "1.0",
                        rig.gateway,
                        MemoryBudget.unlimited().calls(),
                        FirmwareRig.idleSpool(),
                        new MemoryLedger()),
                100);
        fleet.join();
        rig.pass(ofMillis(100));
        return new Node(fleet, client);
    }
}
