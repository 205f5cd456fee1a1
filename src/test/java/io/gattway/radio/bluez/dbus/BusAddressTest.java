package io.gattway.radio.bluez.dbus;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BusAddressTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            unix:path=/run/bus                | /run/bus
            unix:guid=00ff,path=/run/bus,x=   | /run/bus
            ;unix:path=/run/bus,;             | /run/bus
            UNIX:path=//run//bus/             | /run/bus
            unix:path=%2frun%2Fa%2c%3b%2541   | /run/a,;%41
            unix:path=/run/a b+c=d:e@f?g#h    | /run/a b+c=d:e@f?g#h
            unix:path=../run/./bus            | ../run/./bus
            """)
    void aSocketIsFound(String address, String path) {
        assertThat(BusAddress.parse(address))
                .singleElement()
                .isInstanceOfSatisfying(
                        BusAddress.Socket.class,
                        socket -> assertThat(socket.path()).isEqualTo(Path.of(path)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                         | it is empty
            ;;                         | it is empty
            /run/bus                   | does not start with a transport
            :path=/a                   | does not start with a transport
            tcp:host=localhost,port=1  | transport 'tcp' is not supported
            unixexec:path=/bin/true    | transport 'unixexec' is not supported
            unix:abstract=/a           | abstract socket
            unix:tmpdir=/a             | tmpdir= is only for a bus
            unix:                      | no path=
            unix:guid=00               | no path=
            unix:path=                 | path is empty
            unix:path=/a,b             | is not key=value
            unix:path=/a,=b            | is not key=value
            unix:path=/a,path=/b       | given twice
            unix:path=/a,abstract=b    | path= and abstract= exclude
            unix:path=/a%              | two hex digits
            unix:path=/a%4             | two hex digits
            unix:path=/a%+1            | two hex digits
            unix:path=/a%00            | zero byte
            """)
    void anUnusableEntryHasItsReason(String address, String reason) {
        assertThat(BusAddress.parse(address))
                .singleElement()
                .isInstanceOfSatisfying(
                        BusAddress.Unusable.class,
                        entry -> assertThat(entry.reason()).contains(reason));
    }

    @Test
    void anyBytesSurviveEscapingInAnyPlaceOfAList() {
        var random = new Random(1);
        for (int round = 0; round < 2000; round++) {
            List<String> entries = new ArrayList<>();
            List<String> expected = new ArrayList<>();
            for (int left = 1 + random.nextInt(4); left > 0; left--) {
                if (random.nextInt(4) == 0) {
                    entries.add(pick(random, "tcp:port=1", "unix:abstract=a", "unix:path=%", "junk"));
                    expected.add("unusable");
                    continue;
                }
                var written = new StringBuilder("path=/none/");
                var uri = new StringBuilder("file:///none/");
                random.ints(1 + random.nextInt(12), 1, 256)
                        .filter(b -> b != '/')
                        .forEach(b -> {
                            boolean isPlain = b < 128 && "%,;".indexOf(b) < 0 && random.nextBoolean();
                            written.append(
                                    isPlain
                                            ? Character.toString(b)
                                            : pick(random, "%%%02x", "%%%02X").formatted(b));
                            uri.append("%%%02x".formatted(b));
                        });
                List<String> pairs = new ArrayList<>(List.of(written.toString(), "guid=0123abcd", "other=%2c"));
                Collections.shuffle(pairs, random);
                entries.add("unix:" + String.join(",", pairs));
                expected.add(Path.of(URI.create(uri.toString())).toUri().toString());
            }
            List<BusAddress> parsed = BusAddress.parse(String.join(";", entries));
            assertThat(parsed).map(BusAddress::text).isEqualTo(entries);
            assertThat(parsed)
                    .as("%s", entries)
                    .map(entry -> entry instanceof BusAddress.Socket socket
                            ? socket.path().toUri().toString()
                            : "unusable")
                    .isEqualTo(expected);
        }
    }

    @Test
    void anyTextGivesEntriesAndPrintableReasons() {
        var random = new Random(2);
        for (int round = 0; round < 5000; round++) {
            var text = new StringBuilder(pick(random, "", "unix:", "unix:path="));
            for (int left = random.nextInt(8); left > 0; left--) {
                text.append(pick(
                        random, "unix:", "path=", ";", ",", "=", ":", "%", "%2f", "0", "/", "..", "\n", "\0", "é",
                        "\ud800"));
            }
            assertThat(BusAddress.parse(text.toString())).isNotEmpty().allSatisfy(entry -> {
                if (entry instanceof BusAddress.Unusable unusable) {
                    assertThat(unusable.reason()).matches("\\P{Cntrl}+").doesNotContain("file:", "null");
                }
            });
            BusAddress.verbatim(text.toString())
                    .ifPresent(socket -> assertThat(socket.path().toString()).isNotEmpty());
        }
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
