package io.gattway.radio.bluez.dbus;

import static io.gattway.radio.bluez.dbus.ScriptedBus.AfterBegin.BE_FULL;
import static io.gattway.radio.bluez.dbus.ScriptedBus.AfterBegin.HANG_UP;
import static io.gattway.radio.bluez.dbus.ScriptedBus.AfterBegin.SERVE;
import static io.gattway.radio.bluez.dbus.ScriptedBus.AfterBegin.STAY_SILENT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gattway.radio.bluez.BusProbe;
import io.gattway.radio.bluez.BusReport;
import io.gattway.radio.bluez.BusReport.NoBus;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reaching a bus, on scripted sockets. BusNamespaceIT has a real one. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BusDialerTest {

    private static final Duration AMPLE = Duration.ofSeconds(20);
    private static final Duration BRIEF = Duration.ofMillis(200);
    private static final BusReport REACHED = new BusReport.NotRunning();

    private final List<ScriptedBus> buses = new ArrayList<>();

    @TempDir
    Path folder;

    @AfterEach
    void noConnectionIsLeftOpen() throws IOException {
        for (ScriptedBus bus : buses) {
            await().pollDelay(Duration.ZERO).until(() -> bus.connections.get() == 0);
            bus.close();
        }
    }

    private ScriptedBus bus(String name, UnaryOperator<String> script, ScriptedBus.AfterBegin then) throws IOException {
        var bus = new ScriptedBus(folder.resolve(name), script, then);
        buses.add(bus);
        return bus;
    }

    private ScriptedBus bus(String name) throws IOException {
        return bus(name, ScriptedBus::acrossNamespaces, SERVE);
    }

    private String at(String name) {
        return "unix:path=" + folder + "/" + name;
    }

    @Test
    void itClaimsNoUid() throws IOException {
        ScriptedBus bus = bus("bus");
        assertThat(BusProbe.ask(at("bus"), AMPLE)).isEqualTo(REACHED);
        assertThat(bus.heard).containsOnly("AUTH EXTERNAL", "DATA", "BEGIN");
    }

    @ParameterizedTest
    @ValueSource(strings = {"EXTERNAL 3", "ANONYMOUS"})
    void aBusThatWantsSomethingElseIsReachedToo(String wanted) throws IOException {
        bus(
                "bus",
                line -> line.startsWith("AUTH " + wanted) ? ScriptedBus.OK : "REJECTED EXTERNAL ANONYMOUS\r\n",
                SERVE);
        assertThat(BusProbe.ask(at("bus"), AMPLE)).isEqualTo(REACHED);
    }

    @Test
    void theFirstEntryThatAdmitsUsIsTaken() throws IOException {
        bus("barred", ScriptedBus::acrossNamespaces, HANG_UP);
        bus("a b;c");
        ScriptedBus later = bus("later");
        String list = String.join(
                ";",
                "tcp:",
                "unix:abstract=a",
                "junk",
                at("none"),
                at("barred"),
                "unix:guid=00,path=" + folder + "/a%20b%3bc",
                "unix:guid=00,path=" + folder + "/later");
        assertThat(BusProbe.ask(list, AMPLE)).isEqualTo(REACHED);
        assertThat(later.heard).isEmpty();
    }

    @Test
    void aSilentEntryLeavesTheNextItsOwnTime() throws IOException {
        bus("silent", line -> "", SERVE);
        bus("bus");
        assertThat(BusProbe.ask(at("silent") + ";" + at("bus"), Duration.ofSeconds(2)))
                .isEqualTo(REACHED);
    }

    @ParameterizedTest
    @ValueSource(strings = {"a b", "a=b:c", "100%", "a%20b", "a%00", "a;b", "a;"})
    void aPathThatIsNotEscapedStillWorks(String name) throws IOException {
        bus(name);
        assertThat(BusProbe.ask(at(name), AMPLE)).isEqualTo(REACHED);
        assertThat(BusProbe.ask(at(name) + ",guid=stale,", AMPLE)).isEqualTo(REACHED);
    }

    @Test
    void theEscapedMeaningComesFirst() throws IOException {
        bus("a b");
        ScriptedBus verbatim = bus("a%20b");
        assertThat(BusProbe.ask(at("a%20b"), AMPLE)).isEqualTo(REACHED);
        assertThat(verbatim.heard).isEmpty();
    }

    @Test
    void eachEntrysCauseIsNamed() throws IOException {
        bus("rejects", line -> "REJECTED EXTERNAL\r\n", SERVE);
        bus("barred", ScriptedBus::acrossNamespaces, HANG_UP);
        bus("full", ScriptedBus::acrossNamespaces, BE_FULL);
        bus("rude", line -> null, SERVE);
        bus("web", line -> "HTTP/1.1 400\u001b\r\n", SERVE);
        bus("endless", line -> "x".repeat(2000), SERVE);
        List<String> entries = new ArrayList<>(List.of("tcp:"));
        List.of("none", "%", "rejects", "barred", "full", "rude", "web", "endless")
                .forEach(name -> entries.add(at(name)));
        assertThatThrownBy(() -> BusDialer.dial(String.join(";", entries), AMPLE))
                .hasMessageContainingAll(
                        "'tcp:': the transport 'tcp' is not supported",
                        "none': there is no socket",
                        "%': a % in",
                        "rejects': it answered 'REJECTED EXTERNAL'",
                        "barred': it hung up after authentication",
                        "full': it answered 'org.freedesktop.DBus.Error.LimitsExceeded'",
                        "rude': It hung up",
                        "web': It does not speak D-Bus: it said 'HTTP/1.1 400?'",
                        "endless': It does not speak D-Bus");
    }

    @Test
    void silenceAtAnyStepEndsAtTheDeadline() throws IOException {
        bus("auth", line -> "", SERVE);
        bus("data", line -> line.equals("DATA") ? "OK 01" : "DATA\r\n", SERVE);
        bus("claim", line -> line.equals("AUTH EXTERNAL") ? "REJECTED EXTERNAL\r\n" : "", SERVE);
        bus("hello", ScriptedBus::acrossNamespaces, STAY_SILENT);
        for (String step : List.of("auth", "data", "claim", "hello")) {
            assertThat(BusProbe.ask(at(step), BRIEF))
                    .as(step)
                    .isEqualTo(new NoBus(NoBus.Cause.NO_ANSWER, "No answer within 200ms"));
        }
    }

    @Test
    void aFullBacklogEndsAtTheDeadline() throws IOException {
        try (ServerSocketChannel frozen = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
            frozen.bind(UnixDomainSocketAddress.of(folder.resolve("bus")), 1);
            for (int attempt = 0; attempt < 4; attempt++) {
                assertThatThrownBy(() -> BusDialer.dial(at("bus"), BRIEF)).isInstanceOf(BusUnreachable.class);
            }
        }
    }
}
