package io.gattway.codec;

import static io.gattway.codec.Packets.codecOf;
import static io.gattway.codec.Packets.hear;
import static io.gattway.codec.Packets.json;
import static io.gattway.codec.Packets.print;
import static io.gattway.codec.Packets.profile;
import static io.gattway.codec.Packets.report;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.layout.FrameJoiner;
import io.gattway.codec.layout.Setter;
import io.gattway.codec.profile.Definition;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class LanguagePropertyTest {

    private static final List<String> OPERATORS = List.of("+ - * / % << >> & | ^ == < && ||".split(" ", -1));
    private static final List<String> OPERANDS = List.of(
            "0 1 -1 7 64 0.5 0xffffffffffffffff 999999999999999999999999999999 0.000000000000000000000000001 length a"
                    .split(" ", -1));
    private static final List<String> CALLS = List.of(
            "u8(%s) i64be(%s) float64(%s) medfloat32(%s) floor(%s) abs(%s) -(%s) !(%s) bits(%s,%s) signed(%s,%s) round(%s,%s) pow(%s,%s) sum(%s,%s) crc32(%s,%s) if(%s,%s,%s)"
                    .split(" ", -1));
    private static final String FRAMED = """
            match: {name: x}
            characteristics:
              - uuid: fff1
                frame: {start: dd, length: u8(1) + 4, check: "crc16modbus(0, -2) == u16(-2)"}
            commands:
              - name: frame
                characteristic: fff1
                hex: dd
                fields:
                  - {name: body, offset: 2, type: hex}
                  - {name: size, offset: 1, type: uint8, value: length - 2}
                  - {name: crc, offset: length, type: uint16, value: "crc16modbus(0, length)"}
            """;

    private final Random random = new Random(18);

    @Test
    void noExpressionOnAnyBytesFailsUnexplained() {
        int results = 0;
        for (int i = 0; i < 1500; i++) {
            String yaml = """
                    advertisements:
                      - manufacturer: ffff
                        fields:
                          - {name: a, type: %s}
                          - {name: b, value: "%s"}
                          - {name: c, type: int16, offset: "a + %s", count: "a + %s", value: raw * b}
                          - {name: d, type: utf8, offset: "a + %s", size: "a + %s"}
                        records: {offset: "a + %s", length: "a + %s", layouts: [{fields: [{name: e, value: u8(0)}]}]}
                    """.formatted(
                            pick(List.of("int8", "uint64", "float64", "medfloat32")),
                            expression(3),
                            expression(1),
                            expression(1),
                            expression(1),
                            expression(1),
                            expression(1),
                            expression(1));
            Codec codec = codecOf(yaml);
            for (int packet = 0; packet < 5; packet++) {
                Bytes bytes = noise(random.nextInt(24));
                String printed =
                        print(hear(codec, report(null, "m ffff " + bytes)).meaning());
                assertThat(printed).as("%s on %s", yaml, bytes).doesNotContain("A decoder failed");
                results += printed.contains("b:") ? 1 : 0;
            }
        }
        assertThat(results).isGreaterThan(1000);
    }

    @Test
    void noEditOfAProfileFailsWithoutItsLine() throws IOException {
        List<String> originals = List.of(FRAMED, Files.readString(Path.of("examples/profiles/lamp.yaml")));
        for (int i = 0; i < 3000; i++) {
            var text = new StringBuilder(pick(originals));
            int at = random.nextInt(text.length());
            text.replace(
                    at,
                    at + random.nextInt(6),
                    pick(List.of(
                            "",
                            " ",
                            "\n",
                            "-",
                            "0",
                            "[",
                            "{",
                            ",",
                            ":",
                            "*",
                            "(",
                            "é",
                            "99999999999",
                            "[]",
                            "{}",
                            "~")));
            try {
                assertThat(profile(text.toString())).isNotNull();
            } catch (GattException e) {
                assertThat(e.detail()).as("%s", text).matches("test.yaml, line \\d+: .*");
            }
        }
    }

    @Test
    void whatIsEncodedDecodesAsItWasAndLeavesTheOtherBits() {
        for (int i = 0; i < 500; i++) {
            int shift = random.nextInt(16);
            long mask = ((1L << (1 + random.nextInt(16))) - 1) << shift;
            String type = pick(List.of("uint32", "int32", "uint32be", "int32be"));
            String field = "{name: x, offset: 1, type: %s, mask: 0x%x, scale: %s, add: %d"
                    .formatted(type, mask, pick(List.of("1", "0.1", "-2.5")), random.nextInt(99) - 50);
            String yaml =
                    "match: {name: x}\ncharacteristics: [{uuid: fff1, fields: [%s, writable: true}]}]\nadvertisements: [{manufacturer: ffff, fields: [%s}]}]"
                            .formatted(field, field);
            Codec codec = codecOf(yaml);
            var setter = (Setter.InValue) profile(yaml).definition().setters().get("x");
            Function<Bytes, JsonNode> read = bytes ->
                    json(print(hear(codec, report("x", "m ffff " + bytes)).meaning())
                            .substring(2));
            var anyone = new Subject(Packets.SENDER, null, Advertisement.EMPTY, null);
            Bytes before = noise(6);
            JsonNode wanted = read.apply(noise(6));

            Bytes changed = setter.within(anyone, before, wanted);

            assertThat(read.apply(changed)).as(yaml).isEqualTo(wanted);
            assertThat(setter.within(anyone, changed, read.apply(before)))
                    .as(yaml)
                    .isEqualTo(before);
        }
    }

    @Test
    void framesComeOutWholeHoweverTheyAreCutAndEveryOtherByteIsReported() {
        Definition framed = profile(FRAMED).definition();
        for (int i = 0; i < 300; i++) {
            List<Bytes> sent = new ArrayList<>();
            Bytes stream = Bytes.EMPTY;
            for (int count = 0; count < 8; count++) {
                Bytes frame = framed.commands().get("frame").encode(json("'" + noise(1 + random.nextInt(60)) + "'"));
                boolean cut = random.nextInt(4) == 0;
                stream = stream.concat(cut ? frame.slice(0, random.nextInt(frame.length() - 2)) : frame);
                if (!cut) {
                    sent.add(frame);
                }
            }
            // Enough that no false start is still waiting for its end.
            stream = stream.concat(Bytes.of(new byte[260]));

            var joiner = new FrameJoiner(framed.characteristics().get(0).frame());
            List<FrameJoiner.Piece> pieces = new ArrayList<>();
            for (int at = 0; at < stream.length(); ) {
                Bytes packet = stream.slice(at, Math.min(stream.length(), at + random.nextInt(40)));
                at += packet.length();
                pieces.addAll(joiner.add(packet));
            }
            pieces.addAll(joiner.remainder());

            assertThat(pieces)
                    .filteredOn(FrameJoiner.Piece.Whole.class::isInstance)
                    .isEqualTo(sent.stream().map(FrameJoiner.Piece.Whole::new).toList());
            assertThat(pieces.stream().mapToInt(FrameJoiner.Piece::length).sum())
                    .isEqualTo(stream.length());
        }
    }

    private String expression(int depth) {
        if (depth == 0 || random.nextInt(4) == 0) {
            return pick(OPERANDS);
        }
        String form =
                random.nextBoolean() ? pick(CALLS) : "(%s " + pick(OPERATORS).replace("%", "%%") + " %s)";
        String text = form.formatted(expression(depth - 1), expression(depth - 1), expression(depth - 1));
        return text.length() > 380 ? "1" : text;
    }

    private Bytes noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Bytes.of(bytes);
    }

    private <T> T pick(List<T> items) {
        return items.get(random.nextInt(items.size()));
    }
}
