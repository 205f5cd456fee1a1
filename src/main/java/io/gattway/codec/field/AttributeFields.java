package io.gattway.codec.field;

import io.gattway.codec.layout.Layout;
import io.gattway.codec.standard.Standard;
import io.gattway.gatt.Characteristic;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Describes the fields of one characteristic, under names that no other characteristic of its device has. The names
 * follow from the table alone, and not from the order in which values come.
 *
 * @param all the device's characteristics, in the order of their handles
 * @param layouts gives the layout that a profile has for a characteristic
 */
public record AttributeFields(
        Characteristic own, List<Characteristic> all, Function<Characteristic, Optional<Layout>> layouts)
        implements FieldSource {

    /** What a format or a Presentation Format descriptor calls any value. */
    private static final String ANY_VALUE = "value";

    @Override
    public FieldInfo describe(String name, Object value) {
        Optional<Layout> layout = layoutWith(name, own);
        FieldSource source = layout.map(ProfileFields::of).orElse(Standard.knows(own) ? STANDARD : UNKNOWN);
        boolean isAnyValue = layout.isEmpty() && name.equals(ANY_VALUE);
        long earlier = all.stream()
                .takeWhile(other -> other.handle() != own.handle())
                .filter(other ->
                        (layout.isEmpty() && other.uuid().equals(own.uuid())) || (!isAnyValue && gives(other, name)))
                .count();
        String number = earlier == 0 ? "" : String.valueOf(earlier + 1);
        String unique = isAnyValue
                ? name + "_" + own.uuid().toString().replace("-", "") + (earlier == 0 ? "" : "_" + number)
                : name + number;
        return source.describe(name, value).named(unique);
    }

    private boolean gives(Characteristic characteristic, String field) {
        return layouts.apply(characteristic)
                .map(layout -> ProfileFields.has(layout, field))
                .orElseGet(() -> Standard.has(characteristic, field));
    }

    private Optional<Layout> layoutWith(String field, Characteristic characteristic) {
        return layouts.apply(characteristic).filter(layout -> ProfileFields.has(layout, field));
    }
}
