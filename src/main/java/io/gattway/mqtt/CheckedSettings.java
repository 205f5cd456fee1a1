package io.gattway.mqtt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.device.DeclaredDevice;
import io.gattway.events.EventType;
import io.gattway.gatt.Text;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.client.BrokerAddress;
import io.gattway.mqtt.client.HiveBroker;
import io.gattway.mqtt.request.RequestSettings;
import io.gattway.mqtt.state.StateSettings;
import io.gattway.publishing.Wanted;
import io.gattway.upstream.Login;
import io.gattway.upstream.Section;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.util.StringUtils;
import org.springframework.util.unit.DataSize;

/** Gives each part of the bridge its settings. One that cannot be used fails with its key and the cause. */
record CheckedSettings(MqttSettings given) {

    private static final Section SECTION = new Section("gattway.mqtt");
    private static final int MAX_KEEP_ALIVE_SECONDS = 0xffff;

    BrokerAddress address() {
        return SECTION.at("url", () -> BrokerAddress.parse(requireNonNull(given.url())));
    }

    Topics topics() {
        return new Topics(prefix("prefix", given.prefix()));
    }

    String discoveryPrefix() {
        String prefix = prefix("discovery-prefix", given.discoveryPrefix());
        SECTION.require(
                "prefix",
                !(given.prefix() + "/").startsWith(prefix + "/"),
                "It must lie outside gattway.mqtt.discovery-prefix, whose topics are Home Assistant's.");
        return prefix;
    }

    StateSettings states() {
        return new StateSettings(
                new Wanted(devices("devices", given.devices()), given.allSensors(), given.maxDevices()),
                given.minInterval(),
                given.refresh(),
                given.offlineAfter(),
                given.sleeperOfflineAfter(),
                given.pressMaxAge(),
                given.buffer().toBytes());
    }

    RequestSettings requests() {
        return new RequestSettings(topics(), discoveryPrefix(), given.redeliveryWindow(), given.subscriptionTimeout());
    }

    Set<EventType> eventTypes() {
        return SECTION.at(
                "events.types",
                () -> given.events().types().stream()
                        .map(type -> Text.parseConstant(EventType.class, type))
                        .collect(Collectors.toSet()));
    }

    List<String> eventDevices() {
        return devices("events.devices", given.events().devices());
    }

    HiveBroker.Options connection(String gatewayId, SslBundles bundles) {
        SECTION.require("version", given.version().matches("5(\\.0)?|3\\.1\\.1"), "It must be 5 or 3.1.1.");
        long keepAlive = given.keepAlive().toSeconds();
        SECTION.require(
                "keep-alive", keepAlive >= 1 && keepAlive <= MAX_KEEP_ALIVE_SECONDS, "It must be from 1s to 18h.");
        SECTION.require(
                "max-message", given.maxMessage().compareTo(DataSize.ofMegabytes(4)) <= 0, "It must be 4MB at most.");
        String clientId = requireNonNullElse(given.clientId(), "gattway" + gatewayId);
        SECTION.require(
                "client-id", clientId.matches("[!-~]{1,128}"), "It must be 1 to 128 ASCII characters, with no spaces.");
        Login login = SECTION.login(given.username(), given.password(), given.passwordFile());
        return new HiveBroker.Options(
                address(), given.version().startsWith("5"), clientId, login, tls(bundles), given.keepAlive(), (int)
                        given.maxMessage().toBytes());
    }

    private @Nullable Supplier<SslBundle> tls(SslBundles bundles) {
        SECTION.require(
                "ssl-bundle",
                address().isTls() || !StringUtils.hasText(given.sslBundle()),
                "It is used only with a URL that starts with mqtts://.");
        return SECTION.sslBundle(given.sslBundle(), bundles);
    }

    private static String prefix(String key, String text) {
        SECTION.require(
                key,
                Topics.isPrefix(text),
                "It must be up to 100 ASCII letters, digits, dots, dashes and underscores, with single slashes between its levels.");
        return text;
    }

    private static List<String> devices(String key, List<String> names) {
        return SECTION.at(key, () -> {
            DeclaredDevice.requireAddressesOrAliases(names);
            return names;
        });
    }
}
