package io.gattway.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.json.Json;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormatTest {

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "uint8 | 255 | ff",
                "i8 | -128 | 80",
                "uint16 | 258 | 0201",
                "UINT16_BE | 258 | 0102",
                "sint24be | -2 | fffffe",
                "u32le | 4294967295 | ffffffff",
                "uint64be | 18446744073709551615 | ffffffffffffffff",
                "int64 | -9223372036854775808 | 0000000000000080",
                "float32be | 0.1 | 3dcccccd",
                "float64 | -2.5 | 00000000000004c0",
                "sfloat | 114 | 7200",
                "sfloat | 36.4 | 6cf1",
                "sfloat | -0.01 | ffef",
                "sfloat | 20470 | ff17",
                "medfloat32 | 36.4 | 6c0100ff",
                "utf-8 | \"é\" | c3a9",
                "json | {\"a\":[1]} | 7b2261223a5b315d7d"
            })
    void valuesAndBytesAgreeBothWays(String format, String value, String hex) {
        assertThat(encode(format, value)).hasToString(hex);
        assertThat(Json.write(Codec.decode(Format.parse(format), Bytes.parseHex(hex))
                        .decoded()
                        .get("value")))
                .asString(UTF_8)
                .isEqualTo(value);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "uint8 | 256",
                "uint8 | -1",
                "int8 | 128",
                "uint16 | 1.5",
                "uint64 | 18446744073709551616",
                "uint8 | 1.0000000000000000000001",
                "uint8 | 1e999999999",
                "uint8 | \"1\"",
                "float32 | 1e39",
                "float32 | 1e-60",
                "sfloat | 1234.5",
                "sfloat | 2047",
                "utf8 | 7",
                "float | 1"
            })
    void whatDoesNotFitIsRefused(String format, String value) {
        assertThatThrownBy(() -> encode(format, value)).isInstanceOf(GattException.class);
    }

    @ParameterizedTest
    @CsvSource({
        "sfloat, ff07",
        "sfloat, 0008",
        "sfloat, fe07",
        "sfloat, 0208",
        "sfloat, 0108",
        "medfloat32, ffff7f00",
        "float32be, 7fc00000"
    })
    void notAvailableIsLeftOut(String format, String hex) {
        assertThat(Codec.decode(Format.parse(format), Bytes.parseHex(hex)).decoded())
                .isEmpty();
    }

    @Test
    void whateverDecodesEncodesToTheSameNumber() {
        var random = new Random(7);
        for (String name : List.of(
                "u8", "i16be", "u24", "i40", "u48be", "i56", "u64", "i64be", "f32", "f64be", "sfloat", "medfloat32")) {
            var format = (NumberFormat) Format.parse(name);
            for (int i = 0; i < 300; i++) {
                format.decode(format.bytesOf(random.nextLong()))
                        .ifPresent(number -> assertThat(format.decode(format.encode(Json.read(Json.write(number)))))
                                .as(name)
                                .contains(number));
            }
        }
    }

    private static Bytes encode(String format, String json) {
        return Format.parse(format).encode(Json.read(json.getBytes(UTF_8)));
    }
}
