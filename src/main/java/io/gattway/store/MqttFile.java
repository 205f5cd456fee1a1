package io.gattway.store;

import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.mqtt.state.PublishedStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** {@code mqtt.json}: the gateway's id at the broker, and the devices that it publishes. */
final class MqttFile implements PublishedStore {

    private static final Logger log = LoggerFactory.getLogger(MqttFile.class);

    private final Path file;
    private final LatestWrite<Published> writes;
    private boolean warned;

    MqttFile(Path file, Executor disk) {
        this.file = file;
        this.writes = new LatestWrite<>(disk, this::write);
    }

    /** With a new id the gateway would be another device to Home Assistant, so a damaged file is for the user to judge. */
    @Override
    public Optional<Published> load() {
        try {
            return Files.exists(file) ? Optional.of(MqttFormat.read(Files.readAllBytes(file))) : Optional.empty();
        } catch (IOException e) {
            throw FileStorage.unreadable(file, e);
        } catch (GattException e) {
            throw ErrorCode.STORAGE_FAILED.because(
                    "%s cannot be used, and has been left as it is. %s Mend it, or move it away to start with a new id at the broker."
                            .formatted(file, e.detail()));
        }
    }

    @Override
    public void save(Published published) {
        writes.submit(published);
    }

    private void write(Published published) {
        try {
            DurableFile.replace(file, MqttFormat.write(published));
        } catch (IOException e) {
            if (!warned) {
                log.warn("{} cannot be written ({}), so a restart would forget what is published.", file, e.toString());
            }
            warned = true;
        }
    }
}
