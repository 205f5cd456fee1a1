package io.gattway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProfileCheckTest {

    private final Shell shell = new Shell("ftp://unused");

    @TempDir
    Path folder;

    @Test
    void theExamplesAndTheCataloguePassWithNoGateway() {
        assertThat(shell.out("profile check examples/profiles src/main/resources/catalogue"))
                .contains("examples/profiles/lamp.yaml: All 2 examples pass.", "jbd.yaml: All ");
    }

    @Test
    void eachFaultOfEachFileIsGivenWithItsLine() throws IOException {
        String lamp = Files.readString(Path.of("examples/profiles/lamp.yaml"));
        Files.writeString(
                folder.resolve("a.yaml"), lamp.replace("green: 80", "green: 81").replace("333333", "00"));
        Files.writeString(
                folder.resolve("b.yaml"),
                "match: {name: x}\nwatch:\n  - {every: 1m, steps: [{op: command, name: typo}]}");

        assertThat(shell.run("profile check", folder.toString())
                        .expect(11)
                        .out()
                        .replace(folder + "/", "")
                        .lines())
                .satisfiesExactly(
                        line -> assertThat(line)
                                .matches("a.yaml, line \\d+: The example fails. green is 80, and not 81."),
                        line -> assertThat(line).endsWith("It gives 333333, and not 00."),
                        line -> assertThat(line).isEqualTo("b.yaml, line 3: The profile has no command 'typo'."));
        assertThat(shell.run("profile check --json", folder.toString())
                        .expect(11)
                        .objects())
                .extracting(report -> report.get("problems").size())
                .containsExactly(2, 1);
    }

    @Test
    void aMissingFileIsNoPass() {
        assertThat(shell.run("profile check", folder.toString()).expect(2).err())
                .contains("no such file");
    }
}
