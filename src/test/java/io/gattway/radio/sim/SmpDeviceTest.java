package io.gattway.radio.sim;

import static io.gattway.devicefile.SmpSpec.CHARACTERISTIC;
import static io.gattway.testing.FirmwareFiles.damaged;
import static io.gattway.testing.FirmwareFiles.mcuboot;
import static io.gattway.testing.Fixtures.hex;
import static java.time.Duration.ofSeconds;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.testing.FirmwareFiles.Digest;
import io.gattway.testing.FirmwareFiles.Image;
import io.gattway.testing.Fixtures;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.dataformat.cbor.CBORMapper;

class SmpDeviceTest {

    private static final String ADDRESS = "AA:00:00:00:00:01";
    private static final CBORMapper CBOR = new CBORMapper();
    private static final Image NEW = mcuboot("2.0.0+7", 1000, 1);
    private static final String UNTOUCHED = "0 1.0.0 active confirmed";

    private final Central central = new Central();
    private SimulatedDevice device;

    @ParameterizedTest
    @EnumSource(Digest.class)
    void aTestedImageRunsOnceAndThenReverts(Digest digest) {
        Image image = mcuboot("2.0.0+7", 1000, 1, digest, true);
        start("");
        assertThat(upload(0, image.bytes()).get("match").asBoolean()).isTrue();
        assertThat(errorOf(mark(image.bytes().sha256(), false))).isEqualTo(8);
        mark(image.hash(), false);
        assertThat(slots()).containsExactly(UNTOUCHED, "1 2.0.0.7 pending");
        assertThat(errorOf(chunk(NEW.bytes(), 0, 100))).isEqualTo(9);
        assertThat(errorOf(mark(image.hash(), true))).isEqualTo(28);

        reset();
        assertThat(slots()).containsExactly("0 2.0.0.7 active", "1 1.0.0 confirmed");
        assertThat(central.revision()).isEqualTo(Bytes.ofText("2.0.0.7"));
        assertThat(device.runningImage()).isEqualTo(image.bytes());
        assertThat(device.isConfirmed()).isFalse();
        assertThat(errorOf(chunk(NEW.bytes(), 0, 100))).isEqualTo(9);

        reset();
        assertThat(slots()).containsExactly(UNTOUCHED, "1 2.0.0.7");
    }

    @Test
    void aConfirmedImageStaysWithItsOwnTable() {
        start("");
        device.actAsWhenRunning(NEW.bytes(), Fixtures.device("""
                address: %s
                firmware: {protocol: smp}
                services: [{uuid: fff0, characteristics: [{uuid: fff1, properties: [read]}]}]
                """.formatted(ADDRESS)));
        install(NEW);
        assertThat(errorOf(mark(NEW.hash(), false))).isEqualTo(33);
        mark(NEW.hash(), true);
        reset();
        assertThat(slots()).containsExactly("0 2.0.0.7 active confirmed", "1 1.0.0");
        assertThat(central.finds(BleUuid.of(0xfff1))).isTrue();
    }

    @Test
    void anImageThatCrashesRevertsUnlessItWasConfirmedFirst() {
        start("");
        device.crashWhenRunning(NEW.bytes());
        install(NEW);
        assertThat(slots()).containsExactly(UNTOUCHED, "1 2.0.0.7");
        mark(NEW.hash(), true);
        device.powerCycle();
        assertThat(central.hearAfter(ofSeconds(30))).isEmpty();
    }

    @Test
    void theBootloaderErasesADamagedOrOlderImage() {
        start("preventDowngrade: true");
        install(new Image("", damaged(NEW.bytes(), 600), NEW.hash()));
        assertThat(slots()).containsExactly(UNTOUCHED);
        install(mcuboot("0.9.9", 100, 1));
        assertThat(slots()).containsExactly(UNTOUCHED);
    }

    @Test
    void anUploadResumesAfterALostLinkButNotAfterAReset() {
        start("alignment: 4");
        assertThat(chunk(NEW.bytes(), 0, 103)).hasToString("{\"off\":100}");
        assertThat(chunk(NEW.bytes(), 103, 200)).hasToString("{\"off\":100}");
        chunk(NEW.bytes(), 100, 300);
        device.dropLink();
        connect();
        assertThat(chunk(NEW.bytes(), 0, 40)).hasToString("{\"off\":300}");
        reset();
        assertThat(chunk(NEW.bytes(), 300, 400)).hasToString("{\"off\":0}");
        assertThat(device.firmwareBytesReceived()).isEqualTo(540);
    }

    @Test
    void theShaShowsDamageAndSparesASecondUpload() {
        start("");
        int length = NEW.bytes().length();
        chunk(NEW.bytes(), 0, 100);
        assertThat(chunk(damaged(NEW.bytes(), 600), 100, length).get("match").asBoolean())
                .isFalse();
        upload(0, NEW.bytes());
        assertThat(chunk(NEW.bytes(), 0, 100)).hasToString("{\"match\":true,\"off\":" + length + "}");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "slotSize: 1024 | 600 | {\"err\":{\"group\":1,\"rc\":30}}",
                "smpVersion: 2  | 0   | {\"err\":{\"group\":1,\"rc\":23}}",
                "smpVersion: 1  | 0   | {\"rc\":1}"
            })
    void aFirstChunkIsRefusedInTheDevicesDialect(String option, int damagedAt, String reply) {
        start(option);
        assertThat(chunk(damaged(NEW.bytes(), damagedAt), 0, 100)).hasToString(reply);
    }

    @Test
    void repliesAreMapsOfIndefiniteLength() {
        start("bufferSize: 384, bootloaderInfo: false");
        central.stream(CHARACTERISTIC, hex("08 00 0001 0000 2a 06 a0"));
        assertThat(central.nextNotification())
                .isEqualTo(hex("09 00 0019 0000 2a 06 bf 69 6275665f636f756e74 04 68 6275665f73697a65 190180 ff"));
        assertThat(call(0, 0, 8, Map.of())).hasToString("{\"rc\":8}");
    }

    @Test
    void theReplyTakesOneOfTheBuffers() {
        start("bufferCount: 4");
        for (int from = 0; from < 400; from += 100) {
            send(2, 1, 1, chunkOf(0, NEW.bytes(), from, from + 100));
        }
        assertThat(central.notified).as("replies during the erase").isEmpty();
        central.pass(ofSeconds(4));
        assertThat(central.notified).hasSize(3);
    }

    @Test
    void aRequestLargerThanABufferIsDropped() {
        start("bufferSize: 200");
        send(2, 1, 1, chunkOf(0, NEW.bytes(), 0, 160));
        central.pass(ofSeconds(4));
        assertThat(central.notified).isEmpty();
    }

    @Test
    void withoutReassemblyARequestMustFitOnePacket() {
        start("reassembly: false");
        assertThat(chunk(NEW.bytes(), 0, 190)).hasToString("{\"rc\":9}");
    }

    @Test
    void theNetworkCoreTakesItsImageOutOfSight() {
        Image radio = mcuboot("3.0.0", 100, 2);
        start("networkCore: true");
        upload(1, radio.bytes());
        mark(radio.hash(), true);
        assertThat(slots()).containsExactly(UNTOUCHED, "1 3.0.0 pending permanent");
        reset();
        assertThat(slots()).containsExactly(UNTOUCHED);
        assertThat(device.runningImages().get(1)).isEqualTo(radio.bytes());
    }

    @ParameterizedTest
    @CsvSource({"false, 32", "true, 0"})
    void aSecondImageIsConfirmedAfterItsTestOnlyIfThatIsAllowed(boolean allowed, int error) {
        start("images: 2, confirmAnyImage: " + allowed);
        upload(1, NEW.bytes());
        mark(NEW.hash(), false);
        reset();
        assertThat(errorOf(mark(NEW.hash(), true))).isEqualTo(error);
        assertThat(device.isConfirmed()).isEqualTo(allowed);
    }

    @Test
    void directXipRunsTheNewerSlot() {
        start("mode: direct-xip");
        assertThat(call(0, 0, 8, Map.of("query", "mode"))).hasToString("{\"mode\":4}");
        upload(0, NEW.bytes());
        assertThat(mark(NEW.hash(), false)).hasToString("{\"rc\":8}");
        reset();
        assertThat(slots()).containsExactly("0 1.0.0", "1 2.0.0.7 active confirmed");
    }

    private void start(String options) {
        device = central.add(ADDRESS, "protocol: smp, " + options);
        connect();
    }

    private void connect() {
        central.connect(ADDRESS);
        central.subscribe(CHARACTERISTIC);
    }

    private void install(Image image) {
        upload(0, image.bytes());
        assertThat(errorOf(mark(image.hash(), false))).isZero();
        reset();
    }

    private void reset() {
        call(2, 0, 5, Map.of());
        central.passUntil(() -> !device.isConnected());
        assertThat(central.hearAfter(ofSeconds(1))).isEmpty();
        connect();
    }

    private JsonNode upload(int image, Bytes file) {
        return call(2, 1, 1, chunkOf(image, file, 0, file.length()));
    }

    private JsonNode chunk(Bytes file, int from, int to) {
        return call(2, 1, 1, chunkOf(0, file, from, to));
    }

    private static Map<String, ?> chunkOf(int image, Bytes file, int from, int to) {
        byte[] data = file.slice(from, to).toArray();
        byte[] sha = file.sha256().toArray();
        return from == 0
                ? Map.of("image", image, "off", 0, "len", file.length(), "sha", sha, "data", data)
                : Map.of("off", from, "data", data);
    }

    private JsonNode mark(Bytes hash, boolean confirm) {
        return call(2, 1, 0, Map.of("hash", hash.toArray(), "confirm", confirm));
    }

    private static int errorOf(JsonNode reply) {
        return reply.at("/err/rc").asInt(0);
    }

    private List<String> slots() {
        return call(0, 1, 0, Map.of())
                .get("images")
                .valueStream()
                .map(slot -> slot.get("slot") + " " + slot.get("version").asString()
                        + Stream.of("active", "confirmed", "pending", "permanent")
                                .filter(flag -> slot.get(flag).asBoolean())
                                .map(flag -> " " + flag)
                                .collect(joining()))
                .toList();
    }

    private JsonNode call(int operation, int group, int command, Map<String, ?> body) {
        send(operation, group, command, body);
        Bytes reply = central.nextNotification();
        while (reply.length() < 8 + (reply.at(2) << 8 | reply.at(3))) {
            reply = reply.concat(central.nextNotification());
        }
        return CBOR.readTree(reply.from(8).toArray());
    }

    private void send(int operation, int group, int command, Map<String, ?> body) {
        byte[] payload = CBOR.writeValueAsBytes(body);
        ByteBuffer frame = ByteBuffer.allocate(8 + payload.length).putShort((short) ((8 | operation) << 8));
        frame.putShort((short) payload.length).putShort((short) group).putShort((short) command);
        central.stream(CHARACTERISTIC, Bytes.of(frame.put(payload).array()));
    }
}
