package io.gattway.fleet;

import static io.gattway.fleet.SharingGateway.address;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.device.Baseline;
import io.gattway.device.CallOptions;
import io.gattway.device.DeviceConfig;
import io.gattway.device.DeviceKey;
import io.gattway.device.DeviceSettings;
import io.gattway.device.LinkRequest;
import io.gattway.device.Routine;
import io.gattway.device.Storage.Entry;
import io.gattway.device.Watch;
import io.gattway.fleet.settings.Ledger.Loss;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Outcome;
import io.gattway.gatt.Phy;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.MemorySettings;
import io.gattway.testing.Fixtures;
import io.gattway.testing.Pending;
import io.gattway.testing.Rig;
import io.gattway.testing.VirtualTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SharedSettingsTest {

    private static final String BUCKET = "gattway_settings";
    private static final Routine WRITE = Fixtures.steps("{'op':'write','path':'fff1','hex':'01'}");
    private static final String WRITABLE =
            "services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [write]}]}]";

    private final VirtualTime time = new VirtualTime(7);
    private final FakeNats nats = new FakeNats(time.loop);
    private final SharingGateway attic = new SharingGateway(time, nats, "attic");
    private final SharingGateway cellar = new SharingGateway(time, nats, "cellar");
    private final SharingGateway loft = new SharingGateway(time, nats, "loft");

    @Test
    void aChangeHoldsOnAllGatewaysAndSoDoesForgetting() {
        join(attic, cellar);
        List<Watch> watches = List.of(new Watch(Rig.path("fff2"), ofSeconds(60)));
        DeviceConfig all = new DeviceConfig(
                new DeviceSettings("Lamp", true, null, watches),
                WRITE,
                true,
                keyOf(1),
                false,
                new LinkRequest(LinkRequest.Preset.FAST, 22.5, null, null, Phy.LE_2M, false));
        time.await(attic.patch(1, old -> all));
        assertThat(attic.configOf(1)).isEqualTo(all);
        time.pass(ofMillis(500));
        assertThat(cellar.configOf(1)).isEqualTo(all);
        assertThat(cellar.gateway.devices().addressOf("lamp")).isEqualTo(address(1));

        time.await(cellar.forget(1));
        time.pass(ofMillis(500));
        assertThat(List.of(attic.stored, cellar.stored)).containsOnly(Map.of());
    }

    @Test
    void changesOfTwoFieldsAtOnceBothHold() {
        join(attic, cellar);
        var first = time.start(attic.patch(1, alias("lamp")));
        time.await(cellar.patch(1, key(1)));
        first.result();
        assertConverged();
        assertThat(attic.configOf(1)).isEqualTo(key(1).apply(alias("lamp").apply(DeviceConfig.NONE)));
        assertThat(List.of(attic.clashes(), cellar.clashes())).containsOnly(List.of());
    }

    @Test
    void joiningKeepsAllOfBothAndReportsAClashUntilTheDeviceIsPatched() {
        join(attic.having(1, key(1)).having(2, alias("door")));
        join(cellar.having(1, key(2)).having(1, alias("lamp")).having(3, key(3)));
        assertConverged();
        assertThat(attic.stored).hasSize(3);
        assertThat(cellar.configOf(1)).isEqualTo(key(1).apply(alias("lamp").apply(DeviceConfig.NONE)));
        assertThat(cellar.ledger.losses()).map(Loss::value).containsExactly(json(keyOf(2)));

        restart(cellar);
        assertThat(clashesOf(cellar)).containsExactly("1 key");
        assertThat(cellar.clashes().toString())
                .doesNotContain(keyOf(1).bytes().toString(), keyOf(2).bytes().toString());
        time.await(cellar.patch(1, UnaryOperator.identity()));
        assertThat(cellar.ledger.losses()).isEmpty();
        assertThat(cellar.clashes()).isEmpty();
    }

    @Test
    void aClashGoesWhenTheFleetsValueOfThatFieldChanges() {
        join(attic.having(1, key(1)));
        join(cellar.having(1, key(2)));
        time.await(attic.patch(1, alias("lamp")));
        assertConverged();
        assertThat(clashesOf(cellar)).containsExactly("1 key");
        time.await(attic.patch(1, key(3)));
        assertConverged();
        assertThat(cellar.clashes()).isEmpty();
    }

    @Test
    void aLosingValueIsOnDiskBeforeItIsOverwrittenAndAFullDiskOnlyDelays() {
        join(attic.having(1, key(1)));
        cellar.failsToSaveSettings = true;
        join(cellar.having(1, key(2)));
        assertThat(cellar.configOf(1).key()).isEqualTo(keyOf(2));
        assertThat(cellar.ledger.losses()).map(Loss::value).containsExactly(json(keyOf(2)));

        cellar.failsToSaveSettings = false;
        assertConverged();
        assertThat(clashesOf(cellar)).containsExactly("1 key");
    }

    @Test
    void aChangeThatOnlyTheFleetHasStoredSaysSoAndComesLater() {
        join(attic, cellar);
        attic.failsToSaveSettings = true;
        assertThat(time.failureOf(attic.patch(1, key(1))).detail()).startsWith("The fleet has the change");
        attic.failsToSaveSettings = false;
        assertConverged();
        assertThat(attic.configOf(1).key()).isEqualTo(keyOf(1));
    }

    @Test
    void aDeletionReachesAGatewayThatWasAwayWheneverItCrashed() {
        join(attic, cellar);
        for (int millis = 0; millis < 50; millis += 5) {
            time.await(attic.patch(1, key(1)));
            assertConverged();
            time.start(attic.patch(1, alias("lamp")));
            time.pass(ofMillis(millis));
            cellar.crash();
            time.await(attic.patch(1, alias(null)));
            join(cellar);
            assertConverged();
            assertThat(cellar.configOf(1).settings().alias()).isNull();
        }
        cellar.crash();
        time.await(attic.forget(1));
        join(cellar);
        assertConverged();
        assertThat(cellar.stored).isEmpty();
        assertThat(cellar.clashes()).isEmpty();
    }

    @Test
    void aLostFileOfSettingsDeletesNothingForTheOthers() {
        join(attic.having(1, key(1)), cellar);
        cellar.crash();
        cellar.stored = Map.of();
        join(cellar);
        assertConverged();
        assertThat(cellar.configOf(1).key()).isEqualTo(keyOf(1));
    }

    @Test
    void aWipedBucketIsFilledAgainFromAllGateways() {
        join(attic.having(1, key(1)), cellar);
        cellar.crash();
        time.await(attic.patch(1, alias("lamp")));
        nats.kill();
        nats.loseDisk();
        attic.crash();
        nats.start();
        // To the attic's old base, the cellar's entry would look like the alias cleared.
        join(cellar);
        join(attic);
        assertConverged();
        assertThat(cellar.configOf(1)).isEqualTo(key(1).apply(alias("lamp").apply(DeviceConfig.NONE)));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anOlderBucketGetsTheNewerValuesAndDeletionsBack(boolean gatewaysRestart) {
        join(
                attic.having(1, key(1))
                        .having(2, alias("door"))
                        .having(3, alias("lamp"))
                        .having(4, key(4)),
                cellar);
        Runnable backup = nats.backUp();
        time.await(attic.patch(1, key(11)));
        time.await(attic.patch(2, key(2)));
        time.await(attic.patch(3, alias(null)));
        time.await(cellar.patch(2, alias("lamp")));
        time.await(cellar.forget(4));
        assertConverged();
        Map<DeviceAddress, Entry> newer = attic.stored;

        restore(backup);
        if (gatewaysRestart) {
            List.of(attic, cellar).forEach(SharingGateway::crash);
            join(attic, cellar);
        }
        assertConverged();
        join(loft);
        assertThat(List.of(attic.stored, loft.stored)).containsOnly(newer);
        assertThat(List.of(attic.clashes(), cellar.clashes())).containsOnly(List.of());
    }

    @Test
    void theNewestValuesHoldThoughAStaleGatewayIsBackFirstAfterARestore() {
        join(attic.having(1, key(1)), cellar);
        Runnable backup = nats.backUp();
        time.await(attic.patch(1, key(2)));
        time.await(attic.patch(2, key(2)));
        assertConverged();
        cellar.crash();
        time.await(attic.patch(1, key(3)));
        time.await(attic.forget(2));
        attic.crash();

        restore(backup);
        join(cellar);
        IntStream.range(0, 5).forEach(i -> time.await(cellar.patch(1, alias("name" + i))));
        join(attic);
        assertConverged();
        assertThat(cellar.stored).containsOnlyKeys(address(1));
        assertThat(cellar.configOf(1)).isEqualTo(key(3).apply(alias("name4").apply(DeviceConfig.NONE)));
        assertThat(List.of(attic.clashes(), cellar.clashes())).containsOnly(List.of());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 40})
    void aSettingThatIsChangedBeforeAndAfterARestoreClashesHoweverOften(int writes) {
        join(attic.having(1, key(1)).having(2, key(1)), cellar);
        Runnable backup = nats.backUp();
        cellar.crash();
        time.await(attic.patch(1, key(2)));
        time.await(attic.patch(1, key(3)));
        time.await(attic.forget(2));
        attic.crash();

        restore(backup);
        join(cellar);
        IntStream.rangeClosed(1, writes).forEach(i -> time.await(cellar.patch(1, key(100 + i))));
        time.await(cellar.patch(2, key(2)));
        join(attic);
        assertConverged();
        assertThat(attic.configOf(1).key()).isEqualTo(keyOf(100 + writes));
        assertThat(clashesOf(attic)).containsExactlyInAnyOrder("1 key", "2 key");
        assertThat(attic.ledger.losses()).map(Loss::value).containsExactlyInAnyOrder(json(keyOf(3)), null);
    }

    @Test
    void aRestoredDeletionByNatsToolsDoesNotUndoWhatWasSetSince() {
        join(attic.having(1, key(1)));
        put(1, "");
        time.pass(ofSeconds(1));
        Runnable backup = nats.backUp();
        time.await(attic.patch(1, key(2)));
        restore(backup);
        time.pass(ofSeconds(10));
        assertThat(inBucket(1)).contains(json(keyOf(2)));
    }

    @Test
    void anEpochThatChangesUnderAConnectionMakesTheGatewayJoinAgain() {
        join(attic.having(1, key(1)));
        String before = attic.ledger.epoch();
        nats.put(BUCKET, "epoch", Bytes.ofText("{\"version\":1,\"epoch\":\"other\"}"));
        time.pass(ofSeconds(30));
        assertThat(attic.isJoined()).isTrue();
        assertThat(attic.ledger.epoch()).isNotEqualTo(before);
    }

    @Test
    void withoutNatsItStartsOnItsOwnCopyRefusesChangesAndJoinsAgain() {
        join(attic.having(1, alias("lamp")));
        nats.kill();
        attic.crash();
        attic.start();
        assertThat(attic.gateway.devices().addressOf("lamp")).isEqualTo(address(1));
        assertThat(List.of(time.failureOf(attic.patch(1, key(1))), time.failureOf(attic.forget(1))))
                .allMatch(failure -> failure.code() == ErrorCode.FLEET_UNAVAILABLE)
                .allMatch(failure -> failure.outcome().orElseThrow() == Outcome.NOT_SENT);
        time.await(attic.patch(1, alias("lamp")));
        assertThat(attic.configOf(1)).isEqualTo(alias("lamp").apply(DeviceConfig.NONE));

        nats.start();
        time.passUntil(attic::isJoined);
        time.await(attic.patch(1, key(1)));
        assertThat(inBucket(1)).contains(json(keyOf(1)));
    }

    @Test
    void aWriteThatNatsDoesNotConfirmHasAnUnknownOutcome() {
        join(attic);
        GattException failure = time.failureOf(attic.patch(1, old -> {
            attic.client.isCutOff = true;
            return key(1).apply(old);
        }));
        assertThat(failure.code()).isEqualTo(ErrorCode.FLEET_UNAVAILABLE);
        assertThat(failure.outcome()).contains(Outcome.UNKNOWN);
        assertThat(attic.stored).isEmpty();
    }

    @Test
    void anAliasThatAJoinerHasOnAnotherDeviceStaysWithTheFleets() {
        join(attic.having(2, alias("lamp")));
        join(cellar.having(1, alias("LAMP")).having(1, key(1)));
        assertConverged();
        assertThat(cellar.gateway.devices().addressOf("lamp")).isEqualTo(address(2));
        assertThat(clashesOf(cellar)).containsExactly("1 alias");
        assertThat(inBucket(1)).contains("key").doesNotContain("LAMP");
    }

    @Test
    void ofTwoRacingForAnAliasTheFirstKeepsItAndTheOtherIsReported() {
        join(attic, cellar);
        var first = time.start(attic.patch(2, alias("lamp")));
        time.await(cellar.patch(1, alias("lamp")));
        first.result();
        time.await(attic.patch(2, key(2)));
        assertConverged();
        assertThat(cellar.gateway.devices().addressOf("lamp")).isEqualTo(address(2));
        assertThat(clashesOf(cellar)).containsExactly("1 alias");
        assertThat(inBucket(1)).doesNotContain("\"alias\":\"");
    }

    @Test
    void aGatewayThatMissedTheRaceStillReportsThatItsAliasHasGone() {
        join(attic, cellar);
        var first = time.start(attic.patch(2, alias("lamp")));
        time.await(cellar.patch(1, alias("lamp")));
        cellar.crash();
        first.result();
        time.pass(ofSeconds(1));
        assertThat(inBucket(1)).doesNotContain("\"alias\":\"");
        join(cellar);
        assertThat(clashesOf(cellar)).containsExactly("1 alias");
    }

    @Test
    void aliasesThatWereSwappedOutsideTheFleetAreSwappedInIt() {
        join(attic.having(1, alias("left")).having(2, alias("right")), cellar);
        cellar.crash();
        join(cellar.having(1, alias("right")).having(2, alias("left")));
        assertConverged();
        assertThat(attic.gateway.devices().addressOf("left")).isEqualTo(address(2));
        assertThat(attic.gateway.devices().addressOf("right")).isEqualTo(address(1));
        assertThat(List.of(attic.clashes(), cellar.clashes())).containsOnly(List.of());
    }

    @Test
    void whatIsDeclaredIsNotSharedAndRemovesNothing() {
        attic.stored = Map.of(
                address(1),
                new Entry(
                        alias("lamp").apply(DeviceConfig.NONE.withUseProfile(true)),
                        null,
                        Map.of("profile", new Baseline("ab", Set.of()))));
        join(attic);
        cellar.start(
                "devices[0].address=" + address(2),
                "devices[0].alias=lamp",
                "devices[1].address=" + address(1),
                "devices[1].use-profile=false");
        time.passUntil(cellar::isJoined);
        time.await(cellar.patch(1, key(1)));
        time.pass(ofSeconds(1));

        assertThat(cellar.gateway.devices().addressOf("lamp")).isEqualTo(address(2));
        assertThat(clashesOf(cellar)).containsExactly("1 alias");
        assertThat(attic.stored).containsOnlyKeys(address(1));
        assertThat(inBucket(1)).contains("lamp", "useProfile", "baselines", "key");

        restart(cellar);
        assertConverged();
        assertThat(cellar.clashes()).isEmpty();
    }

    @Test
    void aBaselineAndAnIdentityFoundWithoutNatsAreSharedLater() {
        String hidden = "5A:00:00:00:00:09";
        join(attic, cellar);
        time.await(attic.gateway
                .devices()
                .configure(hidden, old -> alias("lock").apply(old).withSetup(WRITE)));
        assertConverged();
        nats.kill();
        attic.radio.add(Fixtures.device(
                "{address: '%s', pairing: {identity: '%s'}, %s}".formatted(hidden, address(1), WRITABLE)));
        time.await(attic.gateway.pairing().pair("lock", null, CallOptions.DEFAULT));
        time.pass(ofSeconds(1));

        nats.start();
        assertConverged();
        assertThat(cellar.stored).containsOnlyKeys(address(1));
        assertThat(cellar.stored.get(address(1)).baselines()).containsOnlyKeys(WRITE.id());
        assertThat(Stream.of("lock", hidden).map(cellar.gateway.devices()::addressOf))
                .containsOnly(address(1));
        assertThat(List.of(attic.clashes(), cellar.clashes())).containsOnly(List.of());
    }

    @Test
    void fieldsOfALaterReleaseAreKept() {
        join(attic);
        put(1, "{'version':1,'by':'loft','settings':{'alias':'lamp','colour':{'hue':3}}}");
        time.await(attic.patch(1, key(1)));
        assertThat(attic.configOf(1).settings().alias()).isEqualTo("lamp");
        assertThat(inBucket(1)).contains("\"by\":\"loft\"", "\"colour\":{\"hue\":3}", "\"key\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'version':2,'settings':{}}",
                "{'version':1,'settings':{'watch':[{'cron':'*'}]}}",
                "{'version':1}",
                "{'version':1,'settings':{},'history':{'key':[1]}}",
                "?"
            })
    void anEntryThatCannotBeReadIsLeftAloneAndReported(String message) {
        join(attic.having(1, key(1)));
        put(1, message);
        assertThat(time.failureOf(attic.patch(1, key(2))).code()).isEqualTo(ErrorCode.SETTINGS_CONFLICT);
        restart(attic);
        assertThat(clashesOf(attic)).containsExactly("1 all");
        assertThat(attic.configOf(1).key()).isEqualTo(keyOf(1));
        assertThat(inBucket(1)).isEqualTo(message.replace('\'', '"'));

        put(1, "");
        time.pass(ofSeconds(1));
        assertThat(attic.clashes()).isEmpty();
        assertThat(attic.stored).isEmpty();
    }

    @Test
    void anEntryTooLargeForNatsIsRefusedOrStaysWhereItIs() {
        String step = "{'op':'write','path':'fff1','hex':'%s'}".formatted("00".repeat(500));
        Routine steps = Fixtures.steps(Collections.nCopies(15, step).toArray(String[]::new));
        List<Watch> watches = IntStream.range(0, 64)
                .mapToObj(i -> Watch.ofSteps(ofSeconds(600 + i), steps))
                .toList();
        UnaryOperator<DeviceConfig> huge = old -> old.withSettings(new DeviceSettings(null, null, null, watches));
        join(attic.having(1, huge).having(2, key(2)));
        assertThat(clashesOf(attic)).containsExactly("1 all");
        assertThat(inBucket(2)).contains("key");
        assertThat(time.failureOf(attic.patch(3, huge)).code()).isEqualTo(ErrorCode.VALUE_TOO_LONG);

        time.await(attic.forget(1));
        assertThat(attic.clashes()).isEmpty();
    }

    @Test
    void theFleetsSettingsOpenBeyondTheMemorysBoundButAUsersDoNot() {
        cellar.memory =
                MemoryBudget.of(Fixtures.settings("gattway.memory", MemorySettings.class, "memory.stored=1500B"));
        join(attic.having(1, key(1)).having(2, key(2)), cellar);
        assertThat(cellar.stored).hasSize(2);
        assertThat(time.failureOf(cellar.patch(3, key(3))).code()).isEqualTo(ErrorCode.LIMIT_REACHED);
        assertThat(inBucket(3)).isEmpty();
    }

    @Test
    void twoThousandEntriesJoinInSecondsWithFewSavesAndTheListOfClashesIsBounded() {
        attic.stored = entries(0);
        cellar.stored = entries(1);
        long start = time.loop.ticks();
        attic.start();
        time.passUntil(() -> !inBucket(1999).isEmpty());
        cellar.start();
        time.passUntil(cellar::isJoined);
        assertThat(time.loop.since(start)).isLessThan(ofSeconds(7));
        assertThat(cellar.stored).isEqualTo(attic.stored);
        assertThat(List.of(attic.saves, cellar.saves)).containsExactly(0, 1);
        assertThat(cellar.clashes()).hasSize(100);
        assertThat(cellar.ledger.losses()).hasSize(200);
    }

    /** Every tenth has a key that depends on the variant. */
    private static Map<DeviceAddress, Entry> entries(int variant) {
        return IntStream.range(0, 2000)
                .boxed()
                .collect(Collectors.toMap(
                        SharingGateway::address,
                        i -> new Entry(
                                alias("thing-" + i).apply(DeviceConfig.NONE.withKey(keyOf(i % 10 == 0 ? variant : i))),
                                null,
                                Map.of())));
    }

    static LongStream seeds() {
        return LongStream.range(0, Long.getLong("settingsSeeds", 10));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void underRandomFaultsAllConvergeAndNoAcknowledgedChangeIsLostUnreported(long seed) {
        runWithFaults(seed, false);
        assertThat(losses()).allMatch(Loss::isAliasTaken);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theSameHoldsWhenOlderBucketsComeBack(long seed) {
        runWithFaults(seed, true);
    }

    private void runWithFaults(long seed, boolean restores) {
        var random = new Random(seed);
        List<SharingGateway> all = List.of(attic, cellar, loft);
        join(all.toArray(SharingGateway[]::new));
        List<Sent> sent = new ArrayList<>();
        List<Runnable> backups = new ArrayList<>(List.of(nats.backUp()));
        List<Loss> reported = new ArrayList<>();
        all.forEach(gateway -> gateway.onLedger = ledger -> reported.addAll(ledger.losses()));
        for (int step = 1; step <= 120; step++) {
            SharingGateway gateway = all.get(random.nextInt(all.size()));
            int device = random.nextInt(4);
            switch (random.nextInt(restores ? 27 : 24)) {
                case 24, 25 -> backups.add(nats.backUp());
                case 26 -> restore(backups.get(random.nextInt(backups.size())));
                case 0 -> {
                    // A connection that has lost data does not go on, so the cut lasts until it has been given up.
                    FakeNats.Client client = gateway.client;
                    if (!client.isCutOff) {
                        client.isCutOff = true;
                        time.loop.after(ofSeconds(7), () -> client.isCutOff = gateway.client != client);
                    }
                }
                case 1 -> {
                    gateway.crash();
                    gateway.start();
                }
                case 2 -> {
                    nats.kill();
                    time.pass(ofMillis(random.nextInt(500)));
                    nats.start();
                }
                case 3, 4 -> time.pass(ofSeconds(5));
                case 5 -> {
                    Pending<?> call = time.start(gateway.forget(device));
                    sent.add(new Sent(device, "key", null, time.loop.ticks(), call, gateway.isJoined()));
                    sent.add(new Sent(device, "alias", null, time.loop.ticks(), call, gateway.isJoined()));
                }
                case 6, 7, 8, 9, 10, 11, 12, 13, 14 -> {
                    String alias = "name" + random.nextInt(4);
                    sent.add(new Sent(
                            device,
                            "alias",
                            alias,
                            time.loop.ticks(),
                            time.start(gateway.patch(device, alias(alias))),
                            gateway.isJoined()));
                }
                default ->
                    sent.add(new Sent(
                            device,
                            "key",
                            keyOf(step),
                            time.loop.ticks(),
                            time.start(gateway.patch(device, key(step))),
                            true));
            }
            time.pass(ofMillis(random.nextBoolean() ? random.nextInt(3) : random.nextInt(300)));
        }
        time.pass(ofSeconds(30));

        assertThat(all)
                .allMatch(SharingGateway::isJoined)
                .map(gateway -> gateway.stored)
                .containsOnly(attic.stored);
        assertThat(sent).anyMatch(Sent::isAcknowledged);
        for (Sent change : sent) {
            DeviceConfig config = attic.configOf(change.device());
            Object inForce = change.setting().equals("key")
                    ? config.key()
                    : config.settings().alias();
            if (change.isAcknowledged() && !Objects.equals(inForce, change.value())) {
                boolean isReplaced = sent.stream()
                        .anyMatch(other -> other.mayFollow(change) && Objects.equals(inForce, other.value()));
                // An alias that has lost a race is cleared, and the next PATCH of its device ends the clash.
                boolean hasLostRace = inForce == null
                        && change.setting().equals("alias")
                        && inBucket(change.device()).contains("lostAlias");
                // After a restore, a clash may keep this value or a later one.
                boolean hasClashed = restores
                        && sent.stream()
                                .filter(other -> other.mayFollow(change))
                                .anyMatch(other -> reported.stream().anyMatch(other::isKeptBy));
                assertThat(isReplaced || hasLostRace || hasClashed)
                        .as("%s is accounted for, with %s in force", change, inForce)
                        .isTrue();
            }
        }
    }

    private Stream<Loss> losses() {
        return Stream.of(attic, cellar, loft).flatMap(gateway -> gateway.ledger.losses().stream());
    }

    /** {@code isBinding} is false where a gateway outside the fleet may have found nothing to change in its old copy. */
    private record Sent(int device, String setting, Object value, long ticks, Pending<?> call, boolean isBinding) {

        /** A call that has waited for a timeout may have been answered from the gateway's own copy too. */
        boolean isAcknowledged() {
            return call.succeeded()
                    && isBinding
                    && (value instanceof DeviceKey || call.took().compareTo(ofSeconds(1)) < 0);
        }

        boolean isKeptBy(Loss loss) {
            String text = value instanceof DeviceKey key ? json(key) : value == null ? null : "\"" + value + '"';
            return loss.device().equals(address(device))
                    && loss.setting().equals(setting)
                    && Objects.equals(loss.value(), text);
        }

        /** Whether it had not ended when the other was sent. */
        boolean mayFollow(Sent other) {
            return device == other.device
                    && setting.equals(other.setting)
                    && (!call.isDone() || ticks + call.took().toNanos() >= other.ticks);
        }
    }

    private void join(SharingGateway... gateways) {
        for (SharingGateway gateway : gateways) {
            time.passUntil(gateway.start()::isJoined);
            time.pass(ofSeconds(1));
        }
    }

    private void restore(Runnable backup) {
        nats.kill();
        backup.run();
        nats.start();
    }

    private void restart(SharingGateway gateway) {
        gateway.crash();
        join(gateway);
    }

    private void assertConverged() {
        time.pass(ofSeconds(10));
        assertThat(cellar.stored).isEqualTo(attic.stored);
    }

    /** Such as "1 key". */
    private static List<String> clashesOf(SharingGateway gateway) {
        return gateway.clashes().stream()
                .map(clash -> (clash.device().bits() & 0xffff) + " " + clash.setting())
                .toList();
    }

    private String inBucket(int device) {
        return nats.get(BUCKET, idOf(device))
                .map(value -> new String(value.toArray(), UTF_8))
                .orElse("");
    }

    private void put(int device, String message) {
        nats.put(BUCKET, idOf(device), Bytes.ofText(message.replace('\'', '"')));
    }

    private static String idOf(int device) {
        return "%012x".formatted(address(device).bits());
    }

    private static UnaryOperator<DeviceConfig> alias(String alias) {
        return old -> old.withSettings(new DeviceSettings(
                alias,
                old.settings().keepConnected(),
                old.settings().adapter(),
                old.settings().watch()));
    }

    private static UnaryOperator<DeviceConfig> key(int number) {
        return old -> old.withKey(keyOf(number));
    }

    private static DeviceKey keyOf(int number) {
        return DeviceKey.parse("%032x".formatted(number));
    }

    private static String json(DeviceKey key) {
        return '"' + key.bytes().toString() + '"';
    }
}
