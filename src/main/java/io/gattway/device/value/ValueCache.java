package io.gattway.device.value;

import io.gattway.device.Result;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.Bytes;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The last known value of each attribute of one device. The table bounds it. */
public final class ValueCache {

    /** {@code sharedUpTo} is the last call that was waiting when the value was asked for; 0 once anything is written. */
    private record Entry(Result.Value value, long ticks, long sharedUpTo) {}

    private final Loop loop;
    private final Map<Integer, Entry> entries = new HashMap<>();

    private boolean anyShared;

    public ValueCache(Loop loop) {
        this.loop = loop;
    }

    public Result.Value put(Attribute attribute, Bytes bytes, long sharedUpTo) {
        var value = new Result.Value(attribute.path(), loop.now(), bytes, null);
        entries.put(attribute.handle(), new Entry(value, loop.ticks(), sharedUpTo));
        anyShared |= sharedUpTo > 0;
        return value;
    }

    public Optional<Result.Value> noOlderThan(Duration maxAge, Attribute attribute) {
        return find(
                attribute,
                entry -> !maxAge.isZero() && loop.since(entry.ticks()).compareTo(maxAge) <= 0);
    }

    /** The answer to a read that was sent while the call with this ticket waited, if nothing was written since. */
    public Optional<Result.Value> sharedWith(long ticket, Attribute attribute) {
        return find(attribute, entry -> ticket <= entry.sharedUpTo());
    }

    private Optional<Result.Value> find(Attribute attribute, Predicate<Entry> usable) {
        return Optional.ofNullable(entries.get(attribute.handle()))
                .filter(usable)
                .map(Entry::value);
    }

    /** A device need not read back what was written, so the old value goes and no new one is assumed. */
    public void written(Attribute attribute) {
        entries.remove(attribute.handle());
        stopSharing();
    }

    public void stopSharing() {
        if (anyShared) {
            entries.replaceAll((handle, entry) -> new Entry(entry.value(), entry.ticks(), 0));
            anyShared = false;
        }
    }

    public void clear() {
        entries.clear();
    }
}
