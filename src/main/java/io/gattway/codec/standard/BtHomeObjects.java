package io.gattway.codec.standard;

import io.gattway.gatt.Bytes;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The objects of BTHome v2, in the API's units. */
final class BtHomeObjects {

    /** Each is an object id, a name, a format and a step. The ones with the format "flag" are booleans. */
    private static final String TABLE = """
            00 packetId u8 1, 01 battery u8 1, 02 temperature i16 0.01, 03 humidity u16 0.01, 04 pressure u24 1,
            05 illuminance u24 0.01, 06 mass u16 0.01, 07 mass u16 0.0045359237, 08 dewPoint i16 0.01, 09 count u8 1,
            0a energy u24 0.001, 0b power u24 0.01, 0c voltage u16 0.001, 0d pm25 u16 1, 0e pm10 u16 1,
            0f generic flag, 10 powerOn flag, 11 open flag, 12 co2 u16 1, 13 tvoc u16 1, 14 moisture u16 0.01,
            15 batteryLow flag, 16 charging flag, 17 carbonMonoxide flag, 18 cold flag, 19 connected flag,
            1a doorOpen flag, 1b garageDoorOpen flag, 1c gasDetected flag, 1d hot flag, 1e light flag,
            1f unlocked flag, 20 wet flag, 21 motion flag, 22 moving flag, 23 occupied flag, 24 pluggedIn flag,
            25 present flag, 26 problem flag, 27 running flag, 28 safe flag, 29 smoke flag, 2a sound flag,
            2b tampered flag, 2c vibration flag, 2d windowOpen flag, 2e humidity u8 1, 2f moisture u8 1,
            3d count u16 1, 3e count u32 1, 3f rotation i16 0.1, 40 distance u16 0.001, 41 distance u16 0.1,
            42 duration u24 0.001, 43 current u16 0.001, 44 speed u16 0.01, 45 temperature i16 0.1, 46 uvIndex u8 0.1,
            47 volume u16 0.1, 48 volume u16 0.001, 49 flowRate u16 0.001, 4a voltage u16 0.1, 4b gas u24 0.001,
            4c gas u32 0.001, 4d energy u32 0.001, 4e volume u32 0.001, 4f water u32 0.001, 51 acceleration u16 0.001,
            52 gyroscope u16 0.001, 55 storedVolume u32 0.001, 56 conductivity u16 1, 57 temperature i8 1,
            58 temperature i8 0.35, 59 count i8 1, 5a count i16 1, 5b count i32 1, 5c power i32 0.01,
            5d current i16 0.001, 5e direction u16 0.01, 5f precipitation u16 0.1, 60 channel u8 1,
            61 rotationalSpeed u16 1, 62 speed i32 0.000001, 63 acceleration i32 0.000001, 64 lightLevel u8 1,
            65 settingsRevision u8 1, f0 deviceType u16 1""";

    private static final String[] PRESSES = {
        "none", "press", "doublePress", "triplePress", "longPress", "longDoublePress", "longTriplePress"
    };
    private static final String HOLD = "holdPress";
    private static final String[] TURNS = {"none", "rotateLeft", "rotateRight"};
    private static final String[] COMMANDS = {"off", "on", "toggle", "stepUp", "stepDown"};

    static final Map<String, List<String>> WORDS = Map.of(
            "button", Stream.concat(Stream.of(PRESSES), Stream.of(HOLD)).toList(),
            "dimmer", List.of(TURNS),
            "command", List.of(COMMANDS));

    private static final int HOLD_PRESS = 0x80;
    /** What Shelly's buttons send for it before firmware 1.0.20. */
    private static final int EARLY_HOLD_PRESS = 0xfe;

    private static final int STEP_UP = 3;
    private static final int STEP_DOWN = 4;

    private static final Map<Integer, List<String>> SIMPLE = Pattern.compile(",\\s+")
            .splitAsStream(TABLE)
            .map(row -> List.of(row.split(" ", -1)))
            .collect(Collectors.toMap(row -> HexFormat.fromHexDigits(row.get(0)), row -> row));

    private BtHomeObjects() {}

    /** An object does not say its length, so nothing after an unknown one can be read. Ids rise, so what came before stands. */
    static void decode(Cursor in) {
        while (in.remaining() > 0) {
            int id = in.bits("u8");
            if (!decodeObject(id, in)) {
                in.put("unknownObject", id);
                return;
            }
        }
    }

    private static boolean decodeObject(int id, Cursor in) {
        switch (id) {
            case 0x3a -> button(in, in.bits("u8"));
            case 0x3b -> command(in);
            case 0x3c -> {
                in.expect(2);
                in.word("dimmer", in.bits("u8"), TURNS);
                in.field("dimmerSteps", "u8");
            }
            case 0x50 ->
                in.put(
                        "timestamp",
                        Instant.ofEpochSecond(Integer.toUnsignedLong(in.bits("u32")))
                                .toString());
            case 0x53 -> in.text("text", in.bits("u8"));
            case 0x54 -> in.put("raw", in.take(in.bits("u8")).toString());
            case 0xf1 -> version(in, 4);
            case 0xf2 -> version(in, 3);
            default -> {
                List<String> row = SIMPLE.get(id);
                if (row == null) {
                    return false;
                }
                if (row.get(2).equals("flag")) {
                    in.put(row.get(1), in.bits("u8") != 0);
                } else {
                    in.field(row.get(1), row.get(2), row.get(3));
                }
            }
        }
        return true;
    }

    private static void button(Cursor in, int event) {
        if (event == HOLD_PRESS || event == EARLY_HOLD_PRESS) {
            in.put("button", HOLD);
        } else {
            in.word("button", event, PRESSES);
        }
    }

    private static void command(Cursor in) {
        int size = in.bits("u8") & 0x1f;
        int opcode = in.bits("u8");
        Bytes arguments = in.take(size);
        in.word("command", opcode, COMMANDS);
        if ((opcode == STEP_UP || opcode == STEP_DOWN) && size == 1) {
            in.put("commandSteps", arguments.at(0));
        } else {
            in.omit("commandSteps");
        }
    }

    private static void version(Cursor in, int parts) {
        Deque<String> numbers = new ArrayDeque<>();
        IntStream.range(0, parts).forEach(part -> numbers.push(String.valueOf(in.bits("u8"))));
        in.put("firmwareRevision", String.join(".", numbers));
    }
}
