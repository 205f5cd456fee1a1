package io.gattway.device;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.gattway.codec.Numbers;
import io.gattway.codec.Range;
import io.gattway.codec.Routines;
import io.gattway.codec.layout.Command;
import io.gattway.codec.layout.Conversion;
import io.gattway.codec.layout.Field;
import io.gattway.codec.layout.Layout;
import io.gattway.codec.layout.Setter;
import io.gattway.codec.profile.Definition;
import io.gattway.gatt.Text;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What profiles say of one device, as clients see it. */
@Schema(name = "DeviceProfile")
public record ProfileView(
        @Nullable String model,

        @Schema(description = "Those of its characteristics and commands, and those that it has broadcast.")
        List<FieldView> fields,

        List<CommandView> commands,

        @Schema(description = "Whether a profile has a setup or watches, which `useProfile` turns on.")
        boolean hasSchedule) {

    @Schema(name = "ProfileField")
    @JsonInclude(JsonInclude.Include.NON_NULL)
    public record FieldView(
            String name,

            @Schema(allowableValues = {"number", "boolean", "text", "list"})
            String type,

            @Nullable String unit,
            @Nullable Number min,
            @Nullable Number max,

            @Schema(description = "All that it can be.") @Nullable
            List<Object> values,

            boolean writable,

            @Schema(description = "Whether it tells of something that has just happened, and not of a state.")
            boolean event,

            @Schema(
                    description =
                            "The characteristic whose value holds this writable field, as a path names it. It is absent if a command sets the field.")
            @Nullable
            String characteristic) {

        static FieldView of(Setter setter) {
            return of(
                    setter.field(),
                    setter instanceof Setter.InValue held
                            ? held.characteristic().toString()
                            : null);
        }

        static FieldView of(Field field) {
            return of(field, null);
        }

        private static FieldView of(Field field, @Nullable String characteristic) {
            Conversion conversion = field.conversion();
            Range range = conversion == null ? null : conversion.range();
            List<Object> choices = conversion == null ? List.of() : conversion.choices();
            return new FieldView(
                    field.name(),
                    Text.of(field.type()),
                    field.unit(),
                    range == null ? null : Numbers.plain(range.min()),
                    range == null ? null : Numbers.plain(range.max()),
                    choices.isEmpty() ? null : choices,
                    field.is(Field.Trait.WRITABLE),
                    field.is(Field.Trait.EVENT),
                    characteristic);
        }
    }

    @Schema(name = "ProfileCommand")
    public record CommandView(
            String name,
            List<FieldView> arguments,

            @Schema(description = "Whether the device answers it.")
            boolean replies) {

        static CommandView of(Command command) {
            return new CommandView(
                    command.name(),
                    command.arguments().stream().map(FieldView::of).toList(),
                    command.reply() != null);
        }
    }

    /** Where two profiles have a name, the first wins, as it does in a call. */
    public static ProfileView of(@Nullable String model, List<Definition> profiles, Stream<Field> broadcast) {
        Stream<FieldView> writable = profiles.stream()
                .flatMap(profile -> profile.setters().values().stream())
                .map(FieldView::of);
        Stream<Field> readable = profiles.stream()
                .flatMap(profile -> profile.characteristics().stream())
                .flatMap(entry -> Stream.ofNullable(entry.layout()))
                .flatMap(Layout::shownFields);
        return new ProfileView(
                model,
                firstOfEachName(
                        Stream.concat(
                                writable, Stream.concat(readable, broadcast).map(FieldView::of)),
                        FieldView::name),
                firstOfEachName(
                        profiles.stream()
                                .flatMap(profile -> profile.commands().values().stream())
                                .map(CommandView::of),
                        CommandView::name),
                profiles.stream().anyMatch(profile -> !profile.routines().equals(Routines.NONE)));
    }

    private static <T> List<T> firstOfEachName(Stream<T> all, Function<T, String> name) {
        return List.copyOf(
                all.collect(Collectors.toMap(name, Function.identity(), (first, later) -> first, LinkedHashMap::new))
                        .values());
    }
}
