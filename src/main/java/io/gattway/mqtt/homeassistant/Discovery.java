package io.gattway.mqtt.homeassistant;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.loop.Loop;
import io.gattway.memory.Pool;
import io.gattway.mqtt.broker.BrokerSession;
import io.gattway.mqtt.broker.LatestValue;
import io.gattway.mqtt.broker.Message;
import io.gattway.mqtt.broker.Outbox;
import io.gattway.mqtt.broker.Received;
import io.gattway.mqtt.broker.TopicFilter;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.state.Change;
import io.gattway.mqtt.state.PublishedDevice;
import io.gattway.mqtt.state.PublishedDevices;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells Home Assistant of the gateway and its devices, and again whenever either side has restarted. Use it on the loop. */
public final class Discovery implements PublishedDevices.Listener, BrokerSession.Listener {

    private static final Logger log = LoggerFactory.getLogger(Discovery.class);

    private static final String CONFIG = "/config";

    private final String root;
    private final Configs configs;
    private final Pool memory;
    private final Runnable resendStates;
    private final LatestValue gateway;
    private final OtherGateways others;
    private final Announcement.Shared shared;

    /** Also of devices that only another gateway publishes, since this one may come to hear them. */
    private final Map<DeviceAddress, Announcement> announcements = new HashMap<>();

    private boolean hasWarnedOfSharedPrefix;

    /** {@code prefix} is Home Assistant's. */
    public Discovery(
            Loop loop,
            BrokerSession session,
            Outbox outbox,
            String prefix,
            Configs configs,
            Pool memory,
            Runnable resendStates,
            BooleanSupplier speaksForAll) {
        this.root = prefix + "/device/";
        this.configs = configs;
        this.memory = memory;
        this.resendStates = resendStates;
        this.gateway = new LatestValue(outbox);
        this.others = new OtherGateways(session, new Others());
        this.shared = new Announcement.Shared(loop, outbox, configs, others, speaksForAll);
        gateway.set(Message.retained(root + configs.gatewayIdentifier() + CONFIG, configs.ofGateway()));
        session.listen(this);
        session.subscribe(TopicFilter.of(root + "+" + CONFIG), this::configSeen);
        session.subscribe(TopicFilter.of(prefix + "/status"), this::statusSeen);
    }

    @Override
    public void connected() {
        others.forgetAll();
        announcements.values().forEach(Announcement::doubt);
    }

    @Override
    public void ready() {
        gateway.resend();
        checkAll();
    }

    @Override
    public void changed(PublishedDevice device) {
        announcementOf(device.address()).changed(device);
    }

    @Override
    public void heard(PublishedDevice device, Change change, Runnable send) {
        announcementOf(device.address()).heard(change, send);
    }

    @Override
    public void stopping() {
        announcements.values().forEach(Announcement::stopComparing);
    }

    @Override
    public void removed(DeviceAddress device) {
        announcementOf(device).removed();
    }

    @Override
    public void leftToAnother(DeviceAddress device) {
        drop(device);
    }

    @Override
    public void speaksForAll() {
        checkAll();
    }

    @Override
    public Optional<String> topicToClear(DeviceAddress device) {
        if (announcementOf(device).isAnothers()) {
            return Optional.empty();
        }
        drop(device);
        return Optional.of(topicOf(device));
    }

    private Announcement announcementOf(DeviceAddress device) {
        return announcements.computeIfAbsent(
                device, absent -> new Announcement(shared, topicOf(device), memory.newClaim()));
    }

    private void drop(DeviceAddress device) {
        Optional.ofNullable(announcements.remove(device)).ifPresent(Announcement::end);
    }

    private String topicOf(DeviceAddress device) {
        return root + Configs.identifierOf(device) + CONFIG;
    }

    private void configSeen(Received message) {
        String id = message.topic().substring(root.length(), message.topic().length() - CONFIG.length());
        if (!id.startsWith(Configs.ID_PREFIX)) {
            return;
        }
        Topics.deviceWithId(id.substring(Configs.ID_PREFIX.length()))
                .ifPresentOrElse(device -> deviceSeen(device, message), () -> gatewaySeen(id, message));
    }

    private void deviceSeen(DeviceAddress device, Received message) {
        Announcement known = announcements.get(device);
        long needed = memory.used() + message.payload().length();
        if (known != null && known.isPublished()) {
            if (needed <= memory.limit() || message.payload().isEmpty()) {
                known.received(message.payload());
            }
        } else if (!message.payload().isEmpty() && needed <= memory.limit() / 2) {
            // The other half stays for our own devices.
            announcementOf(device).received(message.payload());
        } else {
            drop(device);
        }
    }

    /** A retained one may be of a gateway that is long gone. */
    private void gatewaySeen(String id, Received message) {
        if (!hasWarnedOfSharedPrefix
                && !message.retained()
                && !id.equals(configs.gatewayIdentifier())
                && Config.parse(message.payload())
                        .json()
                        .findValuesAsString("state_topic")
                        .contains(configs.topics().status())) {
            hasWarnedOfSharedPrefix = true;
            log.warn(
                    "Another gateway uses the MQTT prefix {} too, so both run each command and send each button press. Give each its own gattway.mqtt.prefix.",
                    configs.topics().prefix());
        }
    }

    /** Home Assistant has started. A retained one tells nothing new, as all is sent on each connection anyway. */
    private void statusSeen(Received message) {
        if (!message.retained() && message.payload().equals(Topics.ONLINE)) {
            gateway.resend();
            announcements.values().forEach(Announcement::repeat);
            resendStates.run();
        }
    }

    private void checkAll() {
        announcements.values().forEach(Announcement::check);
    }

    private final class Others implements OtherGateways.Listener {

        @Override
        public boolean isOfInterest(DeviceAddress device) {
            return announcements.containsKey(device);
        }

        @Override
        public void deviceLost(DeviceAddress device) {
            announcementOf(device).check();
        }

        @Override
        public void gatewayLost() {
            checkAll();
        }

        @Override
        public void stateSeen(Topics from, DeviceAddress device, Bytes state) {
            Optional.ofNullable(announcements.get(device)).ifPresent(known -> known.stateSeen(from, state));
        }
    }
}
