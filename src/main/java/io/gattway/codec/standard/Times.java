package io.gattway.codec.standard;

import io.gattway.codec.Range;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;

/** Dates and times. They are of the device's own clock, which has no zone. */
final class Times {

    static final int DATE_TIME_SIZE = 7;

    private static final int FIRST_YEAR = 1582;
    private static final int LAST_YEAR = 9999;
    private static final Range DAYS_OF_WEEK = Cursor.range("1", "7");

    private Times() {}

    static void dateTime(Cursor in, String name) {
        read(in, name).ifPresent(time -> put(in, name, time));
    }

    static void currentTime(Cursor in) {
        var time = read(in, "time");
        in.number("u8", 0).ifPresent(day -> in.put("dayOfWeek", day, DAYS_OF_WEEK));
        Duration fraction = Duration.ofSeconds(in.bits("u8")).dividedBy(256);
        time.ifPresent(second -> put(in, "time", second.plus(fraction)));
        in.field("adjustReason", "u8");
    }

    /** Zeros mean that the device does not know the date. One that cannot be is refused under that name. */
    static Optional<LocalDateTime> read(Cursor in, String name) {
        int year = in.bits("u16");
        byte[] rest = in.take(DATE_TIME_SIZE - 2).toArray();
        if (year == 0 || rest[0] == 0 || rest[1] == 0) {
            return Optional.empty();
        }
        if (year < FIRST_YEAR || year > LAST_YEAR) {
            in.refuse(name, "its year is not from %d to %d".formatted(FIRST_YEAR, LAST_YEAR));
            return Optional.empty();
        }
        try {
            return Optional.of(LocalDateTime.of(year, rest[0], rest[1], rest[2], rest[3], rest[4]));
        } catch (DateTimeException e) {
            in.refuse(name, "no such date or time exists");
            return Optional.empty();
        }
    }

    static void put(Cursor in, String name, LocalDateTime time) {
        in.put(name, DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(time));
    }
}
