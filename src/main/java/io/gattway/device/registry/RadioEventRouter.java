package io.gattway.device.registry;

import io.gattway.device.Telemetry;
import io.gattway.device.adapter.Adapter;
import io.gattway.device.adapter.AdapterPool;
import io.gattway.device.link.OwnLinks;
import io.gattway.device.pairing.PairOperation;
import io.gattway.device.pairing.PairingPrompts;
import io.gattway.events.EventHub;
import io.gattway.gatt.Advertisement;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.DisconnectReason;
import io.gattway.radio.Peer;
import io.gattway.radio.Prompt;
import io.gattway.radio.RadioEvent;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** Takes each piece of the radio's news to whom it concerns. What is about other programs' adapters ends here. */
public record RadioEventRouter(
        EventHub events,
        Telemetry telemetry,
        OwnLinks ownLinks,
        AdapterPool adapters,
        DeviceRegistry devices,
        PairingPrompts prompts) {

    private static final Set<DisconnectReason> NO_ADAPTER = EnumSet.of(DisconnectReason.ADAPTER_UNAVAILABLE);

    public void handle(RadioEvent event) {
        if (event instanceof RadioEvent.Heard heard) {
            withDevice(heard.peer(), (adapter, device) -> heard(adapter, device, heard.report()));
        } else if (event instanceof RadioEvent.PeerChanged news) {
            withDevice(news.peer(), (adapter, device) -> device.peerChanged(adapter, news));
        } else if (event instanceof RadioEvent.PeerRemoved gone) {
            adapters.named(gone.peer().adapter())
                    .ifPresent(adapter -> find(gone.peer()).ifPresent(device -> device.peerRemoved(adapter)));
        } else if (event instanceof RadioEvent.Prompted asked) {
            find(asked.peer()).ifPresentOrElse(device -> prompted(device, asked.prompt()), asked.prompt()::refuse);
        } else if (event instanceof RadioEvent.IdentityResolved found) {
            find(found.peer()).ifPresent(device -> devices.identityResolved(device, found.identity()));
        } else {
            handleStack(event);
        }
    }

    private void handleStack(RadioEvent event) {
        if (event instanceof RadioEvent.AdapterChanged news) {
            adapters.adapterChanged(news);
        } else if (event instanceof RadioEvent.AdapterRemoved gone) {
            adapters.named(gone.name()).ifPresent(this::remove);
        } else if (event instanceof RadioEvent.StackUp up) {
            adapters.stackChanged(null);
            ownLinks.stackUp(up.run(), this::isConnected);
            devices.all().forEach(Device::adoptLink);
        } else if (event instanceof RadioEvent.StackDown down) {
            ownLinks.stackDown();
            adapters.stackChanged(down.problem());
            List.copyOf(adapters.all()).forEach(this::remove);
        }
        if (adapters.problem().isEmpty()) {
            devices.all().forEach(device -> device.retryNow(NO_ADAPTER));
        }
        adapters.tenant().adaptersChanged();
    }

    private void prompted(Device device, Prompt prompt) {
        GattClient client = device.client();
        prompts.asked(
                device.address(),
                prompt,
                client.queue().find(PairOperation.class),
                client.connection().isWanted(),
                adapters.tenant().stanceOnPairing(device.address()));
    }

    private boolean isConnected(DeviceAddress address) {
        return devices.find(address)
                .filter(device -> device.sightings().isConnected())
                .isPresent();
    }

    private Optional<Device> find(Peer peer) {
        return adapters.named(peer.adapter()).flatMap(owned -> devices.find(peer.address()));
    }

    private void withDevice(Peer peer, BiConsumer<Adapter, Device> action) {
        adapters.named(peer.adapter())
                .ifPresent(
                        adapter -> devices.obtain(peer.address()).ifPresent(device -> action.accept(adapter, device)));
    }

    private void heard(Adapter adapter, Device device, Advertisement report) {
        telemetry.heard();
        events.publish(adapters.advertisements(), device.heard(adapter, report));
    }

    private void remove(Adapter adapter) {
        devices.all().forEach(device -> device.sightings().remove(adapter));
        adapters.remove(adapter);
    }
}
