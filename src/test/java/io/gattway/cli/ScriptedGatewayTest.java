package io.gattway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a real gateway does not do on request: broken connections, strangers' answers, and newer fields. */
class ScriptedGatewayTest {

    private interface Answer {
        void give(HttpExchange exchange) throws IOException;
    }

    private final BlockingQueue<Answer> answers = new LinkedBlockingQueue<>();
    private final List<String> resumedAfter = new CopyOnWriteArrayList<>();
    private final List<String> paths = new CopyOnWriteArrayList<>();
    private final List<String> queries = new CopyOnWriteArrayList<>();
    private final HttpServer server;
    private final String url;
    private final Shell shell;

    ScriptedGatewayTest() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            paths.add(exchange.getRequestURI().getPath());
            queries.add(exchange.getRequestURI().getQuery());
            resumedAfter.add(exchange.getRequestHeaders().getFirst("Last-Event-ID"));
            requireNonNullElse(answers.poll(), answer(502, "text/html", "<h1>Bad Gateway</h1>"))
                    .give(exchange);
        });
        server.start();
        url = "http://127.0.0.1:" + server.getAddress().getPort();
        shell = new Shell(url);
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private static Answer answer(int status, String type, String body) {
        return exchange -> {
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(status, 0);
            exchange.getResponseBody().write(body.replace('\'', '"').getBytes(UTF_8));
            exchange.close();
        };
    }

    private void thenJson(int status, String body) {
        answers.add(answer(status, "application/json", body));
    }

    private void thenEvents(String... events) {
        answers.add(answer(
                200,
                "text/event-stream",
                Stream.of(events).map(event -> "data: " + event + "\n\n").collect(joining())));
    }

    @Test
    void watchResumesAfterItsLastEventAndShowsGaps() {
        thenEvents("{'id':'a-1','type':'new-kind','size':1}");
        thenJson(503, "{'code':'adapter-unavailable','detail':'Starting.'}");
        thenEvents(
                "{'id':'b-1','type':'gap','reason':'slow-client','missed':7}",
                "{'id':'b-2','type':'new-kind','size':2}");
        assertThat(shell.out("watch --events -n 2").lines())
                .containsExactly("new-kind  size=1", "gap  events lost: 7 (slow-client)", "new-kind  size=2");
        assertThat(resumedAfter).containsExactly(null, "a-1", "a-1");
    }

    @Test
    void withNothingToResumeFromTheLossIsStillShown() {
        thenEvents();
        thenEvents("{'id':'a-1','type':'adapter'}");
        assertThat(shell.run("watch --events -n 1 --json").expect(0).column("type"))
                .containsExactly("gap", "adapter");
    }

    @Test
    void watchGivesUpWhenItIsNoLongerAllowed() {
        thenEvents();
        thenJson(401, "{'code':'unauthenticated','detail':'The token has expired.'}");
        assertThat(shell.run("watch --events").expect(4).err()).contains("has expired");
    }

    @Test
    void aWatchThatEndsInAnOutageFails() {
        thenEvents();
        assertThat(shell.run("watch --events -d 2s").expect(3).err()).contains("may be missing");
    }

    @Test
    void theFieldsThatAreKeptAreShownBesideTheError() {
        thenEvents("{'id':'a-1','type':'polled','hex':'01','decoded':{'battery':1},'decodeError':'x is left out.'}");
        assertThat(shell.out("watch --events -n 1")).contains("battery: 1 (x is left out.)");
    }

    @Test
    void aFatalProblemEndsAWatch() {
        thenEvents("{'id':'a-1','type':'problem','code':'attribute-not-found','detail':'It is gone.','fatal':true}");
        assertThat(shell.run("watch lamp fff1 --json").expect(5).err()).contains("It is gone.");
    }

    @Test
    void aWriteWithNoAnswerIsInDoubtAndIsNotRepeated() {
        answers.add(HttpExchange::close);
        assertThat(shell.run("write lamp fff2 01").expect(10).err()).contains("Outcome: unknown");
        assertThat(paths).hasSize(1);
    }

    @Test
    void aWriteToNoGatewayWasNotSent() {
        server.stop(0);
        assertThat(shell.run("write lamp fff2 01").expect(3).err())
                .contains("No gateway answers at " + url, "Outcome: not-sent");
    }

    @Test
    void aStrangersPageIsNotAGateway() {
        answers.add(answer(200, "text/html", "<h1>Welcome</h1>"));
        assertThat(shell.run("adapters").expect(3).err()).contains("status 200", "not a gateway");
        assertThat(shell.run("watch -a").expect(3).err()).contains("status 502", "not a gateway");
    }

    @Test
    void aPrefixIsKept() {
        thenJson(200, "[]");
        shell.set("GATTWAY_URL", url.replace("http://", "") + "/ble/api/v1/")
                .run("adapters")
                .expect(0);
        assertThat(paths).containsExactly("/ble/api/v1/adapters");
    }

    @Test
    void theOptionNamesTheGatewayBeforeTheVariable() {
        thenJson(200, "[]");
        thenJson(200, "[]");
        var elsewhere = new Shell("ftp://unused");
        elsewhere.run("--url", url, "adapters").expect(0);
        elsewhere.run("peripherals --url=" + url).expect(0);
        assertThat(paths).containsExactly("/api/v1/adapters", "/api/v1/peripherals");
    }

    @Test
    void anAddressOrAnAliasCostsOneRequestAndIsNeverTakenForAName() {
        thenJson(200, "{'hex':'01'}");
        assertThat(shell.run("read lamp fff1").expect(0).err()).isEmpty();
        for (String device : List.of("lamp", "c0ffee000003")) {
            thenJson(404, "{'code':'device-not-found','detail':'C0:FF:EE:00:00:03 has not been heard.'}");
            shell.run("read " + device + " fff1").expect(5);
        }
        assertThat(paths).hasSize(3).allMatch(path -> path.endsWith("/value"));
    }

    private void thenNoSuchAlias() {
        thenJson(404, "{'code':'device-not-found','detail':'No device has the alias lamp.'}");
    }

    @Test
    void aNameThatIsNotKnownIsScannedFor() {
        thenNoSuchAlias();
        thenJson(200, "[{'address':'AA:00:00:00:00:02','name':'Lamp 2'}]");
        thenJson(200, "[{'address':'AA:00:00:00:00:01','name':'Lamp '}]");
        thenJson(200, "{'hex':'01'}");
        assertThat(shell.run("read lamp fff1").expect(0).err()).isEqualTo("'lamp' is AA:00:00:00:00:01.\n");
        assertThat(paths).last().isEqualTo("/api/v1/devices/AA:00:00:00:00:01/characteristics/fff1/value");
    }

    @Test
    void aWordThatNamesNothingIsNotFoundAlsoWithNoAdapter() {
        thenNoSuchAlias();
        thenJson(200, "[]");
        thenJson(200, "[]");
        assertThat(shell.run("read lamp fff1").expect(5).err()).contains("the alias or the name 'lamp'");
        thenNoSuchAlias();
        thenJson(503, "{'code':'adapter-unavailable','detail':'All are off.'}");
        assertThat(shell.run("read lamp fff1").expect(5).err()).contains("the alias 'lamp'", "All are off.");
    }

    @Test
    void aWordThatNamesNothingHasTheFieldsOfAProblem() {
        thenNoSuchAlias();
        thenJson(200, "[]");
        thenJson(200, "[]");
        assertThat(shell.run("read lamp fff1 --json").expect(5).err())
                .startsWith("{\"type\":\"about:blank\",\"title\":\"Not Found\",\"status\":404,");
    }

    @Test
    void aChangeListensForNamesakesFirst() {
        String lock = "{'address':'AA:00:00:00:00:01','name':'Lock'}";
        thenJson(200, "[" + lock + "]");
        thenJson(200, "[" + lock + ",{'address':'AA:00:00:00:00:02','name':'Lock'}]");
        assertThat(shell.run("write name:Lock fff1 aa").expect(2).err())
                .contains("Scanning for 6 s", "2 devices have the name", "not-sent");
        assertThat(queries).containsExactly("name=Lock", "name=Lock&scan=6s");

        thenJson(200, "[]");
        thenJson(200, "[" + lock + "]");
        assertThat(shell.run("write name:lock fff1 aa").expect(5).err()).contains("If you mean 'Lock'");

        thenJson(200, "[" + lock + "]");
        thenJson(200, "[" + lock + "]");
        thenJson(200, "{}");
        shell.run("write name:Lock fff1 aa").expect(0);
        assertThat(paths).last().isEqualTo("/api/v1/devices/AA:00:00:00:00:01/characteristics/fff1/value");
    }

    @Test
    void aChangeOfAConnectedDeviceNeedsNoScan() {
        thenJson(200, "[{'address':'AA:00:00:00:00:01','name':'Lock','state':'connected'}]");
        thenJson(200, "{}");
        assertThat(shell.run("write name:Lock fff1 aa").expect(0).err()).isEqualTo("'Lock' is AA:00:00:00:00:01.\n");
    }

    @Test
    void aListThatIsCutShortProvesNoNameUnique() {
        thenJson(200, "[{'address':'AA:00:00:00:00:01','name':'Lamp'},");
        assertThat(shell.run("write name:Lamp fff1 01").expect(3).err()).contains("Outcome: not-sent");
        assertThat(paths).containsExactly("/api/v1/devices");
    }

    @Test
    void aSilentGatewayOfTheFleetMayHaveANamesake() {
        String lamp = "{'address':'AA:00:00:00:00:01','name':'Lamp','gateway':'hall','adapter':'hci0','heardBy':[{}]}";
        String sketch = "{'address':'AA:00:00:00:00:02','gateway':'attic','advertisement':{},'heardBy':[{}]}";
        thenJson(200, "[" + lamp + "]");
        thenJson(200, "[" + lamp + "," + sketch + "]");
        assertThat(shell.run("write name:Lamp fff1 01").expect(9).err()).contains("attic has not answered", "not-sent");
        thenJson(200, sketch);
        assertThat(shell.run("watches lamp --add fff1").expect(9).err()).contains("not known in full");
        assertThat(paths).hasSize(3);
    }

    @Test
    void aCommandDoesNotTurnToANameWhenItsAliasGoes() {
        thenEvents();
        thenNoSuchAlias();
        thenJson(401, "{'code':'unauthenticated','detail':'Enough.'}");
        shell.run("watch lamp fff1 --json").expect(4);
        assertThat(paths).hasSize(3).allMatch(path -> path.startsWith("/api/v1/devices/lamp/"));
    }

    @Test
    void aScanShowsProgressOnATerminalAndWipesIt() {
        var mayEnd = new CompletableFuture<Void>();
        thenJson(200, "[]");
        thenEvents("{'device':'A'}", "{'device':'B'}", "{'device':'A'}");
        answers.add(exchange -> {
            mayEnd.completeOnTimeout(null, Shell.PATIENCE.toSeconds(), TimeUnit.SECONDS)
                    .join();
            answer(200, "application/json", "[]").give(exchange);
        });
        Shell.Run scan = shell.onTerminal().run("scan -d 5m").awaitErr("of 300s, 2 heard");
        mayEnd.complete(null);
        assertThat(scan.expect(0).err()).startsWith("\rScanning [").endsWith(" \rNo device was found.\n");
    }

    @Test
    void theGatewaysOfAFleetAreListed() {
        String fleet = """
                [{'name':'attic','state':'unreachable','url':null,'adapters':[],'ownedDevices':0,'clashCount':0},
                 {'name':'hall','self':true,'state':'online','url':'http://hall','version':'1.0','ownedDevices':3,
                  'clashCount':2,'adapters':[{'name':'hci0','powered':true},{'name':'hci1','powered':false}]}]""";
        thenJson(200, fleet);
        assertThat(shell.out("gateways").lines())
                .containsExactly(
                        "NAME    STATE        URL          VERSION  ADAPTERS          OWNS  CLASHES",
                        "attic   unreachable                                          0",
                        "hall *  online       http://hall  1.0      hci0, hci1 (off)  3     2");
        thenJson(200, fleet);
        assertThat(shell.run("gateways --json").expect(0).column("name")).containsExactly("attic", "hall");
    }

    @Test
    void aGatewayInNoFleetSaysSo() {
        thenJson(200, "[]");
        Shell.Run run = shell.run("gateways").expect(0);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("in no fleet");
    }

    @Test
    void aDevicesGatewayIsShownOnlyInAFleet() {
        String alone = "{'address':'AA','gateway':null,'heardBy':null}";
        String inFleet = """
                {'address':'AA','gateway':'hall','heardBy':[{'gateway':'hall','rssi':-50,'linked':true},
                 {'gateway':'attic','rssi':-70,'linked':false},{'gateway':'shed','rssi':null,'linked':false}]}""";
        assertThat(scanAndShow(alone)).doesNotContainIgnoringCase("gateway").doesNotContain("Heard by");
        assertThat(scanAndShow(inFleet).lines())
                .containsSubsequence(
                        "ADDRESS  GATEWAY",
                        "AA       hall",
                        "Gateway   hall",
                        "Heard by  hall (linked), attic (-70 dBm), shed (not lately)");
    }

    private String scanAndShow(String device) {
        thenJson(200, "[]");
        thenJson(200, "[" + device + "]");
        thenJson(200, device);
        return shell.out("scan -d 0") + shell.out("show lamp --no-connect");
    }

    @Test
    void watchExplainsWhatHappensInAFleet() {
        thenEvents(
                "{'id':'a-1','type':'gap','reason':'gateway-lost','gateway':'attic'}",
                "{'id':'a-2','type':'gap','reason':'gateway-lost','missed':1}",
                "{'id':'a-3','type':'connection','reason':'moved','gateway':'hall'}");
        assertThat(shell.out("watch --events -n 1").lines())
                .containsExactly(
                        "gap  events lost: unknown (gateway-lost)  The stream from the gateway attic broke off.",
                        "gap  events lost: 1 (gateway-lost)  The stream from the device's gateway broke off.",
                        "connection  reason=moved gateway=hall  The device is passing to another gateway.");
    }

    @Test
    void watchPutsAnUpdateInWords() {
        thenEvents("{'id':'a-1','type':'firmware','device':'AA','update':'u','state':'failed','bytesSent':5,"
                + "'bytesTotal':9,'problem':{'code':'update-failed','detail':'No room.'}}");
        assertThat(shell.out("watch --events -n 1"))
                .isEqualTo("AA  firmware  failed, 5 of 9 bytes: No room. (update-failed)\n");
    }

    @Test
    void doctorAsksAboutTheFleet() {
        thenJson(200, "{'state':'off'}");
        thenJson(200, "[{'name':'hall','self':true,'state':'unreachable','problem':'NATS refuses the login.'}]");
        assertThat(shell.run("doctor").expect(11).out()).containsPattern("FAULT +fleet +NATS refuses the login");
    }

    @Test
    void doctorNotesEachRemedyOnceAndCountsNoneAsAFault() {
        String faultsOfTheBus = shell.run("doctor").expect(11).err();
        thenJson(200, "{'state':'off'}");
        thenJson(200, "[]");
        thenJson(200, """
                [{'name':'hci0','abilities':['rssi','channels'],'remedies':{'parameters':'Add it.','phy':'Add it.'}},
                 {'name':'hci1','abilities':[],'remedies':{'parameters':'Add it.','phy':'Buy another.'}},
                 {'name':'older'}]""");
        Shell.Run doctor = shell.run("doctor").expect(11);
        assertThat(doctor.out().replaceAll(" +", " ").lines().filter(line -> line.contains("abilities")))
                .containsExactly(
                        "ok abilities hci0 has rssi, channels.",
                        "note abilities hci0 lacks parameters, phy; hci1 lacks parameters. Add it.",
                        "note abilities hci1 lacks phy. Buy another.");
        assertThat(doctor.err()).isEqualTo(faultsOfTheBus);
    }

    @Test
    void abilitiesAreListedUnlessTheGatewayIsOlder() {
        thenJson(200, "[{'name':'hci0','abilities':['rssi','channels']},{'name':'hci1','abilities':[]}]");
        assertThat(shell.out("adapters").lines())
                .containsExactly(
                        "NAME  POWERED  SCANNING  ABILITIES",
                        "hci0  no       no        rssi, channels",
                        "hci1  no       no        none");
        thenJson(200, "[{'name':'hci0'}]");
        assertThat(shell.out("adapters").lines()).containsExactly("NAME  POWERED  SCANNING", "hci0  no       no");
    }

    @Test
    void showGivesWhatIsKnownOfTheLink() {
        assertThat(linkIn(200, "{'rssi':-48,'interval':7.5,'latency':0,'supervisionTimeout':5000.0,'phy':'le-2m'}"))
                .containsExactly("Link -48 dBm, interval 7.5 ms, latency 0, timeout 5000 ms, PHY le-2m");
        assertThat(linkIn(200, "{'rssi':-48,'interval':null,'latency':null,'supervisionTimeout':null,'phy':null}"))
                .containsExactly("Link -48 dBm");
        assertThat(linkIn(200, "{'state':'connected','mtu':23}")).isEmpty();
        assertThat(linkIn(503, "{'code':'fleet-unavailable','detail':'Away.'}")).isEmpty();
    }

    private Stream<String> linkIn(int status, String connection) {
        thenJson(200, "{'address':'AA','state':'connected'}");
        thenJson(status, connection);
        return shell.out("show lamp --no-connect")
                .replaceAll(" +", " ")
                .lines()
                .filter(line -> line.startsWith("Link"));
    }

    @Test
    void aRefusedChannelShowsTheGatewaysProblem() {
        thenJson(409, "{'status':409,'code':'operation-not-supported','detail':'Install the drop-in.'}");
        assertThat(shell.run("channel lamp 128").expect(7).err())
                .isEqualTo("gattway: Install the drop-in. (operation-not-supported)\n");
    }

    @Test
    void aChannelSaysWhatStandsInItsWay() {
        thenJson(200, "{'type':'channel','sendMtu':512}");
        assertThat(shell.run("channel lamp 128").expect(3).err()).contains("does not pass WebSockets on");
        assertThat(shell.run("channel lamp 128").expect(3).err()).contains("status 502", "not a gateway");
        server.stop(0);
        assertThat(shell.run("channel lamp 128").expect(3).err()).contains("No gateway answers at " + url);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void simulatedDevicesAreCalledSo(boolean simulated) {
        for (String words : List.of("adapters", "scan -d 0", "scan -d 0 --json")) {
            answers.clear();
            thenJson(200, "[{'name':'x','simulated':%s,'future':[1]}]".formatted(simulated));
            thenJson(200, "[{'address':'AA:00:00:00:00:01','future':{}}]");
            assertThat(shell.out(words).contains("simulated")).as(words).isEqualTo(simulated);
        }
    }
}
