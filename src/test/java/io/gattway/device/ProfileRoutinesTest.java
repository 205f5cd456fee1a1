package io.gattway.device;

import static io.gattway.testing.Fixtures.steps;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.codec.Profile;
import io.gattway.testing.Rig;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileRoutinesTest {
    private static final String ROUTINES = """
            setup:
              - {op: write, path: characteristics/fff1, hex: 0100}
            watch:
              - characteristics/fff3
              - every: 1m
                steps: [{op: write, path: characteristics/fff4, hex: 12e4}]
            """;

    private final Rig rig = new Rig();
    private final List<Profile> profiles = new ArrayList<>();

    @Test
    void theyRunOnlyWhileTheUserHasTurnedThemOn() {
        load("match: {name: Gadget}\n" + ROUTINES);
        rig.await(rig.read("fff1"));
        rig.assertAtRest();
        assertThat(rig.requests).containsExactly("read fff1");

        assertThat(rig.configure(config -> config.withUseProfile(true)).useProfile())
                .isTrue();
        rig.pass(ofSeconds(70));
        assertThat(rig.writes()).containsExactly("fff1 0100", "fff4 12e4", "fff4 12e4");
        assertThat(rig.gadget.isSubscribed("characteristics/fff3")).isTrue();

        rig.configure(config -> config.withUseProfile(null));
        rig.assertAtRest();
        assertThat(rig.storage.loadSettings()).isEmpty();
    }

    @Test
    void theGatewayListensUntilADeviceThatHasNotBeenHeardMatches() {
        rig.gadget.setInRange(false);
        load("match: {name: Gadget}\n" + ROUTINES, "devices[0].address=" + Rig.GADGET, "devices[0].use-profile=true");
        rig.pass(ofMinutes(10));
        rig.gadget.setInRange(true);
        rig.pass(ofSeconds(10));

        assertThat(rig.writes()).containsExactly("fff1 0100", "fff4 12e4");
        assertThat(rig.gateway.status().adapters()).noneMatch(adapter -> adapter.scanning());
    }

    @Test
    void aProfileThatMatchesByTheTableSetsUpTheVeryLinkThatFoundIt() {
        load("match: {service: aaa0}\n" + ROUTINES);
        rig.configure(config -> config.withUseProfile(true));
        rig.assertAtRest();

        assertThat(rig.await(rig.read("fff1"))).isEqualTo("0100");
    }

    @Test
    void theDevicesOwnSetupReplacesTheProfiles() {
        load("match: {name: Gadget}\n" + ROUTINES);
        rig.configure(
                config -> config.withUseProfile(true).withSetup(steps("{'op':'write','path':'fff1','hex':'07'}")));
        rig.pass(ofSeconds(10));

        assertThat(rig.writes()).containsExactly("fff1 07", "fff4 12e4");
    }

    @Test
    void aReloadChangesOnlyWhatHasChanged() {
        load("match: {name: Gadget}\n" + ROUTINES);
        rig.configure(config -> config.withUseProfile(true));
        rig.pass(ofSeconds(10));

        profiles.set(0, profile("match: {name: Gadget}\n" + ROUTINES.replace("12e4", "ff")));
        rig.gateway.useProfiles(profiles);
        rig.pass(ofSeconds(10));
        assertThat(rig.writes()).containsExactly("fff1 0100", "fff4 12e4", "fff4 ff");

        profiles.clear();
        rig.gateway.useProfiles(profiles);
        rig.assertAtRest();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            hex: 0100                               | 0100
            text: 1e3                               | 316533
            value: 010, format: utf8                | 303130
            value: 500, format: uint16be            | 01f4
            value: [1.10, '1', true], format: json  | 5b312e31302c2231222c747275655d
            """)
    void aValueIsWrittenAsItWasTyped(String fields, String hex) {
        Routine setup = parse("setup: [{op: write, path: characteristics/fff1, %s}]".formatted(fields))
                .setup();
        assertThat(((Step.Write) setup.steps().get(0)).value()).hasToString(hex);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            setup:~- {op: delay, duration: 1s}~- {op: wirte}                    | 4 | 'wirte' is not one of
            setup:~- op: write~  path: characteristics/fff1~  hex:              | 5 | A value is missing
            setup:~- {op: write, path: characteristics/fff1, value: &a [*a]}    | 3 | levels deep
            watch:~- every: 1m~  steps:~  - {op: read, pth: x}                  | 5 | 'pth' is not a known field
            watch:~- steps: [{op: read, path: characteristics/fff1}]            | 3 | steps need every
            watch:~- characteristics/fff1~- fff2                                | 4 | not an attribute path
            watch: [a, a, a, a, a, a, a, a, a]                                  | 2 | 8 watches at most
            """)
    void aFaultIsNamedWithItsFileAndLine(String yaml, int line, String cause) {
        assertThatThrownBy(() -> parse(yaml.replace('~', '\n'))).hasMessageContainingAll("p.yaml, line " + line, cause);
    }

    private static ProfileRoutines parse(String yaml) {
        return ProfileRoutines.parse(
                profile("match: {name: x}\n" + yaml).definition().routines());
    }

    private static Profile profile(String yaml) {
        return Profile.parse("p.yaml", yaml.getBytes(UTF_8));
    }

    private void load(String yaml, String... settings) {
        profiles.add(profile(yaml));
        rig.extensions = new Extensions(List.of(), profiles, List.of());
        rig.restart(settings);
    }
}
