package io.gattway.codec;

import static java.util.Objects.requireNonNullElse;
import static java.util.function.Predicate.not;

import io.gattway.codec.cipher.Keyring;
import io.gattway.codec.layout.Command;
import io.gattway.codec.layout.Match;
import io.gattway.codec.profile.Definition;
import io.gattway.codec.profile.Example;
import io.gattway.codec.profile.ProfileIndex;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Runs examples through one profile, and through nothing else. */
final class ExampleRunner {

    private static final int MAX_CONDITIONS = 5;

    private final Definition profile;
    private final ProfileIndex alone;

    ExampleRunner(Definition profile) {
        this.profile = profile;
        this.alone = new ProfileIndex(List.of(profile));
    }

    /** Says where and why, if the example does not give what it expects. */
    Optional<String> miss(Example example) {
        List<String> faults;
        try {
            faults = faultsOf(example);
        } catch (GattException e) {
            faults = List.of(e.detail());
        }
        return faults.isEmpty()
                ? Optional.empty()
                : Optional.of(example.node()
                        .error("The example fails. " + Text.printable(String.join(" ", faults)))
                        .detail());
    }

    private List<String> faultsOf(Example example) {
        if (example instanceof Example.OfAdvertisement advertisement) {
            return faultsOf(advertisement);
        }
        return example instanceof Example.OfValue value ? faultsOf(value) : faultsOf((Example.OfCommand) example);
    }

    private List<String> faultsOf(Example.OfAdvertisement example) {
        var keyring = new Keyring();
        keyring.use(example.address(), example.key());
        Set<Match.Condition> unmet = new LinkedHashSet<>();
        Advertisement report = example.report();
        Recognition found = AdvertisementDecoder.ofProfile(alone, keyring, unmet::add)
                .decode(new Subject(example.address(), report.name(), report, null), report);

        List<String> faults = differences(example.expected(), found.meaning());
        if (example.model() != null && !example.model().equals(found.model())) {
            faults.add("The model is %s, and not %s."
                    .formatted(requireNonNullElse(found.model(), "unknown"), example.model()));
        }
        if (!faults.isEmpty() && unmet.isEmpty() && found.meaning().equals(Meaning.UNKNOWN) && found.model() == null) {
            faults.add("No item of 'advertisements' is for this company or service, or for 'any' at this length.");
        }
        return explained(faults, unmet, found.meaning());
    }

    private List<String> faultsOf(Example.OfValue example) {
        Definition.Entry entry = profile.characteristics().stream()
                .filter(each -> each.selector().equals(example.characteristic()))
                .findFirst()
                .orElseThrow(() -> GattException.invalid("No item of 'characteristics' has this uuid."));
        Set<Match.Condition> unmet = new LinkedHashSet<>();
        var nobody = new Subject(new DeviceAddress(0), null, Advertisement.EMPTY, null);
        Meaning meaning = Meaning.of(() -> entry.decode(nobody, example.value(), unmet::add));
        return explained(differences(example.expected(), meaning), unmet, meaning);
    }

    private List<String> faultsOf(Example.OfCommand example) {
        Command command = profile.commands().get(example.command());
        if (command == null) {
            return List.of("No item of 'commands' has this name.");
        }
        Bytes bytes = command.encode(example.arguments());
        return bytes.equals(example.expected())
                ? List.of()
                : List.of("It gives %s, and not %s.".formatted(bytes, example.expected()));
    }

    /** When nothing came, the conditions that did not hold are the likely cause. */
    private static List<String> explained(List<String> faults, Set<Match.Condition> unmet, Meaning meaning) {
        if (!faults.isEmpty() && meaning.decoded() == null) {
            unmet.stream()
                    .limit(MAX_CONDITIONS)
                    .forEach(miss -> faults.add("'%s' on line %d does not hold.".formatted(miss.key(), miss.line())));
        }
        return faults;
    }

    private static List<String> differences(Example.Expected expected, Meaning meaning) {
        Map<String, Object> decoded = requireNonNullElse(meaning.decoded(), Map.of());
        List<String> faults = new ArrayList<>();
        List<String> missing = expected.fields().keySet().stream()
                .filter(not(decoded::containsKey))
                .toList();
        if (!missing.isEmpty()) {
            faults.add("It gives no " + String.join(", ", missing) + ".");
        }
        decoded.forEach((name, value) -> {
            YamlNode wanted = expected.fields().get(name);
            if (wanted == null) {
                faults.add("%s is %s, and is not listed.".formatted(name, value));
            } else if (!agrees(wanted, value)) {
                faults.add("%s is %s, and not %s.".formatted(name, value, spelling(wanted)));
            }
        });
        String error = meaning.decodeError();
        if (error != null && (expected.error() == null || !error.contains(expected.error()))) {
            faults.add("Its decodeError is: " + error);
        } else if (error == null && expected.error() != null) {
            faults.add("It has no decodeError.");
        }
        return faults;
    }

    private static boolean agrees(YamlNode wanted, @Nullable Object value) {
        if (value instanceof List<?> items) {
            return wanted.isList()
                    && wanted.items().size() == items.size()
                    && IntStream.range(0, items.size())
                            .allMatch(i -> agrees(wanted.items().get(i), items.get(i)));
        }
        if (wanted.isList()) {
            return false;
        }
        String text = wanted.as(Function.identity());
        if (value instanceof Number number) {
            return text.matches("-?[\\d.]+([eE][+-]?\\d+)?")
                    && Numbers.parse(text).compareTo(new BigDecimal(number.toString())) == 0;
        }
        return value instanceof Boolean ? text.equalsIgnoreCase(value.toString()) : text.equals(String.valueOf(value));
    }

    private static String spelling(YamlNode node) {
        return node.isList()
                ? node.items().stream()
                        .map(item -> item.<String>as(Function.identity()))
                        .toList()
                        .toString()
                : node.as(Function.identity());
    }
}
