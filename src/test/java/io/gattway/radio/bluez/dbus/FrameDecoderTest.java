package io.gattway.radio.bluez.dbus;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.gatt.Bytes;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import org.freedesktop.dbus.exceptions.DBusException;
import org.freedesktop.dbus.messages.MessageFactory;
import org.freedesktop.dbus.messages.constants.Endian;
import org.freedesktop.dbus.types.UInt16;
import org.freedesktop.dbus.types.Variant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FrameDecoderTest {

    private static final String PATH = "/org/bluez/hci0/dev_AA_00_00_00_00_01/service0010/char0011";

    private static byte[] signal(
            byte endian, String sender, String path, String member, String type, Map<String, Variant<?>> changes)
            throws DBusException {
        return FakeBus.bytesOf(new MessageFactory(endian)
                .createSignal(sender, path, BusNames.PROPERTIES, member, "sa{sv}as", type, changes, List.of()));
    }

    private static List<BusMessage> feed(byte[] bytes, Random cuts) throws IOException, DBusException {
        var frames = new FrameDecoder();
        List<BusMessage> messages = new ArrayList<>();
        for (int at = 0; at < bytes.length; ) {
            int length = Math.min(
                    Math.min(1 + cuts.nextInt(cuts.nextBoolean() ? 20 : 9000), bytes.length - at),
                    frames.inbox().remaining());
            frames.inbox().put(bytes, at, length);
            at += length;
            messages.addAll(frames.take());
        }
        return messages;
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void everyValueComesOutAsDbusJavaPutItInHoweverTheBytesAreCut(long seed) throws IOException, DBusException {
        var random = new Random(seed);
        var wire = new ByteArrayOutputStream();
        List<BusMessage> sent = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            byte[] value = new byte[i == 150 ? 200_000 : random.nextInt(i % 2 == 0 ? 9 : 513)];
            random.nextBytes(value);
            var change = new BusMessage.ValueChanged(
                    ":1." + "7".repeat(1 + random.nextInt(9)), PATH + "0".repeat(random.nextInt(9)), Bytes.of(value));
            sent.add(change);
            wire.writeBytes(signal(
                    random.nextBoolean() ? Endian.BIG : Endian.LITTLE,
                    change.sender(),
                    change.path(),
                    "PropertiesChanged",
                    BusNames.CHARACTERISTIC,
                    Map.of("Value", new Variant<>(value))));
        }

        assertThat(feed(wire.toByteArray(), random)).isEqualTo(sent);
    }

    @Test
    void whateverOnlyLooksLikeANotificationIsLeftToDbusJava() throws IOException, DBusException {
        Variant<?> value = new Variant<>(new byte[] {1});
        Map<String, Variant<?>> valueFirst = new LinkedHashMap<>(Map.of("Value", value));
        valueFirst.put("MTU", new Variant<>(new UInt16(23)));
        List<Map<String, Variant<?>>> others = List.of(
                Map.of(),
                valueFirst,
                new TreeMap<>(valueFirst),
                Map.of("Value", new Variant<>("text")),
                Map.of("Valve", value));
        var wire = new ByteArrayOutputStream();
        for (Map<String, Variant<?>> changes : others) {
            wire.writeBytes(signal(Endian.LITTLE, ":1.1", PATH, "PropertiesChanged", BusNames.CHARACTERISTIC, changes));
        }
        wire.writeBytes(
                signal(Endian.LITTLE, ":1.1", PATH, "PropertiesChanged", BusNames.DESCRIPTOR, Map.of("Value", value)));
        wire.writeBytes(signal(
                Endian.LITTLE, ":1.1", PATH, "PropertiesChanges", BusNames.CHARACTERISTIC, Map.of("Value", value)));
        wire.writeBytes(signal(
                Endian.LITTLE, null, PATH, "PropertiesChanged", BusNames.CHARACTERISTIC, Map.of("Value", value)));

        assertThat(feed(wire.toByteArray(), new Random(1)))
                .map(message -> ((BusMessage.General) message).message())
                .hasSize(8)
                .allMatch(message -> message.getPath().equals(PATH)
                        && Bus.argumentsOf(message).size() == 3);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void everyReportReadsAsItDoesThroughDbusJava(long seed) throws IOException, DBusException {
        var random = new Random(seed);
        for (int i = 0; i < 200; i++) {
            byte endian = random.nextBoolean() ? Endian.BIG : Endian.LITTLE;
            String path = PATH + "0".repeat(random.nextInt(9));
            Map<String, Variant<?>> report = randomReport(random);
            BusMessage fast = feed(signal(endian, ":1.7", path, "PropertiesChanged", BusNames.DEVICE, report), random)
                    .get(0);
            // Any other property sends the signal the general way.
            report.put("Name", new Variant<>("Porch"));
            BusMessage general = feed(
                            signal(endian, ":1.7", path, "PropertiesChanged", BusNames.DEVICE, report), random)
                    .get(0);

            var reported = (BusMessage.Reported) fast;
            Object expected =
                    Bus.argumentsOf(((BusMessage.General) general).message()).get(1);
            assertThat(reported.path()).isEqualTo(path);
            assertThat(partsOf(reported.changes())).isEqualTo(partsOf(BusProperties.of(expected)));
        }
    }

    @Test
    void aReportWithAnUnusualTypeIsLeftToDbusJava() throws IOException, DBusException {
        List<Map<String, Variant<?>>> others = List.of(
                Map.of(),
                Map.of("RSSI", new Variant<>(-60)),
                Map.of("ServiceData", new Variant<>(Map.of("fcd2", new Variant<>("text")), "a{sv}")),
                Map.of("ManufacturerData", new Variant<>(Map.of("004c", new Variant<>(new byte[1])), "a{sv}")));
        for (Map<String, Variant<?>> changes : others) {
            assertThat(feed(
                            signal(Endian.LITTLE, ":1.1", PATH, "PropertiesChanged", BusNames.DEVICE, changes),
                            new Random(1)))
                    .singleElement()
                    .isInstanceOf(BusMessage.General.class);
        }
    }

    private static Map<String, Variant<?>> randomReport(Random random) {
        Map<UInt16, Variant<?>> byCompany = new LinkedHashMap<>();
        Map<String, Variant<?>> byService = new LinkedHashMap<>();
        for (int entries = random.nextInt(4); entries > 0; entries--) {
            byte[] data = new byte[random.nextInt(30)];
            random.nextBytes(data);
            byCompany.put(new UInt16(random.nextInt(1 << 16)), new Variant<>(data));
            byService.put(new UUID(random.nextLong(), random.nextLong()).toString(), new Variant<>(data));
        }
        List<Map.Entry<String, Variant<?>>> parts = new ArrayList<>(List.of(
                Map.entry("RSSI", new Variant<>((short) -random.nextInt(128))),
                Map.entry("TxPower", new Variant<>((short) (random.nextInt(148) - 20))),
                Map.entry("ManufacturerData", new Variant<>(byCompany, "a{qv}")),
                Map.entry("ServiceData", new Variant<>(byService, "a{sv}"))));
        Collections.shuffle(parts, random);
        Map<String, Variant<?>> report = new LinkedHashMap<>();
        parts.subList(0, 1 + random.nextInt(4)).forEach(part -> report.put(part.getKey(), part.getValue()));
        return report;
    }

    private static List<Object> partsOf(BusProperties changes) {
        return List.of(
                changes.number("RSSI"),
                changes.number("TxPower"),
                changes.has("ManufacturerData"),
                changes.has("ServiceData"),
                changes.data("ManufacturerData", String::valueOf),
                changes.data("ServiceData", String::valueOf));
    }

    @Test
    void whatIsNotDbusIsRefusedBeforeItCostsMemory() {
        assertThatThrownBy(() -> feed("HTTP/1.1 400 Bad Request".getBytes(UTF_8), new Random(1)))
                .hasMessageContaining("does not speak D-Bus");
    }
}
