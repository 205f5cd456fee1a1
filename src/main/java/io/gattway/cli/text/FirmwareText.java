package io.gattway.cli.text;

import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;
import static java.util.stream.Collectors.joining;

import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Update;
import io.gattway.cli.terminal.Terminal;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** A device's firmware and its updates, for people. */
public final class FirmwareText {

    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss").withZone(ZoneId.systemDefault());
    private static final int HASH_DIGITS = 16;

    private FirmwareText() {}

    public static void print(Terminal terminal, JsonNode status) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Protocol", JsonTrees.text(status, "protocol"));
        facts.put("Version", JsonTrees.text(status, "version"));
        Update.in(status).ifPresent(update -> {
            facts.put("Last update", summary(update));
            facts.put(
                    "Ended",
                    JsonTrees.time(update.json(), "endedAt").map(TIME::format).orElse(""));
            facts.put("Detail", update.detail());
        });
        Table.printFacts(terminal, facts);
        printImages(terminal, status.path("images"));
    }

    private static void printImages(Terminal terminal, JsonNode images) {
        if (images.isEmpty()) {
            return;
        }
        var table =
                new Table(terminal, whole("IMAGE"), whole("SLOT"), whole("VERSION"), whole("HASH"), wrapped("STATE"));
        for (JsonNode image : images) {
            String hash = JsonTrees.text(image, "hash");
            table.add(
                    JsonTrees.text(image, "image"),
                    JsonTrees.text(image, "slot"),
                    JsonTrees.text(image, "version"),
                    hash.substring(0, Math.min(hash.length(), HASH_DIGITS)),
                    Stream.of("active", "confirmed", "pending", "permanent", "bootable")
                            .filter(flag -> image.path(flag).asBoolean(false))
                            .collect(joining(", ")));
        }
        terminal.print("");
        table.print();
    }

    /** Its state, how far it has come, and its problem. */
    public static String summary(Update update) {
        JsonNode problem = update.json().path("problem");
        return "%s, %d of %d bytes".formatted(update.state(), update.bytesSent(), update.bytesTotal())
                + (problem.isObject() ? ": " + described(problem) : "");
    }

    /** What is said after an update that is done, from the status that the device has then. */
    public static String result(String device, JsonNode status) {
        String version = JsonTrees.text(status, "version");
        JsonNode problem = status.path("problem");
        return Stream.of(
                        device + (version.isEmpty() ? " is updated." : " is updated, and runs " + version + "."),
                        Update.in(status).map(Update::detail).orElse(""),
                        problem.isObject() ? "Its version could not be read: " + described(problem) : "")
                .filter(sentence -> !sentence.isEmpty())
                .collect(joining(" "));
    }

    private static String described(JsonNode problem) {
        return "%s (%s)".formatted(JsonTrees.text(problem, "detail"), JsonTrees.text(problem, "code"));
    }
}
