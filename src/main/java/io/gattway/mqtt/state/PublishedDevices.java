package io.gattway.mqtt.state;

import static java.time.Duration.ofSeconds;

import io.gattway.device.DeviceObserver;
import io.gattway.device.ObservedDevice;
import io.gattway.device.Report;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import io.gattway.memory.Claim;
import io.gattway.memory.Pool;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.Tally;
import io.gattway.mqtt.broker.Topics;
import io.gattway.publishing.ReportSource;
import io.gattway.publishing.Selection;
import io.gattway.publishing.Selection.Choice;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import reactor.core.Disposable;

/** The devices that go to MQTT. It takes each in when it is chosen, and clears it when it no longer is. Use it on the loop. */
public final class PublishedDevices implements DeviceObserver, PublishedDevice.Owner {

    /** How long it stands that no sensor can give up its place, since finding that out means passing them all. */
    private static final Duration FULL_FOR = ofSeconds(10);

    /** A standby steps in after so long without NATS, so news of this age has come from its own radio. */
    private static final Duration CUT_OFF_FOR = ofSeconds(10);

    /** A feature that retains more of each device at the broker. */
    public interface Listener {

        Listener NOBODY = new Listener() {};

        /** It is new, or its description or availability has changed. */
        default void changed(PublishedDevice device) {}

        /** The report has essentials. {@code send} lets its state go, and must be run, now or within seconds. */
        default void heard(PublishedDevice device, Change change, Runnable send) {
            send.run();
        }

        /** No state may wait any longer. */
        default void stopping() {}

        default void removed(DeviceAddress device) {}

        /** Another gateway clears the topics of this removed device. */
        default void leftToAnother(DeviceAddress device) {}

        /** This gateway has come to speak for all devices. */
        default void speaksForAll() {}

        /** The topic of a removed device that must be cleared too. */
        default Optional<String> topicToClear(DeviceAddress device) {
            return Optional.empty();
        }
    }

    private final PublishedDevice.Shared shared;
    private final ReportSource source;
    private final Pool memory;
    private final Selection selection;
    private final Removals removals;
    private final Saver saver;
    private final Map<DeviceAddress, PublishedDevice> devices = new LinkedHashMap<>();
    private Listener listener = Listener.NOBODY;
    private Voice voice = Voice.ALL;
    private boolean isDeaf;
    private boolean hasStopped;
    private @Nullable Disposable scan;
    private @Nullable Long foundFullAt;

    public PublishedDevices(
            Loop loop,
            ReportSource source,
            Selection selection,
            StateSettings settings,
            Topics topics,
            Outbox outbox,
            Tally tally,
            Pool memory,
            Saver saver) {
        this.shared = new PublishedDevice.Shared(
                loop, settings, topics, outbox, tally, new Backlog.Budget(settings.bufferBytes()));
        this.source = source;
        this.memory = memory;
        this.selection = selection;
        this.removals = new Removals(outbox, this::clearingsOf, this::cleared);
        this.saver = saver;
    }

    public void start(Listener others) {
        listener = others;
        source.start(this);
        PublishedStore.Published stored = saver.start(devices, removals::owed);
        stored.removed().forEach(removals::add);
        stored.devices().forEach((address, remembered) -> {
            if (selection.of(address) == Choice.NOT_CHOSEN
                    || add(address, remembered).isEmpty()) {
                removals.add(address);
            }
        });
        selection.candidates().toList().forEach(this::changed);
        adjustScan();
    }

    /** Lets go of the states that are being held back, as the gateway is about to stop. */
    public void flush() {
        listener.stopping();
        devices.values().forEach(PublishedDevice::flush);
    }

    public void stop() {
        saver.saveNow();
        hasStopped = true;
        source.stop();
        devices.values().forEach(PublishedDevice::end);
    }

    public Optional<PublishedDevice> find(DeviceAddress address) {
        return Optional.ofNullable(devices.get(address));
    }

    public Collection<PublishedDevice> all() {
        return devices.values();
    }

    /** The states that wait for the broker. */
    public int waiting() {
        return devices.values().stream().mapToInt(PublishedDevice::waiting).sum();
    }

    public long bufferedBytes() {
        return shared.budget().used();
    }

    public Voice voice() {
        return voice;
    }

    public void speakFor(Voice next) {
        voice = next;
        devices.values().forEach(this::adjustVoice);
        if (next == Voice.ALL) {
            listener.speaksForAll();
        }
    }

    /** Sends each device's availability and latest state again, but no state of which another may have sent a newer. */
    public void resend() {
        for (PublishedDevice device : devices.values()) {
            if (voice == Voice.ALL || device.hasNewsWithin(CUT_OFF_FOR)) {
                device.resend();
            } else {
                device.resendAvailability();
            }
        }
    }

    public void resendAvailabilities() {
        devices.values().forEach(PublishedDevice::resendAvailability);
    }

    /** A device is offline while no gateway that has heard it can use Bluetooth. This says whether this one can. */
    public void setDeaf(boolean now) {
        isDeaf = now;
        devices.values().forEach(this::adjustEarshot);
    }

    /** Another gateway with this prefix may have lost a device that this one still hears. */
    public void availabilitySeen(Received message) {
        if (!message.payload().equals(Topics.ONLINE)) {
            Topics.deviceWithId(shared.topics().idIn(message.topic()))
                    .flatMap(this::find)
                    .filter(PublishedDevice::isOnline)
                    .ifPresent(PublishedDevice::resendAvailability);
        }
    }

    @Override
    public boolean isListening() {
        return !hasStopped;
    }

    @Override
    public void reported(ObservedDevice device, Report report) {
        PublishedDevice known = devices.get(device.address());
        if (known != null) {
            if (voice == Voice.OWN) {
                adjustVoice(known);
            }
            if (known.isGatewayDeaf()) {
                adjustEarshot(known);
            }
            known.reported(device, report);
        } else if (selection.showsSensor(device, report) && selection.of(device.address()) != Choice.NOT_CHOSEN) {
            add(device.address(), null).ifPresent(added -> {
                added.reported(device, report);
                added.review(device);
            });
        }
    }

    @Override
    public void changed(DeviceAddress address) {
        Choice choice = selection.of(address);
        PublishedDevice known = devices.get(address);
        if (choice == Choice.NOT_CHOSEN) {
            remove(address);
        } else if (known != null) {
            source.device(address).ifPresent(known::review);
        } else if (choice == Choice.CHOSEN && !selection.isSuperseded(address)) {
            add(address, null)
                    .ifPresent(added -> source.device(address).ifPresent(device -> {
                        device.pastBroadcasts().ifPresent(past -> added.reported(device, past));
                        added.review(device);
                    }));
        }
    }

    /** One that the configuration chooses comes back once it is cleared, and a sensor when it is next heard. */
    @Override
    public void forgotten(DeviceAddress address) {
        remove(address);
    }

    @Override
    public boolean follows(DeviceAddress device) {
        return devices.containsKey(device);
    }

    @Override
    public void changed(PublishedDevice device) {
        listener.changed(device);
    }

    @Override
    public void heard(PublishedDevice device, Change change, Runnable send) {
        listener.heard(device, change, send);
    }

    @Override
    public void shouldBeSaved() {
        saver.saveSoon();
    }

    @Override
    public @Nullable String aliasOf(DeviceAddress device) {
        return selection.aliasOf(device);
    }

    private Optional<PublishedDevice> add(DeviceAddress address, PublishedStore.@Nullable Remembered stored) {
        Optional<Claim> room = roomFor(selection.of(address) == Choice.CHOSEN);
        if (room.isEmpty()) {
            shared.tally().count(Tally.Drop.NO_ROOM, 1, "It was " + address + ".");
            return Optional.empty();
        }
        var device = new PublishedDevice(shared, this, address, room.get());
        removals.cancel(address);
        devices.put(address, device);
        adjustVoice(device);
        if (stored == null) {
            saver.saveSoon();
        } else {
            device.restore(stored);
            source.device(address).ifPresent(device::review);
        }
        changed(device);
        adjustScan();
        return Optional.of(device);
    }

    /** The limit in number is for sensors that nobody has named, so that a crowd of them keeps out no chosen device. */
    private Optional<Claim> roomFor(boolean isChosen) {
        if (devices.size() >= shared.settings().wanted().maxDevices() && !isChosen && !giveUpASensor()) {
            return Optional.empty();
        }
        Claim claim = memory.newClaim();
        try {
            claim.add(PublishedDevice.DEVICE_BYTES);
            return Optional.of(claim);
        } catch (GattException full) {
            return Optional.empty();
        }
    }

    /** The one that has been silent longest goes, if even a sleeper would have spoken by now. */
    private boolean giveUpASensor() {
        if (foundFullAt != null && shared.loop().since(foundFullAt).compareTo(FULL_FOR) < 0) {
            return false;
        }
        Optional<DeviceAddress> gone = devices.values().stream()
                .filter(device -> device.silentFor().compareTo(shared.settings().sleeperOfflineAfter()) > 0)
                .filter(device -> selection.of(device.address()) == Choice.IF_SENSOR)
                .max(Comparator.comparing(PublishedDevice::silentFor))
                .map(PublishedDevice::address);
        gone.ifPresent(this::remove);
        foundFullAt = gone.isPresent() ? null : shared.loop().ticks();
        return gone.isPresent();
    }

    private void remove(DeviceAddress address) {
        PublishedDevice device = devices.remove(address);
        if (device != null) {
            device.end();
            listener.removed(address);
            if (voice == Voice.NONE) {
                listener.leftToAnother(address);
                shared.loop().execute(() -> cleared(address));
            } else {
                removals.add(address);
            }
            adjustScan();
            saver.saveNow();
        }
    }

    private void cleared(DeviceAddress address) {
        saver.saveSoon();
        changed(address);
    }

    private List<Message> clearingsOf(DeviceAddress device) {
        List<Message> messages = new ArrayList<>();
        listener.topicToClear(device).ifPresent(topic -> messages.add(Message.retained(topic, Bytes.EMPTY)));
        messages.add(Message.retained(shared.topics().availability(device), Bytes.EMPTY));
        return messages;
    }

    private void adjustVoice(PublishedDevice device) {
        device.setMuted(voice == Voice.NONE || (voice == Voice.OWN && !source.isHeardHere(device.address())));
    }

    private void adjustEarshot(PublishedDevice device) {
        device.setGatewayDeaf(source.isOutOfEarshot(device.address(), isDeaf));
    }

    private void adjustScan() {
        boolean isNeeded = shared.settings().wanted().allSensors() || !devices.isEmpty();
        if (isNeeded && scan == null) {
            scan = source.scan();
        } else if (!isNeeded && scan != null) {
            scan.dispose();
            scan = null;
        }
    }
}
