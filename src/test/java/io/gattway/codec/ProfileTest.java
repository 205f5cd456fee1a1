package io.gattway.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.Characteristic;
import io.gattway.gatt.DeviceAddress;
import io.gattway.json.Json;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ProfileTest {

    private static final String KETTLE = """
            match: {name: "Kettle *"}
            characteristics:
              - uuid: 1800
                fields:
                  - {name: temperature, type: int16be, mask: 0x0fff, scale: 0.1, unit: °C}
                  - {name: boiling, type: bool, mask: 0x80}
                  - {name: label, offset: 2, type: utf8}
            """;
    private static final Subject DEVICE = new Subject(new DeviceAddress(1), "Kettle 2", Advertisement.EMPTY, null);
    private static final Characteristic STATE = DecodingTest.characteristic("1800");

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void fieldsDecodeAndEncodeHoweverTheFileWasSaved(String charset) {
        Codec codec = codecOf(("\ufeff" + KETTLE.replace("\n", "\r\n")).getBytes(Charset.forName(charset)));

        assertThat(DecodingTest.print(codec.decode(DEVICE, STATE, Bytes.parseHex("8ff16869"), Bytes.EMPTY)))
                .isEqualTo("temperature:-1.5,boiling:true,label:hi");
        assertThat(encode(codec, "{'temperature':-1.5,'boiling':true,'label':'hi'}"))
                .hasToString("8ff16869");
        assertThat(codec.unitsOf(DEVICE, STATE)).isEqualTo(Map.of("temperature", "°C"));
    }

    @Test
    void anotherDeviceIsLeftAlone() {
        var other = new Subject(new DeviceAddress(2), "Kettlebell", Advertisement.EMPTY, null);
        assertThat(codecOf(KETTLE.getBytes(UTF_8)).decode(other, STATE, Bytes.parseHex("0000"), Bytes.EMPTY))
                .isEqualTo(Meaning.UNKNOWN);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'temperature':204.8,'boiling':true,'label':''} | temperature: It does not fit",
                "{'temperature':1.55,'boiling':true,'label':''} | multiple of 0.1",
                "{'temperature':1,'boiling':1,'label':''} | true or false",
                "{'temperature':1} | exactly the fields",
                "7 | exactly the fields"
            })
    void aValueThatWouldBeCutOrFilledInIsRefused(String value, String cause) {
        assertThatThrownBy(() -> encode(codecOf(KETTLE.getBytes(UTF_8)), value)).hasMessageContaining(cause);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "int16be | int17 | 5 | is not a format", "0x0fff | 0x0f0f | 5 | one run of bits",
                        "0x80 | 0x100 | 6 | one run of bits", "0.1 | 0,1 | 5 | not a known key",
                "0.1 | 0 | 5 | not 0", "name: label | name: boiling | 7 | given twice",
                        "name: label | name: My label | 7 | camelCase", "name: \"Kettle *\" | '' | 1 | at least one of"
            })
    void errorsGiveFileLineAndCause(String good, String bad, int line, String cause) {
        assertThatThrownBy(() -> codecOf(KETTLE.replace(good, bad).getBytes(UTF_8)))
                .hasMessageStartingWith("kettle.yaml, line " + line)
                .hasMessageContaining(cause);
    }

    private static Codec codecOf(byte[] file) {
        return new Codec(List.of(), List.of(Profile.parse("kettle.yaml", file)), Map.of());
    }

    private static Bytes encode(Codec codec, String json) {
        return codec.encode(DEVICE, STATE, Json.read(json.replace('\'', '"').getBytes(UTF_8)), Bytes.EMPTY);
    }
}
