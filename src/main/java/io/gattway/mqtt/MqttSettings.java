package io.gattway.mqtt;

import io.gattway.access.Scope;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/**
 * Settings under {@code gattway.mqtt}.
 *
 * @param url The broker, such as mqtt://broker:1883, or mqtts://broker:8883 for TLS. Without it, MQTT is off.
 * @param version Version of MQTT to speak: 5 or 3.1.1.
 * @param username User to log in to the broker as.
 * @param password Password of that user.
 * @param passwordFile File that holds the password. It is read at each connect.
 * @param sslBundle Name of the SSL bundle with the certificates to trust, and the gateway's own if it needs one.
 * @param clientId Client id at the broker. By default it is made from an id that the gateway keeps in its data directory.
 * @param keepAlive How long the broker may be silent before the gateway connects afresh.
 * @param prefix What all of the gateway's topics start with. Gateways share one only if they are in one fleet.
 * @param scope What the commands that come in from MQTT may do.
 * @param devices Addresses or aliases of the devices to publish, besides those whose own setting says so.
 * @param allSensors Whether to publish every device whose broadcasts are decoded, but for beacons and private addresses.
 * @param maxDevices Number of published devices at which no more sensors are taken in.
 * @param discovery Whether to announce the devices to Home Assistant.
 * @param discoveryPrefix Home Assistant's discovery prefix.
 * @param minInterval Time between two readings of one device, once it has used up a burst of ten.
 * @param refresh Time after which a state is sent again though no field has changed.
 * @param offlineAfter Silence after which a device is offline.
 * @param sleeperOfflineAfter The same, for a device that sends only when something happens.
 * @param pressMaxAge Age at which a button press that still waits for the broker is dropped.
 * @param maxRate Most messages that are sent in a second.
 * @param maxMessage Largest message that is taken from the broker.
 * @param redeliveryWindow How long a command is remembered, so that its redelivery is not run.
 * @param subscriptionTimeout How long JSON-RPC subscriptions last after the last request with their reply topic.
 * @param buffer Memory for the states that wait for the broker.
 * @param deviceMemory Memory for the published devices, with their fields and discovery messages.
 */
public record MqttSettings(
        @Nullable String url,
        @DefaultValue("5") String version,
        @Nullable String username,
        @Nullable String password,
        @Nullable Path passwordFile,
        @Nullable String sslBundle,
        @Nullable String clientId,
        @DefaultValue("30s") Duration keepAlive,
        @DefaultValue("gattway") String prefix,
        @DefaultValue("read") Scope scope,
        @DefaultValue List<String> devices,
        @DefaultValue("false") boolean allSensors,
        @DefaultValue("1000") int maxDevices,
        @DefaultValue Events events,
        @DefaultValue("true") boolean discovery,
        @DefaultValue("homeassistant") String discoveryPrefix,
        @DefaultValue("500ms") Duration minInterval,
        @DefaultValue("1m") Duration refresh,
        @DefaultValue("10m") Duration offlineAfter,
        @DefaultValue("25h") Duration sleeperOfflineAfter,
        @DefaultValue("1m") Duration pressMaxAge,
        @DefaultValue("2000") int maxRate,
        @DefaultValue("256KB") DataSize maxMessage,
        @DefaultValue("1m") Duration redeliveryWindow,
        @DefaultValue("10m") Duration subscriptionTimeout,
        @DefaultValue("4MB") DataSize buffer,
        @DefaultValue("10MB") DataSize deviceMemory) {

    /**
     * Settings under {@code gattway.mqtt.events}.
     *
     * @param types Types of the raw events to publish. If it is empty, none are.
     * @param devices Addresses or aliases of the devices whose raw events are published. If it is empty, those of the
     *     published devices are.
     */
    public record Events(
            @DefaultValue List<String> types, @DefaultValue List<String> devices) {}

    /** It leaves out the password, and the URL, into which one may have been put. */
    @Override
    public String toString() {
        return "MqttSettings[prefix=" + prefix + "]";
    }
}
