package io.gattway.profiles;

import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.codec.Codec;
import io.gattway.codec.Subject;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.test.scheduler.VirtualTimeScheduler;

class ProfileFilesTest {

    private static final String PROFILE = "advertisements: [{manufacturer: ffff, fields: [{name: %s, type: uint8}]}]\n";

    private final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
    private final Codec codec = new Codec(List.of(), List.of(), Map.of());

    @TempDir
    Path root;

    private Path folder;
    private ProfileFiles files;
    private int reloads;

    @BeforeEach
    void start() throws IOException {
        folder = Files.createDirectory(root.resolve("profiles"));
        write("b.yaml", PROFILE.formatted("first"));
        files = new ProfileFiles(List.of(folder.toString()), List.of());
        codec.useProfiles(files.profiles());
        files.changes(clock).doOnNext(profiles -> reloads++).subscribe(codec::useProfiles);
    }

    @Test
    void aFileThatIsChangedAddedOrRemovedTakesEffect() throws IOException {
        write("b.yaml", PROFILE.formatted("second"));
        assertThat(fieldsAfter(2)).containsExactly("second");
        write("a.yml", PROFILE.formatted("earlierByName"));
        assertThat(fieldsAfter(2)).containsExactly("earlierByName");
        Files.delete(folder.resolve("a.yml"));
        Files.delete(folder.resolve("b.yaml"));
        assertThat(fieldsAfter(60)).isEmpty();
        assertThat(reloads).isEqualTo(3);
    }

    @Test
    void aBadFileLeavesItsOldVersionInForceAndHoldsUpNoOther() throws IOException {
        write("b.yaml", PROFILE.formatted("Not a name"));
        write("c.yaml", "match: {name: x}\n");
        write("d.yaml", "[");

        assertThat(fieldsAfter(2)).containsExactly("first");
        assertThat(files.status()).extracting(ProfileFiles.Status::loaded).containsExactly(true, true, false);
        assertThat(files.status().get(0).problem()).contains("b.yaml, line 1", "camelCase");

        write("b.yaml", PROFILE.formatted("mended"));
        assertThat(fieldsAfter(2)).containsExactly("mended");
        assertThat(files.status().get(0).problem()).isNull();
    }

    @Test
    void aFileThatFailsItsOwnExampleIsBad() throws IOException {
        write(
                "b.yaml",
                PROFILE.formatted("second") + "examples: [{manufacturerData: {ffff: 01}, decoded: {second: 2}}]");

        assertThat(fieldsAfter(2)).containsExactly("first");
        assertThat(files.status().get(0).problem()).contains("line 2", "second is 1, and not 2");
    }

    @Test
    void aFileThatIsStillGrowingIsNotRead() throws IOException {
        for (int i = 1; i < 5; i++) {
            write("b.yaml", PROFILE.formatted("part") + "#".repeat(i));
            assertThat(fieldsAfter(1)).containsExactly("first");
        }
        assertThat(fieldsAfter(1)).containsExactly("part");
    }

    @Test
    void aRestlessFileHoldsUpNoOtherAndAnUnchangedOneIsNotLoadedAgain() throws IOException {
        write("a.yaml", PROFILE.formatted("calm"));
        for (int i = 1; i < 4; i++) {
            write("c.yaml", "#".repeat(i));
            clock.advanceTimeBy(ofSeconds(1));
        }
        Files.setLastModifiedTime(folder.resolve("b.yaml"), FileTime.fromMillis(0));
        assertThat(fieldsAfter(0)).containsExactly("calm");
        assertThat(fieldsAfter(5)).containsExactly("calm");
        assertThat(reloads).isEqualTo(1);
    }

    @Test
    void aFileThatWouldFillTheHeapIsRefusedBeforeItIsParsed() throws IOException {
        write("b.yaml", "[" + "a,".repeat(100_000) + "]");

        assertThat(fieldsAfter(2)).containsExactly("first");
        assertThat(files.status().get(0).problem()).contains("20000 keys and values");
    }

    @Test
    void aDirectoryThatIsGoneForAWhileTakesNoProfileAway() throws IOException {
        Files.move(folder, root.resolve("away"));
        assertThat(fieldsAfter(10)).containsExactly("first");
        assertThat(files.status().get(0).problem()).contains("cannot be read");

        Files.move(root.resolve("away"), folder);
        assertThat(fieldsAfter(2)).containsExactly("first");
        assertThat(files.status().get(0).problem()).isNull();
    }

    @Test
    void atTheStartABadFileOrAMissingPlaceIsRefused() throws IOException {
        write("b.yaml", "[");

        assertThatThrownBy(() -> new ProfileFiles(List.of(folder.toString()), List.of()))
                .hasMessageContaining("b.yaml, line 1");
        assertThatThrownBy(() -> new ProfileFiles(List.of(folder + "-typo"), List.of()))
                .hasMessageContaining("no such file");
    }

    private void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }

    private Set<String> fieldsAfter(int seconds) {
        clock.advanceTimeBy(ofSeconds(seconds));
        var report = new Advertisement(null, null, null, List.of(), Map.of("ffff", Bytes.parseHex("01")), Map.of());
        Map<String, Object> decoded = codec.decode(new Subject(new DeviceAddress(1), null, report, null), report)
                .decoded();
        return decoded == null ? Set.of() : decoded.keySet();
    }
}
