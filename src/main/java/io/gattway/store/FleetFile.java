package io.gattway.store;

import io.gattway.fleet.settings.EntryFormat;
import io.gattway.fleet.settings.Ledger;
import io.gattway.fleet.settings.LedgerStore;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import reactor.core.publisher.Mono;

/** {@code fleet.json}: what the gateway last agreed on with its fleet, and the values that have lost to the fleet's. */
public final class FleetFile implements LedgerStore {

    private static final EntryFormat AS_IN_DEVICES_JSON =
            new EntryFormat(SettingsFormat.FIELDS, SettingsFormat::json, SettingsFormat::entry);

    private final Path file;
    private final Executor disk;

    FleetFile(Path file, Executor disk) {
        this.file = file;
        this.disk = disk;
    }

    /** As a method of the storage, which Spring inspects, it would load the fleet's classes in every gateway. */
    public static LedgerStore in(FileStorage storage) {
        return new FleetFile(storage.fileNamed("fleet.json"), storage.disk());
    }

    @Override
    public EntryFormat entryFormat() {
        return AS_IN_DEVICES_JSON;
    }

    /** It may hold the only copy of a key, so a damaged file is for the user to judge. */
    @Override
    public Ledger load() {
        try {
            return Files.exists(file) ? FleetFormat.read(Files.readAllBytes(file)) : Ledger.EMPTY;
        } catch (IOException e) {
            throw FileStorage.unreadable(file, e);
        } catch (GattException e) {
            throw ErrorCode.STORAGE_FAILED.because(
                    "%s cannot be used, and has been left as it is. %s Mend it, or move it away to join the fleet as a new gateway does."
                            .formatted(file, e.detail()));
        }
    }

    @Override
    public Mono<Void> save(Ledger ledger) {
        return Mono.fromFuture(() -> CompletableFuture.runAsync(() -> write(ledger), disk), true);
    }

    private void write(Ledger ledger) {
        try {
            DurableFile.replacePrivately(file, FleetFormat.write(ledger));
        } catch (IOException e) {
            throw FileStorage.unwritable(file, e);
        }
    }
}
