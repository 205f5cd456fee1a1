package io.gattway.devicefile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.gatt.AttributePath;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.Descriptor;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Service;
import io.gattway.testing.Fixtures;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DeviceFileTest {

    private static final String CLEAN = """
            address: 11:22:33:44:55:01
            advertisement:
              name: Küche
              manufacturerData: {0059: 0010}
            services:
              - uuid: 1800
                characteristics:
                  - uuid: 12e4
                    properties: [read, notify]
                    hex: 0010
            """;

    @Test
    void whatYamlWouldTakeForNumbersStaysText() {
        DeviceFile file = Fixtures.device(CLEAN);
        Characteristic characteristic =
                file.table().resolveCharacteristic(AttributePath.parse("services/1800/characteristics/12e4"));

        assertThat(file.address()).hasToString("11:22:33:44:55:01");
        assertThat(file.behaviours().get(characteristic.handle()).value()).hasToString("0010");
        assertThat(file.advertisement().manufacturerData()).isEqualTo(Map.of("0059", Fixtures.hex("0010")));
        assertThat(characteristic.descriptors())
                .extracting(Descriptor::uuid)
                .containsExactly(BleUuid.CLIENT_CONFIGURATION);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, true", "UTF-8, false", "UTF-16LE, true", "UTF-16BE, true", "UTF-16LE, false", "UTF-16BE, false"
    })
    void filesAsWindowsSavesThemGiveTheSameDevice(String charset, boolean mark) {
        byte[] saved = ((mark ? "\ufeff" : "") + CLEAN.replace("\n", "\r\n")).getBytes(Charset.forName(charset));
        assertThat(DeviceFile.parse("test.yaml", saved))
                .usingRecursiveComparison()
                .isEqualTo(Fixtures.device(CLEAN));
    }

    @Test
    void anotherEncodingIsRefusedRatherThanMisread() {
        assertThatThrownBy(() -> DeviceFile.parse("test.yaml", CLEAN.getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageStartingWith("test.yaml, line 3: This is not valid UTF-8");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "hex: 0010 | hex: 001 | 10 | is not hex",
                "hex: 0010 | hx: 00 | 10 | 'hx' is not a known key",
                "hex: 0010 | uuid: 12e5 | 10 | given twice",
                "hex: 0010 | handle: 1 | 10 | Handles must rise",
                "hex: 0010 | answer: {from: ffff} | 10 | no characteristic ffff",
                "hex: 0010 | cycle: {every: 0, values: [00]} | 10 | at least 1ms",
                "read, | raed, | 9 | 'raed' is not one of",
                "[read, notify] | read | 9 | must be a list",
                "uuid: 1800 | uuid: 180 | 6 | is not a UUID",
                "address: 11:22:33:44:55:01 | rssi: -3 | 1 | needs the key 'address'",
                "name: Küche | name: a: b | 3 | not valid YAML"
            })
    void errorsGiveFileLineAndCause(String good, String bad, int line, String cause) {
        assertThatThrownBy(() -> Fixtures.device(CLEAN.replace(good, bad)))
                .hasMessageStartingWith("test.yaml, line " + line + ": ")
                .hasMessageContaining(cause);
    }

    @Test
    void secondaryServicesAreIncludedByPath() {
        List<Service> services =
                Fixtures.device(Fixtures.resource("demo/hub.yaml")).table().services();
        assertThat(services).extracting(Service::primary).containsExactly(true, false, true);
        assertThat(services.get(2).includes()).containsExactly(services.get(1).path());
    }

    @Test
    void aDamagedFileParsesOrNamesItself() {
        byte[] original = Fixtures.resource("demo/hub.yaml").getBytes(UTF_8);
        var random = new Random(3);
        for (int i = 0; i < 1500; i++) {
            byte[] damaged = Arrays.copyOf(
                    original, random.nextInt(4) == 0 ? 1 + random.nextInt(original.length) : original.length);
            for (int hits = random.nextInt(3); hits >= 0; hits--) {
                damaged[random.nextInt(damaged.length)] =
                        (byte) (random.nextBoolean() ? random.nextInt() : "-:[]{}&*!|\n 0".charAt(random.nextInt(13)));
            }
            try {
                assertThat(DeviceFile.parse("test.yaml", damaged).table()).isNotNull();
            } catch (GattException e) {
                assertThat(e.detail()).startsWith("test.yaml, line ");
            }
        }
    }
}
