package io.gattway.codec;

import static io.gattway.codec.Packets.codecOf;
import static io.gattway.codec.Packets.hear;
import static io.gattway.codec.Packets.json;
import static io.gattway.codec.Packets.print;
import static io.gattway.codec.Packets.profile;
import static io.gattway.codec.Packets.report;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.codec.layout.Command;
import io.gattway.gatt.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileLanguageTest {

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 + 2 * 3 - -4               ; 11
            7 / 2                        ; 3.5
            1 / 3                        ; 0.333333
            1234567 + 1 / 3              ; 1234567
            0.1 + 0.2                    ; 0.3
            -7 % 3                       ; 2
            8 - 2 - 1                    ; 5
            1 << 4 | 0x0f & 3 ^ 1        ; 18
            6 & 1 == 0                   ; true
            0 && u8(99) || !0            ; true
            if(length > 50, u8(99), 1)   ; 1
            floor(-1.5) + abs(-2)        ; 0
            round(2.345, 2)              ; 2.35
            min(1, 2) + max(1, 2)        ; 3
            pow(2, 10)                   ; 1024
            signed(0xfff, 12)            ; -1
            u16(0) - u16be(0)            ; 255
            u8(-1)                       ; 57
            bits(4, 8)                   ; 35
            sum(0, length)               ; 477
            xor(0, -1)                   ; 8
            crc8(0, 9) == 0xf4           ; true
            crc8maxim(0, 9) == 0xa1      ; true
            crc16modbus(0, 9) == 0x4b37  ; true
            crc16xmodem(0, 9) == 0x31c3  ; true
            crc16ccitt(0, 9) == 0x29b1   ; true
            crc32(0, 9) == 0xcbf43926    ; true
            """)
    void expressionsOnTheUsualCheckText(String expression, String result) {
        assertThat(decode(
                        "fields: [{name: x, value: '%s'}]".formatted(expression),
                        Bytes.ofText("123456789").toString()))
                .isEqualTo("x:" + result);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            {name: t, type: uint16be, scale: 0.1, add: -3000}                     ; 754e   ; t:3
            {name: t, type: uint8, mask: 0x7f, value: 'raw * if(u8(0) & 0x80, -1, 1)'} ; 85 ; t:-5
            {name: t, type: int16, unavailable: [-1, 0x8000]}                     ; 0080   ; ""
            {name: t, type: int16, unavailable: [-1, 0x8000]}                     ; ffff   ; ""
            {name: t, type: uint8, mask: 0xf0, unavailable: 0xf}, {name: u, value: t + 1} ; f1 ; ""
            {name: s, type: uint8, values: {0: off, 0x0a: on}}                    ; 0a     ; s:on
            {name: s, type: uint8, values: {0: true, 1: false}}                   ; 00     ; s:true
            {name: s, type: uint8, values: {1: 2.50}}, {name: d, value: s * 2}    ; 01     ; s:2.5,d:5
            {name: s, type: uint8, values: {0: off}}                              ; 09     ; ! s is left out, as 9 has no known meaning.
            {name: h, type: uint8, range: [0, 100]}, {name: b, type: int8}        ; ff     ; b:-1 ! h is left out, as 255 is not from 0 to 100.
            {name: a, type: uint8}, {name: b, offset: 1, type: uint16}            ; 0102   ; a:1 ! b is left out, as the data ends before it does.
            {name: a, value: 1 / u8(0)}                                           ; 00     ; ! a is left out, as its expression has no result.
            {name: a, value: 'pow(10, u8(0))'}                                    ; ff     ; ! a is left out, as its expression has no result.
            {name: n, type: uint8, hidden: true}, {name: c, offset: 1, type: uint8, count: n, unavailable: 0xff}, {name: z, offset: 1 + n, type: uint8} ; 0205ff09 ; c:[5,null],z:9
            {name: c, type: uint16be, count: rest}                                ; 00010002 ; c:[1,2]
            {name: c, type: uint8, count: 3}                                      ; 0102   ; c:[1,2] ! The end of c is left out, as the data ends before it does.
            {name: c, type: uint16be, count: rest}                                ; 000100 ; c:[1] ! The end of c is left out, as the data ends before it does.
            {name: f, type: float32, unavailable: -1}                             ; 000080bf ; ""
            {name: a, type: utf8, size: 2}, {name: b, offset: -1, type: hex}      ; 6869ab ; a:hi,b:ab
            {name: w, type: uint8, when: u8(1) == 1}, {name: w, type: uint8, scale: 2, when: u8(1) == 2} ; 0302 ; w:6
            """)
    void fields(String fields, String hex, String expected) {
        assertThat(decode("fields: [" + fields + "]", hex)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            length: 2                  ; 0102           ; 010203
            length: [1, 3..4]          ; 010203         ; 0102
            length: 3..                ; 01020304       ; 0102
            bytes: ['?? 4?', ff]       ; 0147           ; 0157
            bytes: 0x01 0x02           ; 0102           ; 01
            when: u8(2) == 3           ; 010203         ; 01
            addressAt: 1               ; 01c00000000001 ; 01c00000000002
            addressAt: 1               ; 010100000000c0 ; 0101
            """)
    void matchesOnThePacket(String match, String taken, String passedOver) {
        String layout = "match: {%s}, fields: [{name: x, type: uint8}]".formatted(match);
        assertThat(decode(layout, taken)).isEqualTo("x:1");
        assertThat(decode(layout, passedOver)).isEmpty();
    }

    @Test
    void eachFrameTypeAndRecordHasItsLayout() {
        String layout = """
                layouts: [
                  {match: {bytes: 01}, fields: [{name: one, offset: 1, type: uint8}]},
                  {match: {bytes: 02}, records: {offset: 1, length: u8(1) + 2, layouts: [
                    {match: {bytes: aa}, fields: [{name: t, offset: 2, type: uint8}]}]}}]""";

        assertThat(decode(layout, "0107")).isEqualTo("one:7");
        assertThat(decode(layout, "0307")).isEmpty();
        assertThat(decode(layout, "02 aa0105 bb020000 aa0106")).isEqualTo("t:5,t2:6");
        assertThat(decode(layout, "02 aa0105 aa0906"))
                .isEqualTo("t:5 ! The last record is left out, as the data ends before it does.");
    }

    @Test
    void aCompanyIdCanBeDataAndThenWinsOverItsOwner() {
        Codec codec = codecOf("""
                model: Probe
                advertisements:
                  - {manufacturer: any, match: {length: 4, name: probe}, fields: [{name: t, type: int16}]}
                """);

        Recognition heard = hear(codec, report("probe", "m 004c 0215"));
        assertThat(print(heard.meaning())).isEqualTo("t:76");
        assertThat(heard.companyIsData()).isTrue();
        assertThat(hear(codec, report("other", "m 1234 0215"))).isEqualTo(Recognition.NONE);
        assertThat(print(hear(codec, report("probe", "m 0001 0000", "m 0002 0000"))
                        .meaning()))
                .startsWith("! The report has several readings");
    }

    @Test
    void everyPartIsDecodedAndAUsersFieldStands() {
        Codec codec = codecOf("""
                advertisements:
                  - manufacturer: ffff
                    match: {serviceData: {fcd2: "40"}}
                    model: {by: u8(0), names: {7: Seven}}
                    fields: [{name: battery, type: uint8}]
                """);

        Recognition heard = hear(codec, report(null, "s fcd2 40 0161 02c409", "m ffff 07"));
        assertThat(print(heard.meaning())).isEqualTo("battery:7,temperature:25");
        assertThat(heard.model()).isEqualTo("Seven");
        assertThat(hear(codec, report(null, "m ffff 07"))).isEqualTo(Recognition.NONE);
    }

    @Test
    void betweenTwoPartsTheEarlierItemOfTheEarlierFileStands() {
        String item = "advertisements: [{%s: fff1, fields: [{name: a, type: uint8}]}]";
        Codec codec = codecOf(item.formatted("manufacturer"), item.formatted("service"));

        assertThat(print(hear(codec, report(null, "s fff1 07", "m fff1 01")).meaning()))
                .isEqualTo("a:1");
    }

    @Test
    void anInnerFieldThatIsLeftOutStillHidesTheOuterOne() {
        assertThat(decode(
                        "fields: [{name: a, type: uint8}], layouts: [{fields: [{name: a, offset: 1, type: uint8, unavailable: 0xff}, {name: b, value: a}]}]",
                        "01ff"))
                .isEqualTo("a:1");
    }

    @Test
    void aShortFileCannotStandForEndlessExpressions() {
        String fields = "fields: &f [{name: x, value: '%s1'}]".formatted("1+".repeat(190));
        String twenty = "layouts: &l [{%s}%s]".formatted(fields, ", {fields: *f}".repeat(19));

        assertThatThrownBy(() -> decode("layouts: [{%s}%s]".formatted(twenty, ", {layouts: *l}".repeat(19)), "00"))
                .hasMessageContaining("100000 characters of expressions");
        assertThatThrownBy(
                        () -> profile("advertisements: [{manufacturer: any, match: {length: 1.., name: x}, model: x}]"))
                .hasMessageContaining("32 lengths");
    }

    @Test
    void theWorkOnOnePacketIsBounded() {
        String records = "records: {length: 1, layouts: [{fields: [%s]}]}"
                .formatted(IntStream.range(0, 100)
                        .mapToObj(i -> "{name: f%dx, value: 1 + 1 + 1}".formatted(i))
                        .collect(Collectors.joining(", ")));

        assertThat(decode(records, "00".repeat(200)))
                .isEqualTo("! The profile takes more than 20000 steps for this packet.");
    }

    @Test
    void aCommandComputesItsChecksumAndKeepsToItsRanges() {
        Command command = profile("""
                match: {name: Lamp}
                commands:
                  - name: dim
                    characteristic: fff2
                    hex: 7e 01
                    fields:
                      - {name: level, offset: 2, type: uint8, range: [0, 100]}
                      - {name: fade, offset: 3, type: uint8, mask: 0x30, values: {1: slow, 2: fast}}
                      - {name: check, offset: length, type: uint8, value: "xor(0, length)"}
                """).definition().commands().get("dim");

        assertThat(command.encode(json("{'level':50,'fade':'fast'}"))).hasToString("7e0132206d");
        assertThatThrownBy(() -> command.encode(json("{'level':101,'fade':'fast'}")))
                .hasMessage("level: It must be from 0 to 100.");
        assertThatThrownBy(() -> command.encode(json("{'level':1,'fade':2}")))
                .hasMessage("fade: It must be one of slow, fast.");
        assertThatThrownBy(() -> command.encode(json("{'level':1}")))
                .hasMessageContaining("exactly the fields level, fade");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            fields: [{name: x, value: y + 1}]                         ; 'y' is not a number that is known here
            fields: [{name: x, value: raw}]                           ; 'raw' is not a number that is known here
            fields: [{name: x, value: 1 +}]                           ; It needs a number, a name or '(' at its end
            fields: [{name: x, value: 1 2}]                           ; It needs an operator before '2'
            fields: [{name: x, value: u8(0) = 1}]                     ; It needs an operator before '='
            fields: [{name: x, value: 1 < 2 < 3}]                     ; cannot be chained
            fields: [{name: x, value: exec(1)}]                       ; 'exec' is not a function
            fields: [{name: x, value: 'floor(1, 2)'}]                 ; floor() takes 1, and is given 2
            fields: [{name: x, value: min(1, 2)}]                     ; is not a known key
            fields: [{name: x, type: uint8, offset: 0.5}]             ; not a whole number
            fields: [{name: x, type: uint8, unavailable: 0xffff}]     ; does not fit into the field's 8 bits
            fields: [{name: x, type: uint8, range: [5, 1]}]           ; the lowest and the highest
            fields: [{name: x, type: uint8, values: {1: a, 0x01: b}}] ; given twice
            fields: [{name: x, type: utf8, scale: 2}]                 ; 'scale' has no use on a text
            fields: [{name: x, type: uint8, writable: true}]          ; cannot be writable
            match: {bytes: 1}, model: x                               ; is not hex
            match: {length: 9..2}, model: x                           ; from 9 to
            cipher: rot13                                             ; is not one of
            layouts: &self [{layouts: *self}]                         ; 8 deep
            """)
    void aMistakeIsNamedWithItsLine(String layout, String cause) {
        assertThatThrownBy(() -> decode(layout, "00"))
                .hasMessageStartingWith("test.yaml, line 2: ")
                .hasMessageContaining(cause);
    }

    @Test
    void anyCompanyNeedsMoreThanALength() {
        assertThatThrownBy(() -> profile("advertisements: [{manufacturer: any, match: {length: 4}, model: x}]"))
                .hasMessageContaining("match a 'length', and one of");
    }

    @Test
    void aCheckExplainsEachMissWithItsLine() {
        ProfileCheck check = ProfileCheck.of("t.yaml", """
                advertisements:
                  - manufacturer: ffff
                    match: {length: 2}
                    fields: [{name: a, type: uint8}, {name: b, offset: 1, type: uint8, range: [0, 9]}]
                examples:
                  - {manufacturerData: {ffff: 0102}, decoded: {a: 1.0, b: 2}}
                  - {manufacturerData: {ffff: 0102}, decoded: {a: 3}}
                  - {manufacturerData: {ffff: 01}, decoded: {a: 1}}
                  - {manufacturerData: {fffe: 0102}, decoded: {a: 1}}
                  - {manufacturerData: {ffff: 010a}, decoded: {a: 1}}
                """.getBytes(UTF_8));

        assertThat(check.examples()).isEqualTo(5);
        assertThat(check.misses())
                .containsExactly(
                        "t.yaml, line 7: The example fails. a is 1, and not 3. b is 2, and is not listed.",
                        "t.yaml, line 8: The example fails. It gives no a. 'length' on line 3 does not hold.",
                        "t.yaml, line 9: The example fails. It gives no a. No item of 'advertisements' is for this company or service, or for 'any' at this length.",
                        "t.yaml, line 10: The example fails. Its decodeError is: b is left out, as 10 is not from 0 to 9.");
    }

    @Test
    void theManualsProfilesAreValid() throws IOException {
        for (String page : List.of("profiles", "profile-language")) {
            List<String> whole = Pattern.compile("```yaml\n(model:.*?)```", Pattern.DOTALL)
                    .matcher(Files.readString(Path.of("docs", page + ".md")))
                    .results()
                    .map(found -> found.group(1))
                    .toList();
            assertThat(whole).isNotEmpty().allSatisfy(yaml -> {
                ProfileCheck check = ProfileCheck.of(page, yaml.getBytes(UTF_8));
                assertThat(check.examples()).isPositive();
                assertThat(check.misses()).isEmpty();
            });
        }
    }

    private static String decode(String layout, String hex) {
        Codec codec = codecOf("advertisements:\n  - {manufacturer: ffff, " + layout.replace('\n', ' ') + "}");
        return print(hear(codec, report(null, "m ffff " + hex)).meaning());
    }
}
