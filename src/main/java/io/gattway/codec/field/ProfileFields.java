package io.gattway.codec.field;

import io.gattway.codec.Range;
import io.gattway.codec.layout.Cell;
import io.gattway.codec.layout.Content;
import io.gattway.codec.layout.Conversion;
import io.gattway.codec.layout.Field;
import io.gattway.codec.layout.Layout;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes fields as their profile does. */
public final class ProfileFields {

    /** For a float with no range, as whoever offers a control for it needs some bounds. */
    private static final BigDecimal FAR = BigDecimal.valueOf(1_000_000_000);

    private ProfileFields() {}

    /** {@code isEvent} picks the packet's events, as one name may be an event in one layout and a state in another. */
    public static FieldSource of(Layout layout, Predicate<String> isEvent) {
        return (name, value) -> {
            List<Field> namesakes = namesakes(layout, name).stream()
                    .filter(field -> field.is(Field.Trait.EVENT) == isEvent.test(name))
                    .toList();
            return namesakes.isEmpty() ? FieldSource.UNKNOWN.describe(name, value) : describe(name, namesakes, null);
        };
    }

    /** Where the packet is not known, a name is an event if any layout makes it one. */
    public static FieldSource of(Layout layout) {
        return of(layout, name -> namesakes(layout, name).stream().anyMatch(field -> field.is(Field.Trait.EVENT)));
    }

    public static boolean has(Layout layout, String name) {
        return !namesakes(layout, name).isEmpty();
    }

    public static FieldInfo writable(Field field) {
        boolean isPlainNumber = field.type() == Field.Type.NUMBER;
        return describe(
                field.name(),
                List.of(field),
                isPlainNumber && field.content() instanceof Content.Scalar scalar ? limitsOf(scalar) : null);
    }

    private static List<Field> namesakes(Layout layout, String name) {
        return Stream.of(name, FieldSource.kindOf(name))
                .map(wanted -> layout.shownFields()
                        .filter(field -> field.name().equals(wanted))
                        .toList())
                .filter(fields -> !fields.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    private static FieldInfo describe(String name, List<Field> namesakes, FieldInfo.@Nullable Limits limits) {
        Field first = namesakes.get(0);
        List<List<Object>> choices = namesakes.stream()
                .map(Field::conversion)
                .map(conversion -> conversion == null ? List.of() : conversion.choices())
                .toList();
        // Layouts that disagree on the unit leave it unknown, which is better than wrong.
        boolean hasOneUnit = namesakes.stream().allMatch(field -> Objects.equals(field.unit(), first.unit()));
        return new FieldInfo(
                name,
                first.type(),
                FieldSource.roleOf(name, first.is(Field.Trait.EVENT)),
                hasOneUnit ? first.unit() : null,
                choices.contains(List.of())
                        ? List.of()
                        : choices.stream().flatMap(List::stream).distinct().toList(),
                limits);
    }

    private static FieldInfo.Limits limitsOf(Content.Scalar scalar) {
        Conversion conversion = scalar.conversion();
        Optional<Range> whole = Optional.ofNullable(scalar.cell()).flatMap(Cell::wholeNumbers);
        Range range = Optional.ofNullable(conversion.range())
                .or(() -> whole.map(conversion::scaled))
                .orElse(new Range(FAR.negate(), FAR));
        return new FieldInfo.Limits(
                range.min(), range.max(), whole.isPresent() ? conversion.scale().abs() : null);
    }
}
