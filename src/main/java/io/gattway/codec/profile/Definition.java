package io.gattway.codec.profile;

import io.gattway.codec.Meaning;
import io.gattway.codec.Routines;
import io.gattway.codec.Subject;
import io.gattway.codec.layout.Command;
import io.gattway.codec.layout.Frame;
import io.gattway.codec.layout.Layout;
import io.gattway.codec.layout.Match;
import io.gattway.codec.layout.Setter;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Selector;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a profile says.
 *
 * @param source the file that it is from
 */
public record Definition(
        String source,
        @Nullable String model,
        @Nullable String credit,
        Match match,
        Map<BleUuid, String> serviceNames,
        List<Entry> characteristics,
        List<Broadcast> advertisements,
        Map<String, Command> commands,
        Map<String, Setter> setters,
        Routines routines) {

    /** What it says of one characteristic. */
    public record Entry(
            Selector selector,
            @Nullable String name,
            @Nullable Frame frame,
            @Nullable Layout layout) {

        /** Empty if no layout applies. A fragment of a frame is never decoded. */
        public Optional<Meaning> decode(Subject device, Bytes value, Consumer<Match.Condition> misses) {
            Optional<String> fault = frame == null ? Optional.empty() : frame.faultOf(value);
            if (fault.isPresent()) {
                return Optional.of(new Meaning(null, fault.get()));
            }
            return layout == null ? Optional.empty() : layout.decodeValue(device, value, misses);
        }
    }

    /** What it says of some parts of an advertisement. */
    public record Broadcast(Set<PartKey> keys, Layout layout) {}

    /** Whether its {@code match} alone tells the model. Where it only has broadcasts, one of those must fit too. */
    public boolean describesLink() {
        return advertisements.isEmpty()
                || !characteristics.isEmpty()
                || !commands.isEmpty()
                || !serviceNames.isEmpty()
                || !routines.equals(Routines.NONE);
    }

    public Stream<Layout> layouts() {
        return Stream.concat(
                characteristics.stream().flatMap(entry -> Stream.ofNullable(entry.layout())),
                advertisements.stream().map(Broadcast::layout));
    }

    /** A bare UUID stands for all twins. A rank counts over the whole device, as in a short path. */
    Optional<Entry> entryFor(Subject device, Attribute attribute) {
        return characteristics.stream()
                .filter(entry -> entry.selector().uuid().equals(attribute.uuid()))
                .filter(entry ->
                        entry.selector() instanceof Selector.Only || picks(entry.selector(), device.table(), attribute))
                .min(Comparator.comparing(entry -> entry.selector() instanceof Selector.Only));
    }

    private static boolean picks(Selector selector, @Nullable AttributeTable table, Attribute attribute) {
        try {
            return table != null
                    && table.resolve(new AttributePath(null, selector, null)).equals(attribute);
        } catch (GattException absent) {
            return false;
        }
    }
}
