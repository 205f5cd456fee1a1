package io.gattway.store;

import io.gattway.device.Storage.Entry;
import io.gattway.events.UpdateProblem;
import io.gattway.events.UpdateState;
import io.gattway.firmware.UpdateStore;
import io.gattway.firmware.UpdateView;
import io.gattway.firmware.procedure.Checkpoint;
import io.gattway.firmware.procedure.Protocol;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import tools.jackson.databind.JsonNode;

/** {@code updates.json}: each device's last firmware update. */
public final class UpdatesFile implements UpdateStore {

    private static final Logger log = LoggerFactory.getLogger(UpdatesFile.class);
    private static final String KEY = "updates";

    private final Path file;
    private final Executor disk;
    private final LatestWrite<List<Entry>> writes;
    private boolean warned;

    UpdatesFile(Path file, Executor disk) {
        this.file = file;
        this.disk = disk;
        this.writes = new LatestWrite<>(disk, this::write);
    }

    public static UpdateStore in(FileStorage storage) {
        return new UpdatesFile(storage.fileNamed("updates.json"), storage.disk());
    }

    @Override
    public Mono<List<Entry>> load() {
        return Mono.fromFuture(() -> CompletableFuture.supplyAsync(this::read, disk), true);
    }

    /** The disk's one thread runs its tasks in order, so an empty one marks the end of the write. */
    @Override
    public Mono<Void> save(List<Entry> entries) {
        writes.submit(entries);
        return Mono.fromFuture(() -> CompletableFuture.runAsync(() -> {}, disk), true)
                .onErrorComplete(RejectedExecutionException.class);
    }

    /** A damaged file must not stand in the way of updates, so it is set aside. */
    private List<Entry> read() {
        try {
            return Files.exists(file)
                    ? Documents.items(Documents.open(Files.readAllBytes(file), KEY), KEY)
                            .map(UpdatesFile::entryOf)
                            .toList()
                    : List.of();
        } catch (IOException | GattException e) {
            var aside = new File(file + ".unusable");
            log.warn(
                    "{} cannot be used ({}), so earlier updates are not known.{}",
                    file,
                    e.getMessage(),
                    file.toFile().renameTo(aside) ? " It is now " + aside : "");
            return List.of();
        }
    }

    private static Entry entryOf(JsonNode entry) {
        Documents.object(entry, "An entry", "device", "update", "checkpoint");
        return new Entry(
                DeviceAddress.parse(text(entry, "device")),
                updateOf(entry.path("update")),
                entry.optional("checkpoint").map(UpdatesFile::checkpointOf).orElse(null));
    }

    private static UpdateView updateOf(JsonNode update) {
        return new UpdateView(
                text(update, "id"),
                Text.parseConstant(Protocol.class, text(update, "protocol")),
                Text.parseConstant(UpdateState.class, text(update, "state")),
                count(update, "bytesSent"),
                count(update, "bytesTotal"),
                Bytes.parseHex(text(update, "sha256")),
                timeOf(text(update, "startedAt")),
                Documents.optionalText(update, "endedAt")
                        .map(UpdatesFile::timeOf)
                        .orElse(null),
                count(update, "resumes"),
                Documents.optionalText(update, "bootloader")
                        .map(DeviceAddress::parse)
                        .orElse(null),
                Documents.optionalText(update, "detail").orElse(null),
                update.optional("problem")
                        .map(problem -> new UpdateProblem(
                                Text.parseConstant(ErrorCode.class, text(problem, "code")), text(problem, "detail")))
                        .orElse(null));
    }

    private static Checkpoint checkpointOf(JsonNode checkpoint) {
        return new Checkpoint(
                DeviceAddress.parse(text(checkpoint, "bootloader")),
                Documents.optionalText(checkpoint, "name").orElse(null),
                Bytes.parseHex(text(checkpoint, "file")),
                count(checkpoint, "partsDone"));
    }

    private static String text(JsonNode object, String field) {
        return Documents.text(object.path(field), field);
    }

    private static int count(JsonNode object, String field) {
        return Documents.expect(object.path(field), node -> node.isInt() && node.intValue() >= 0, field, "a count")
                .intValue();
    }

    private static Instant timeOf(String text) {
        try {
            return Instant.parse(text);
        } catch (DateTimeParseException e) {
            throw GattException.invalid(Text.quote(text) + " is not a time.");
        }
    }

    private void write(List<Entry> entries) {
        try {
            DurableFile.replace(file, Documents.of(KEY, entries));
        } catch (IOException e) {
            if (!warned) {
                log.warn("{} cannot be written ({}), so a restart would forget the updates.", file, e.toString());
            }
            warned = true;
        }
    }
}
