package io.gattway.codec;

import static java.util.Objects.requireNonNullElse;
import static java.util.function.Predicate.not;
import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.codec.layout.Layout;
import io.gattway.codec.layout.Model;
import io.gattway.codec.profile.Catalogue;
import io.gattway.codec.profile.Definition;
import io.gattway.codec.profile.Example;
import io.gattway.codec.profile.ProfileIndex;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CatalogueTest {

    private static final Path PAGE = Path.of("docs/models.md");
    private static final String TABLE_START = "| Profile | Models |";

    private static final List<Example.OfAdvertisement> BROADCASTS = files().stream()
            .flatMap(file -> Catalogue.parser(file).examples().stream())
            .filter(Example.OfAdvertisement.class::isInstance)
            .map(Example.OfAdvertisement.class::cast)
            .toList();

    private final Random random = new Random(18);

    static List<String> files() {
        return Catalogue.files();
    }

    @Test
    void theIndexListsEveryFile() throws IOException {
        try (Stream<Path> folder = Files.list(Path.of("src/main/resources/catalogue"))) {
            assertThat(folder.map(file -> file.getFileName().toString()).filter(name -> name.endsWith(".yaml")))
                    .containsExactlyInAnyOrderElementsOf(files());
        }
    }

    @ParameterizedTest
    @MethodSource("files")
    void eachFileGivesCreditAndPassesItsExamples(String file) throws IOException {
        ProfileCheck check = ProfileCheck.of(file, Files.readAllBytes(Path.of("src/main/resources/catalogue", file)));

        assertThat(check.definition().credit()).isNotBlank();
        assertThat(check.examples()).isPositive();
        assertThat(check.misses()).isEmpty();
    }

    @Test
    void everyModelWithALayoutOfItsOwnHasAnExample() {
        Set<String> shown = BROADCASTS.stream()
                .map(example ->
                        hear(Catalogue.PROFILES, example, example.report()).model())
                .collect(Collectors.toSet());

        assertThat(Catalogue.PROFILES.all().stream()
                        .flatMap(Definition::layouts)
                        .flatMap(Layout::withInner)
                        .map(Layout::model)
                        .filter(Model.Named.class::isInstance)
                        .flatMap(model -> model.all().stream()))
                .isSubsetOf(shown);
    }

    @Test
    void noExampleOfOneProfileGainsAReadingFromAnother() {
        for (Example.OfAdvertisement example : BROADCASTS) {
            var others = new ProfileIndex(Catalogue.PROFILES.all().stream()
                    .filter(profile -> !profile.source().equals(example.node().source()))
                    .toList());
            // A near miss for one of a maker's files may be a packet for another.
            if (!example.expected().fields().isEmpty()) {
                assertThat(hear(others, example, example.report()).meaning())
                        .as(example.node().error("").detail())
                        .isEqualTo(hear(ProfileIndex.EMPTY, example, example.report())
                                .meaning());
            }
        }
    }

    @Test
    void gadgetsThatBorrowACommonCompanyIdGainNoReading() {
        var codec = new Codec(List.of(), List.of(), Map.of());
        for (int i = 0; i < 20_000; i++) {
            String id = List.of("0000", "0001", "0006", "0010", "004c", "0059", "00e0", "ffff")
                    .get(i % 8);
            var report = new Advertisement(
                    i % 3 == 0 ? null : "Gadget",
                    null,
                    null,
                    List.of(),
                    Map.of(id, noise(3 + random.nextInt(25))),
                    Map.of());

            assertThat(Packets.hear(codec, report).model()).as("%s", report).isNull();
        }
    }

    @Test
    void noDamageToAnExampleFailsUnexplainedOrGivesAnImpossibleValue() {
        for (Example.OfAdvertisement example : BROADCASTS) {
            Advertisement good = example.report();
            for (int i = 0; i < 60; i++) {
                var report = new Advertisement(
                        good.name(),
                        null,
                        null,
                        good.serviceUuids(),
                        damaged(good.manufacturerData()),
                        damaged(good.serviceData()));
                assertSound(hear(Catalogue.PROFILES, example, report).meaning(), report);
            }
        }
    }

    @Test
    void noValueOnALinkFailsUnexplainedOrGivesAnImpossibleValue() {
        var nobody = new Subject(Packets.SENDER, null, Advertisement.EMPTY, null);
        for (String file : files()) {
            List<Definition.Entry> entries = Catalogue.parser(file).definition().characteristics();
            for (Example example : Catalogue.parser(file).examples()) {
                for (int i = 0; example instanceof Example.OfValue value && i < 200; i++) {
                    Bytes bytes = damaged(value.value());
                    // Past the frame's check, which would refuse nearly all.
                    entries.stream()
                            .flatMap(entry -> Stream.ofNullable(entry.layout()))
                            .forEach(layout -> assertSound(
                                    Meaning.of(() -> layout.decodeValue(nobody, bytes, miss -> {})), bytes));
                }
            }
        }
    }

    @Test
    void theManualListsTheModels() throws IOException {
        String page = Files.readString(PAGE);
        String current = page.substring(0, page.indexOf(TABLE_START)) + TABLE_START + " Facts from |\n|---|---|---|\n"
                + Catalogue.PROFILES.all().stream().map(CatalogueTest::row).collect(Collectors.joining());
        Files.writeString(Path.of("target/models.md"), current);

        assertThat(page).as("Run: cp target/models.md docs/").isEqualTo(current);
    }

    private static String row(Definition profile) {
        Stream<String> inLayouts = profile.layouts()
                .flatMap(Layout::withInner)
                .flatMap(layout -> Stream.ofNullable(layout.model()))
                .flatMap(model -> model.all().stream());
        Map<String, List<String>> byMaker = Stream.concat(Stream.ofNullable(profile.model()), inLayouts)
                .distinct()
                .sorted()
                .map(model -> (model + " ").split(" ", 2))
                .collect(Collectors.groupingBy(
                        words -> words[0],
                        TreeMap::new,
                        Collectors.mapping(words -> words[1].strip(), Collectors.toList())));
        String models = byMaker.entrySet().stream()
                .map(maker -> ("**" + maker.getKey() + "** "
                                + maker.getValue().stream()
                                        .filter(not(String::isEmpty))
                                        .collect(Collectors.joining(", ")))
                        .strip())
                .collect(Collectors.joining("; "));
        return "| [%s](../src/main/resources/%s) | %s | %s |\n"
                .formatted(
                        profile.source().replaceAll("catalogue/|\\.yaml", ""),
                        profile.source(),
                        models.isEmpty() ? "Any that sends this format" : models,
                        profile.credit());
    }

    private static void assertSound(Meaning meaning, Object input) {
        assertThat(String.valueOf(meaning.decodeError()))
                .as("%s", input)
                .doesNotContain("A decoder failed", "steps for this packet");
        requireNonNullElse(meaning.decoded(), Map.<String, Object>of())
                .forEach((name, value) -> Quantity.named(name)
                        .filter(quantity -> value instanceof Number)
                        .ifPresent(
                                quantity -> assertThat(quantity.possible().contains(new BigDecimal(value.toString())))
                                        .as("%s in %s", name, input)
                                        .isTrue()));
    }

    private static Recognition hear(ProfileIndex catalogue, Example.OfAdvertisement example, Advertisement report) {
        var codec = new Codec(List.of(), List.of(), Map.of(), catalogue);
        codec.useKey(example.address(), example.key());
        return codec.recognise(new Subject(example.address(), report.name(), report, null), report);
    }

    private Map<String, Bytes> damaged(Map<String, Bytes> parts) {
        Map<String, Bytes> damaged = new LinkedHashMap<>();
        parts.forEach((id, data) -> damaged.put(id, damaged(data)));
        return damaged;
    }

    /** Its end is noise, and one time in three has another length. */
    private Bytes damaged(Bytes data) {
        int kept = random.nextInt(data.length() + 1);
        return data.slice(0, kept).concat(noise(random.nextInt(3) == 0 ? random.nextInt(20) : data.length() - kept));
    }

    private Bytes noise(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Bytes.of(bytes);
    }
}
