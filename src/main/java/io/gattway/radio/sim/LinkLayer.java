package io.gattway.radio.sim;

import static java.time.Duration.ofMillis;

import io.gattway.gatt.LinkParameters;
import io.gattway.gatt.Phy;
import java.util.ArrayList;
import java.util.List;

/** What a simulated link has below GATT. Its parameters are told, and make nothing quicker or slower. */
final class LinkLayer {

    /** Those that Linux gives a new link. */
    private static final LinkParameters AT_FIRST = new LinkParameters(ofMillis(50), 0, ofMillis(420));

    LinkParameters parameters = AT_FIRST;
    Phy phy = Phy.LE_1M;

    /** The device's ends. */
    private final List<SimulatedChannel> channels = new ArrayList<>();

    void add(SimulatedChannel channel) {
        channels.removeIf(SimulatedChannel::isClosed);
        channels.add(channel);
    }

    void closeChannels() {
        channels.forEach(SimulatedChannel::close);
    }

    void linkEnded() {
        channels.forEach(SimulatedChannel::linkEnded);
    }
}
