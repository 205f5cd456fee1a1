package io.gattway.codec.standard;

import static io.gattway.codec.standard.Layouts.decode;
import static io.gattway.codec.standard.Layouts.fieldsOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Findings;
import io.gattway.codec.Meaning;
import io.gattway.codec.Quantity;
import io.gattway.gatt.Bytes;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.MethodSource;

class LayoutsTest {

    /** They run to the value's end, so nothing shows that they were cut. */
    private static final Set<String> OPEN_TEXTS = Set.of("manufacturer", "url");

    @ParameterizedTest
    @CsvFileSource(resources = "good-values.csv", delimiter = '|')
    void aGoodValueGivesItsFields(String key, String hex, String fields) {
        Meaning meaning = decode(key, Bytes.parseHex(hex));

        assertThat(meaning.decodeError()).isNull();
        assertThat(fieldsOf(meaning)).isEqualTo(fields);
    }

    @ParameterizedTest
    @CsvFileSource(resources = "faulty-values.csv", delimiter = '|')
    void aFaultyValueKeepsWhatCanBeTrustedAndNamesTheRest(String key, String hex, String fields, String error) {
        Meaning meaning = decode(key, Bytes.parseHex(hex));

        assertThat(fieldsOf(meaning)).isEqualTo(fields);
        assertThat(meaning.decodeError()).contains(error);
    }

    @ParameterizedTest
    @CsvFileSource(resources = "good-values.csv", delimiter = '|')
    void cuttingAValueShortNeverChangesAField(String key, String hex) {
        Bytes value = Bytes.parseHex(hex);
        Map<String, Object> whole = fields(decode(key, value));
        for (int length = 0; length < value.length(); length++) {
            Bytes cut = value.slice(0, length);
            Meaning meaning = decode(key, cut);
            fields(meaning).forEach((name, found) -> {
                if (found instanceof List<?> items) {
                    assertThat(items).as("%s", cut).isEqualTo(((List<?>) whole.get(name)).subList(0, items.size()));
                } else if (!OPEN_TEXTS.contains(name)) {
                    assertThat(found).as("%s of %s", name, cut).isEqualTo(whole.get(name));
                }
            });
            // BTHome can end after any object, and a text anywhere.
            if (key.startsWith("2") && !key.equals("2a29") && meaning.decodeError() == null) {
                assertThat(fields(meaning).keySet()).as("%s", cut).isEqualTo(whole.keySet());
            }
        }
    }

    @ParameterizedTest
    @MethodSource("beginnings")
    void arbitraryBytesGivePossibleValuesOrAReason(String key, String start) {
        var random = new Random(key.hashCode());
        for (int i = 0; i < 2000; i++) {
            byte[] noise = new byte[random.nextInt(1 + random.nextInt(48))];
            random.nextBytes(noise);
            Bytes value = Bytes.parseHex(start).concat(Bytes.of(noise));

            Meaning meaning = decode(key, value);

            assertThat(meaning).as("%s", value).isNotEqualTo(Meaning.UNKNOWN);
            if (start.isEmpty()) {
                assertThat(fields(meaning).keySet()).allMatch(name -> Standard.has(Layouts.characteristic(key), name));
            }
            fields(meaning)
                    .forEach((name, found) -> Quantity.named(name)
                            .ifPresent(quantity -> assertThat(new BigDecimal(found.toString()))
                                    .as("%s of %s", name, value)
                                    .isBetween(
                                            quantity.possible().min(),
                                            quantity.possible().max())));
        }
    }

    static Stream<String[]> beginnings() {
        Stream<String> characteristics = IntStream.range(0x2900, 0x2d00)
                .mapToObj("%04x"::formatted)
                .filter(uuid -> Standard.knows(Layouts.characteristic(uuid)))
                .map(uuid -> uuid + ":");
        return Stream.concat(
                        characteristics,
                        Stream.of("004c:0215", "feaa:00", "feaa:10", "feaa:2000", "fcd2:40", "fcd2:42", "fcd2:403b"))
                .map(each -> each.split(":", -1));
    }

    @Test
    void everyBtHomeObjectIsKnown() {
        IntStream.concat(
                        IntStream.rangeClosed(0, 0x65).filter(id -> id < 0x30 || id >= 0x3a),
                        IntStream.rangeClosed(0xf0, 0xf2))
                .forEach(id -> assertThat(IntStream.rangeClosed(1, 4)
                                .mapToObj(size -> BtHome.decode(
                                        Bytes.parseHex("40%02x".formatted(id) + "00".repeat(size)), new Findings())))
                        .as("object %02x", id)
                        .anyMatch(meaning -> meaning.decodeError() == null
                                && !fields(meaning).containsKey("unknownObject")));
    }

    @Test
    void aWiderIntegerPassesForItsNumber() {
        assertThat(decode("2a6e", Bytes.parseHex("0cfeffff"))).isEqualTo(Meaning.whole(Map.of("temperature", -5L)));
        assertThat(decode("2a6f", Bytes.parseHex("94110000"))).isEqualTo(Meaning.whole(Map.of("humidity", 45L)));
    }

    private static Map<String, Object> fields(Meaning meaning) {
        return Objects.requireNonNullElse(meaning.decoded(), Map.of());
    }
}
