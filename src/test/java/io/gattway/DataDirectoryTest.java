package io.gattway;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DataDirectoryTest {

    @TempDir
    Path folder;

    @Test
    void aSecondGatewayIsRefusedUntilTheFirstHasStopped() throws IOException {
        try (var first = DataDirectory.claim(folder, "8080")) {
            assertThatThrownBy(() -> DataDirectory.claim(first.path(), "8081"))
                    .hasMessageContaining("Another gateway is using " + folder);
        }
        try (var second = DataDirectory.claim(folder, "8081")) {
            assertThat(second.path()).isEqualTo(folder);
        }
    }

    @Test
    void aSecondDemoGetsADirectoryOfItsOwn() throws IOException {
        try (var first = DataDirectory.claim(folder.resolve("gattway-demo"), "8080");
                var second = DataDirectory.claim(first.path(), "8081")) {
            assertThat(second.path()).isEqualTo(folder.resolve("gattway-demo-8081"));
        }
    }

    @Test
    void oneThatCannotBeMadeDoesNotStopTheStart() throws IOException {
        Path blocked = Files.createFile(folder.resolve("file")).resolve("data");
        try (var directory = DataDirectory.claim(blocked, "8080")) {
            assertThat(directory.path()).isEqualTo(blocked);
        }
    }
}
