package io.gattway.device.scan;

import static java.util.Objects.requireNonNullElse;

import io.gattway.codec.AssignedNames;
import io.gattway.codec.Identity;
import io.gattway.codec.Recognition;
import io.gattway.codec.cipher.Stamp;
import io.gattway.codec.field.FieldInfo;
import io.gattway.codec.field.FieldSource;
import io.gattway.codec.field.ProfileFields;
import io.gattway.codec.layout.Field;
import io.gattway.codec.layout.Layout;
import io.gattway.codec.profile.Definition;
import io.gattway.device.Report;
import io.gattway.gatt.Advertisement;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What one device has broadcast. */
public final class Advertisements {

    private static final int MAX_FIELDS = 64;

    private @Nullable Advertisement latest;

    /** Some sensors send their fields in turns, so each is kept until a newer one comes. Made on first use. */
    private @Nullable Map<String, Object> decoded;

    /** Describes the fields that no profile has given. */
    private FieldSource source = FieldSource.UNKNOWN;

    /** It stays though most packets of some devices do not tell it. */
    private @Nullable Identity identity;

    private @Nullable Stamp stamp;
    private boolean companyIsData;

    /** Whether profiles have changed since it was told, so that another may have taken its place. */
    private boolean mayBeOverruled;

    public void heard(Advertisement report) {
        latest = latest == null ? report : latest.updatedBy(report);
    }

    public void remember(Advertisement report, Recognition found) {
        if (!report.manufacturerData().isEmpty()) {
            companyIsData = found.companyIsData();
        }
        stamp = found.stamp() == null ? stamp : found.stamp();
        Identity told = found.identity();
        if (told != null) {
            identify(told);
        }
        if (decoded != null) {
            found.absent().forEach(decoded::remove);
        }
        Map<String, Object> fields = found.meaning().decoded();
        if (fields != null) {
            if (decoded == null || decoded.size() > MAX_FIELDS) {
                decoded = new LinkedHashMap<>();
            }
            decoded.putAll(fields);
            source = told == null ? found.fields() : source;
        }
    }

    private void identify(Identity told) {
        if (told.isUsers()) {
            boolean isAnother = identity == null
                    || !identity.isUsers()
                    || (mayBeOverruled
                            && !identity.profile()
                                    .source()
                                    .equals(told.profile().source()));
            if (isAnother) {
                // The old fields would stay for ever beside those that replace them.
                forgetMeaning();
            }
            mayBeOverruled = false;
        }
        if (identity == null || !identity.outranks(told)) {
            identity = told;
        }
    }

    /** Forgets what a user's profile has said, unless it is still in force. */
    public void profilesChanged(Predicate<Definition> isInForce) {
        mayBeOverruled = true;
        if (identity != null && identity.isUsers() && !isInForce.test(identity.profile())) {
            forgetMeaning();
        }
    }

    public void forgetMeaning() {
        identity = null;
        stamp = null;
        decoded = null;
    }

    public Optional<Advertisement> latest() {
        return Optional.ofNullable(latest);
    }

    public @Nullable Map<String, Object> decoded() {
        return decoded == null || decoded.isEmpty() ? null : new LinkedHashMap<>(decoded);
    }

    /** Absent unless a profile has described its broadcasts. */
    public @Nullable Map<String, String> units() {
        FieldSource fields = this::describe;
        return identity == null || decoded == null ? null : fields.unitsOf(decoded);
    }

    public @Nullable Identity identity() {
        return identity;
    }

    /** What its profile says of the fields that it has sent. */
    public Stream<Field> fields() {
        Map<String, Object> sent = requireNonNullElse(decoded, Map.of());
        return identity == null
                ? Stream.empty()
                : identity.profile()
                        .layouts()
                        .flatMap(Layout::shownFields)
                        .filter(field -> sent.containsKey(field.name()));
    }

    /** The latest of each field, as one report. Empty if it has not been heard. */
    public Optional<Report> asReport(Duration age) {
        return latest().map(heard -> new Report(
                Report.Kind.PAST_BROADCASTS,
                Report.BROADCAST,
                requireNonNullElse(decoded(), Map.of()),
                Set.of(),
                this::describe,
                heard.rssi(),
                age,
                stamp));
    }

    private FieldInfo describe(String name, Object value) {
        return Stream.ofNullable(identity)
                .flatMap(known -> known.profile().advertisements().stream())
                .map(Definition.Broadcast::layout)
                .filter(layout -> ProfileFields.has(layout, name))
                .findFirst()
                .map(ProfileFields::of)
                .orElse(source)
                .describe(name, value);
    }

    /** The owner of the company id in this report, if that says who made the device. */
    public @Nullable String companyIn(Advertisement report) {
        if (companyIsData) {
            return null;
        }
        return identity == null ? AssignedNames.companyIn(report) : AssignedNames.companyIn(report, true);
    }
}
