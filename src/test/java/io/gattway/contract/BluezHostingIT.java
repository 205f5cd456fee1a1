package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The gateway hosts on hci1, and bleak is the central on hci0. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BluezHostingIT implements HostingContract {

    private static final List<String> SETTINGS = List.of("--gattway.adapters=hci1");

    private final Vm vm = new Vm();
    private Bleak bleak;

    @BeforeAll
    void start() throws IOException {
        // At BlueZ's own MTU every value fits one packet, and no read or write would be a long one.
        // By default BlueZ also discovers the services of each central.
        reconfigure("/GATT/a ExchangeMTU = 64\n/Reverse/s/false/true/");
        vm.startGateway(SETTINGS);
        bleak = new Bleak(vm);
        bleak.forget();
    }

    @AfterAll
    void stop() {
        try {
            bleak.close();
        } finally {
            vm.close();
            reconfigure("/ExchangeMTU/d\n/Reverse/s/true/false/");
        }
    }

    private void reconfigure(String edit) {
        vm.shell("sed -i '%s' /run/main.conf; old=$(pidof bluetoothd); kill $old; tail --pid=$old -f /dev/null"
                .formatted(edit));
        eventually(() -> assertThat(
                        vm.shell(
                                "dbus-send --system --print-reply --dest=org.bluez /org/bluez/hci1 org.freedesktop.DBus.Properties.Get string:org.bluez.Adapter1 string:Powered"))
                .contains("true"));
    }

    @Test
    void aDefinitionComesBackAfterEachKindOfRestart() throws IOException {
        bleak.disconnect();
        host();
        client().write(HOSTED + "/" + TWIN, "99");
        try (Inbox events = client().sse("/events?peripheral=stand-in")) {
            vm.shell("kill -9 $(pidof bluetoothd)");
            HostingContract.next(events, "off-air");
            HostingContract.next(events, "on-air");
            assertServes("99");

            client().send("PATCH", "/adapters/hci1", "{'powered':false}").expect(200);
            HostingContract.next(events, "off-air");
            client().send("PATCH", "/adapters/hci1", "{'powered':true}").expect(200);
            HostingContract.next(events, "on-air");
            assertServes("99");
        }
        vm.killGateway();
        vm.startGateway(SETTINGS);
        assertServes("b0");
    }

    @Test
    void clashesOnOneAdapterAreNamed() throws IOException {
        try (Inbox events = visit()) {
            client().send(
                            "PUT",
                            "/peripherals/second",
                            "{'services':[{'uuid':'fff0','characteristics':[{'uuid':'fff1','properties':['read'],'hex':'c0'}]}]}")
                    .expect(200);

            assertThat(client().get(HOSTED).json().get("notes").toString())
                    .contains("second has a service with the same UUID");
            assertThat(client().get("/peripherals/second").json().get("centrals"))
                    .hasSize(1);
            assertThat(bleak.write(TWIN, "12")).isEqualTo("ok");
            assertThat(HostingContract.next(events, "write").get("hex").asString())
                    .isEqualTo("12");
            assertThat(client().get("/devices/" + Twins.ADDRESS + "/services")
                            .expectProblem(503, "adapter-unavailable")
                            .field("detail"))
                    .contains("cannot connect to itself");
        } finally {
            client().send("DELETE", "/peripherals/second", "");
            bleak.disconnect();
        }
    }

    @Test
    void withoutAcceptPairingAnEncryptedValueWaitsForAPersonsYes() throws IOException {
        host(false);
        for (boolean accept : List.of(false, true)) {
            bleak.find("Stand-in");
            bleak.connect();
            CompletableFuture<String> read =
                    CompletableFuture.supplyAsync(() -> bleak.read(HostingContract.sibling("fff6")));
            eventually(
                    () -> assertThat(client().get("/pairing-requests").json()).hasSize(1));

            String request =
                    client().get("/pairing-requests").json().at("/0/id").asString();
            client().send("PUT", "/pairing-requests/" + request, "{'accept':" + accept + "}")
                    .expect(204);

            assertThat(read.join().equals("66")).as(read.join()).isEqualTo(accept);
        }
    }

    @Test
    void itFindsRoomBesideAnotherProgramsAttributes() throws IOException {
        bleak.disconnect();
        client().send("DELETE", HOSTED, "");
        try (var other = new RunningGateway("--gattway.adapters=hci1", "--gattway.agent.claim-default=false")) {
            other.client()
                    .send(
                            "PUT",
                            "/peripherals/other",
                            "{'advertisement':{'connectable':false},'services':[{'uuid':'ddd0'}]}")
                    .expect(200);

            host();

            assertServes("b0");
        }
    }

    private void assertServes(String hex) {
        bleak.find("Stand-in");
        bleak.connect();
        assertThat(TWINS).map(bleak::read).containsExactly("a0", "a1", hex, "b1");
        bleak.disconnect();
    }

    @Override
    public Client client() {
        return vm.client();
    }

    @Override
    public Phone phone() {
        return bleak;
    }

    @Override
    public String placement() {
        return "adapter=hci1";
    }
}
