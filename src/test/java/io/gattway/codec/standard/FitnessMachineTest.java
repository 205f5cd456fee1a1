package io.gattway.codec.standard;

import static io.gattway.codec.standard.Layouts.decode;
import static io.gattway.codec.standard.Layouts.fieldsOf;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.Meaning;
import io.gattway.gatt.Bytes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The resistance level and a treadmill's pace have one byte in one edition of the specification, and two in another. */
class FitnessMachineTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2ad2 | 6000 100e 0c00 2c01 | 6000 100e 0c 2c01 | speed:10,resistanceLevel:12,power:300
            2ad1 | 8108 0500 3c00 | 8108 05 3c00 | resistanceLevel:5,elapsedTime:60
            2ace | 810100 5000 6400 | 810100 08 6400 | resistanceLevel:8,power:100,backward:false
            2acd | 6004 3804 a700 b400 3c00 | 6004 3804 02 02 3c00 | speed:3,elapsedTime:60
            """)
    void theLengthTellsTheEdition(String uuid, String wide, String narrow, String fields) {
        Meaning meaning = decode(uuid, Bytes.parseHex(wide));

        assertThat(fieldsOf(meaning)).isEqualTo(fields);
        assertThat(meaning.decodeError()).isNull();
        assertThat(decode(uuid, Bytes.parseHex(narrow))).isEqualTo(meaning);
    }

    /** The second has 21 bytes, cut to the 20 of a notification. The others fit neither edition. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2ad2 | 6000 100e 0c00 2c01 0000 | speed:10
            2ad2 | fe08 100e 0807 b400 a000 e80300 0c00 2c01 fa00 3c | speed:10,averageSpeed:5,cadence:90,averageCadence:80,distance:1000
            2acd | 6004 3804 a700 b400 3c | speed:3
            """)
    void whereItDoesNotTheFieldsBeforeStay(String uuid, String hex, String fields) {
        Meaning meaning = decode(uuid, Bytes.parseHex(hex));

        assertThat(fieldsOf(meaning)).isEqualTo(fields);
        assertThat(meaning.decodeError()).contains("does not tell the size of the next field");
    }
}
