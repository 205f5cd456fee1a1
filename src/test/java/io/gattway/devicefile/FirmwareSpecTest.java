package io.gattway.devicefile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.gatt.Service;
import io.gattway.testing.Fixtures;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FirmwareSpecTest {

    private static final String START = "address: 11:22:33:44:55:01\nfirmware: ";

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "smp                                          | must be a mapping",
                "{version: 1.0.0}                             | needs the key 'protocol'",
                "{protocol: legacy}                           | smp, nordic-dfu",
                "{protocol: smp, bonded: true}                | 'bonded' is not a known key",
                "{protocol: smp, version: 1.0}                | Write it like 1.2.3",
                "{protocol: smp, version: 256.0.0}            | up to 255.255.65535",
                "{protocol: smp, bufferCount: 1}              | from 2 to 32",
                "{protocol: smp, networkCore: true, images: 1} | from 2 to 3",
                "{protocol: smp, mode: direct-xip, images: 2} | only one image",
                "{protocol: nordic-dfu, version: 1.0.0}       | not a whole number",
                "{protocol: nordic-dfu, bootTime: 0}          | at least 1ms"
            })
    void aBadValueIsNamedWithItsLine(String firmware, String cause) {
        assertThatThrownBy(() -> Fixtures.device(START + firmware))
                .hasMessageStartingWith("test.yaml, line 2: ")
                .hasMessageContaining(cause);
    }

    @Test
    void theServiceIsAddedOnlyIfItIsMissingAndWouldAnswer() {
        String bare = START + "{protocol: smp}\n";
        String copied = bare + "services: [{uuid: %s, characteristics: [{uuid: %s, properties: [notify]}]}]"
                .formatted(SmpSpec.SERVICE, SmpSpec.CHARACTERISTIC);

        assertThat(Fixtures.device(bare).table().services())
                .extracting(Service::uuid)
                .containsExactly(SmpSpec.SERVICE);
        assertThat(Fixtures.device(copied).table().services()).hasSize(1);
        assertThat(DeviceFile.parseHosted("test.yaml", bare).table().services()).isEmpty();
    }
}
