package io.gattway.json;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Prints times as the API does. All of a second's events share the work, which is more than the rest of each takes. */
public final class Timestamps {

    private static final DateTimeFormatter UP_TO_MILLIS =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.").withZone(ZoneOffset.UTC);

    private record Second(long sinceEpoch, String printed) {}

    private static volatile Second last = secondOf(Instant.EPOCH);

    private Timestamps() {}

    public static String print(Instant time) {
        Second second = last;
        if (second.sinceEpoch() != time.getEpochSecond()) {
            second = secondOf(time);
            last = second;
        }
        int millis = time.getNano() / 1_000_000;
        return second.printed() + millis / 100 + millis / 10 % 10 + millis % 10 + "Z";
    }

    private static Second secondOf(Instant time) {
        return new Second(time.getEpochSecond(), UP_TO_MILLIS.format(time));
    }
}
