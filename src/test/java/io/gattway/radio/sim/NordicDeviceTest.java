package io.gattway.radio.sim;

import static io.gattway.devicefile.NordicDfuSpec.CONTROL_POINT;
import static io.gattway.devicefile.NordicDfuSpec.PACKET;
import static io.gattway.testing.FirmwareFiles.application;
import static io.gattway.testing.FirmwareFiles.damaged;
import static io.gattway.testing.FirmwareFiles.random;
import static io.gattway.testing.FirmwareFiles.softDevice;
import static io.gattway.testing.FirmwareFiles.softDeviceAndBootloader;
import static io.gattway.testing.Fixtures.hex;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.testing.FirmwareFiles.Part;
import java.time.Duration;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.Set;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NordicDeviceTest {

    private static final String ADDRESS = "AA:00:00:00:01:FF";
    private static final String NEXT = "AA:00:00:00:01:00";
    private static final BleUuid BUTTONLESS = BleUuid.parse("8ec90003-f315-4f60-9fb8-838830daea50");
    private static final BleUuid BONDED = BleUuid.parse("8ec90004-f315-4f60-9fb8-838830daea50");
    private static final Part APP = application(2, 5000, 1);
    private static final Bytes PAGE = APP.firmware().slice(0, 4096);
    private static final Duration BOOT = ofSeconds(3);

    private final Central central = new Central();
    private SimulatedDevice device;

    @Test
    void anApplicationIsInstalledThroughTheNextAddress() {
        add("");
        central.connect(ADDRESS);
        assertThat(central.failureOf(central.request(BUTTONLESS, hex("01"))).facts())
                .containsEntry("attCode", 0xfd);
        central.subscribe(BUTTONLESS);
        assertThat(ask(BUTTONLESS, "0200")).isEqualTo("200205");
        assertThat(ask(BUTTONLESS, "02024869")).isEqualTo("200201");
        assertThat(ask(BUTTONLESS, "01")).isEqualTo("200101");
        assertThat(central.hearAfter(BOOT)).containsExactly(NEXT + " Hi");
        assertThat(device.isInBootloader()).isTrue();

        connect(NEXT);
        assertThat(send(APP)).isEqualTo("600401");
        assertThat(central.hearAfter(BOOT)).containsExactly(ADDRESS + " App");
        central.connect(ADDRESS);
        assertThat(central.revision()).isEqualTo(Bytes.ofText("2"));
        assertThat(device.runningImage()).isEqualTo(APP.firmware());
        assertThat(device.firmwareBytesReceived()).isEqualTo(5000);
    }

    @Test
    void withABondTheAddressStays() {
        add("bonded: true");
        central.connect(ADDRESS);
        central.subscribe(BONDED);
        assertThat(ask(BONDED, "02024869")).isEqualTo("200202");
        ask(BONDED, "01");
        assertThat(central.hearAfter(BOOT)).containsExactly(ADDRESS + " DfuTarg");
        connect(ADDRESS);
        send(APP);
        assertThat(device.runningImage()).isEqualTo(APP.firmware());
    }

    @Test
    void aTerseDeviceLeavesWithoutAWordAndReturnsWhenNobodyComes() {
        add("setName: false, replyOnEntry: false");
        central.connect(ADDRESS);
        central.subscribe(BUTTONLESS);
        assertThat(ask(BUTTONLESS, "02024869")).isEqualTo("200202");
        central.failureOf(central.request(BUTTONLESS, hex("01")));
        assertThat(central.hearAfter(ofSeconds(115))).containsExactly(NEXT + " DfuTarg");
        assertThat(central.notified).isEmpty();
        assertThat(central.hearAfter(ofSeconds(10))).containsExactly(ADDRESS + " App");
    }

    @ParameterizedTest
    @CsvSource({
        "version: 3, 60040b05",
        "version: 2, 600401",
        "'version: 3, preventDowngrade: false', 600401",
        "hardwareVersion: 51, 60040b06",
        "softDevice: 0xb6, 60040b07",
        "'hardwareVersion: 52, softDevice: 0x101', 600401",
        "slotSize: 4096, 600404"
    })
    void theInitPacketIsChecked(String options, String reply) {
        inBootloader(options);
        assertThat(object(1, APP.initPacket())).isEqualTo(reply);
    }

    @Test
    void requestsOutOfOrderOrOfTheWrongSizeAreRefused() {
        inBootloader("");
        assertThat(control("0102 00100000")).isEqualTo("600108");
        assertThat(control("0101 01020000")).isEqualTo("600104");
        assertThat(control("0603")).isEqualTo("600605");
        assertThat(control("7f")).isEqualTo("607f02");
        assertThat(object(1, APP.initPacket().slice(0, 50))).isEqualTo("600405");
        object(1, APP.initPacket());
        assertThat(control("0102 00080000")).isEqualTo("600103");
        assertThat(control("0102 00200000")).isEqualTo("600104");
        assertThat(object(2, PAGE)).isEqualTo("600401");
        assertThat(control("04")).isEqualTo("600408");
        assertThat(control("0102 00100000")).isEqualTo("600108");
    }

    @Test
    void progressOutlastsALinkAndOnlyTheInitPacketAReset() {
        inBootloader("");
        object(1, APP.initPacket());
        object(2, PAGE);
        control("0102 88030000");
        central.stream(PACKET, APP.firmware().slice(4096, 4196));
        device.dropLink();
        assertThat(device.isConnected()).isFalse();
        connect(NEXT);
        assertThat(control("0602"))
                .isEqualTo("60060100100000" + progress(APP.firmware().slice(0, 4196)));

        central.await(central.request(CONTROL_POINT, hex("0c")).onErrorComplete());
        connect(NEXT);
        assertThat(control("0601")).isEqualTo("60060100020000" + progress(APP.initPacket()));
        assertThat(control("0602")).isEqualTo("60060100100000" + progress(Bytes.EMPTY));
    }

    @Test
    void receiptsShowLostAndUnalignedPackets() {
        inBootloader("");
        object(1, APP.initPacket());
        control("020200");
        control("0102 00100000");
        device.loseNextCommands(1);
        central.stream(PACKET, PAGE.slice(0, 2 * 244 + 7));
        assertThat(central.nextNotification()).hasToString("600301" + progress(PAGE.slice(244, 488)));
        assertThat(control("04")).isEqualTo("600408");
    }

    @Test
    void aWrongHashLeavesTheOldApplication() {
        add("");
        Bytes old = device.runningImage();
        enter();
        assertThat(send(new Part("", APP.initPacket(), damaged(APP.firmware(), 9))))
                .isEqualTo("60040b0c");
        assertThat(central.hearAfter(BOOT)).containsExactly(ADDRESS + " App");
        assertThat(device.runningImage()).isEqualTo(old);
    }

    @ParameterizedTest
    @CsvSource({"7, false", "8, true"})
    void afterASoftDeviceItWaitsUnderItsOwnName(int majorVersion, boolean waitsForEver) {
        Bytes softDevice = softDevice(majorVersion, 9000, 1);
        Part system = softDeviceAndBootloader(2, softDevice, random(400, 2));
        add("");
        enter();
        assertThat(send(system)).isEqualTo("600401");
        assertThat(central.hearAfter(BOOT)).containsExactly(NEXT + " DfuTarg");
        assertThat(device.runningImages()).endsWith(softDevice, random(400, 2));
        connect(NEXT);
        central.pass(ofSeconds(15));
        assertThat(device.isInBootloader()).isEqualTo(waitsForEver);
        central.pass(ofMinutes(3));
        assertThat(device.isInBootloader()).isEqualTo(waitsForEver);
    }

    @Test
    void aConnectReachesEitherTheBootloaderOrItsNamesake() {
        add("startInBootloader: true");
        SimulatedDevice neighbour = central.add(NEXT, "protocol: nordic-dfu");
        assertThat(central.hearAfter(BOOT)).containsExactly(NEXT + " App", NEXT + " DfuTarg");
        Set<Boolean> reached = new HashSet<>();
        for (int attempt = 0; attempt < 12; attempt++) {
            central.connect(NEXT);
            assertThat(device.isConnected()).isEqualTo(central.finds(PACKET)).isNotEqualTo(neighbour.isConnected());
            reached.add(device.isConnected());
            device.dropLink();
            neighbour.dropLink();
        }
        assertThat(reached).hasSize(2);
    }

    @Test
    void observersAndRangeCoverTheBootloader() {
        inBootloader("");
        Set<Bytes> seen = new HashSet<>();
        device.onRequest(request -> seen.add(request.value()));
        control("0601");
        assertThat(seen).containsExactly(hex("0601"));
        device.setInRange(false);
        assertThat(central.hearAfter(BOOT)).isEmpty();
    }

    private void add(String options) {
        device = central.add(ADDRESS, "protocol: nordic-dfu, " + options);
    }

    private void inBootloader(String options) {
        add("startInBootloader: true, " + options);
        connect(NEXT);
    }

    private void enter() {
        central.connect(ADDRESS);
        central.subscribe(BUTTONLESS);
        ask(BUTTONLESS, "02024869");
        ask(BUTTONLESS, "01");
        central.pass(BOOT);
        connect(NEXT);
    }

    private void connect(String address) {
        central.connect(address);
        central.subscribe(CONTROL_POINT);
    }

    /** Gives the answer to the last execute. */
    private String send(Part part) {
        String reply = object(1, part.initPacket());
        Bytes firmware = part.firmware();
        for (int from = 0; from < firmware.length(); from += 4096) {
            reply = object(2, firmware.slice(from, Math.min(firmware.length(), from + 4096)));
        }
        return reply;
    }

    private String object(int type, Bytes content) {
        assertThat(control("010" + type + word(content.length()))).isEqualTo("600101");
        central.stream(PACKET, content);
        return control("04");
    }

    private String control(String request) {
        return ask(CONTROL_POINT, request);
    }

    private String ask(BleUuid characteristic, String request) {
        central.await(central.request(characteristic, hex(request)));
        return central.nextNotification().toString();
    }

    private static String progress(Bytes received) {
        var crc = new CRC32();
        crc.update(received.toArray());
        return word(received.length()) + word((int) crc.getValue());
    }

    private static String word(int number) {
        return HexFormat.of().toHexDigits(Integer.reverseBytes(number));
    }
}
