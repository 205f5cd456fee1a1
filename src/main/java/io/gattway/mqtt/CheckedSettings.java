package io.gattway.mqtt;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.gattway.access.SecretFile;
import io.gattway.device.DeclaredDevice;
import io.gattway.events.EventType;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.mqtt.broker.Topics;
import io.gattway.mqtt.client.BrokerAddress;
import io.gattway.mqtt.client.HiveBroker;
import io.gattway.mqtt.client.Login;
import io.gattway.mqtt.request.RequestSettings;
import io.gattway.mqtt.state.StateSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.util.unit.DataSize;

/** Gives each part of the bridge its settings. One that cannot be used fails with its key and the cause. */
record CheckedSettings(MqttSettings given) {

    private static final int MAX_KEEP_ALIVE_SECONDS = 0xffff;

    BrokerAddress address() {
        return at("url", () -> BrokerAddress.parse(requireNonNull(given.url())));
    }

    Topics topics() {
        return new Topics(prefix("prefix", given.prefix()));
    }

    String discoveryPrefix() {
        String prefix = prefix("discovery-prefix", given.discoveryPrefix());
        require(
                "prefix",
                !(given.prefix() + "/").startsWith(prefix + "/"),
                "It must lie outside gattway.mqtt.discovery-prefix, whose topics are Home Assistant's.");
        return prefix;
    }

    StateSettings states() {
        return new StateSettings(
                devices("devices", given.devices()),
                given.allSensors(),
                given.maxDevices(),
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
        return at(
                "events.types",
                () -> given.events().types().stream()
                        .map(type -> Text.parseConstant(EventType.class, type))
                        .collect(Collectors.toSet()));
    }

    List<String> eventDevices() {
        return devices("events.devices", given.events().devices());
    }

    HiveBroker.Options connection(String gatewayId, SslBundles bundles) {
        require("version", given.version().matches("5(\\.0)?|3\\.1\\.1"), "It must be 5 or 3.1.1.");
        long keepAlive = given.keepAlive().toSeconds();
        require("keep-alive", keepAlive >= 1 && keepAlive <= MAX_KEEP_ALIVE_SECONDS, "It must be from 1s to 18h.");
        require("max-message", given.maxMessage().compareTo(DataSize.ofMegabytes(4)) <= 0, "It must be 4MB at most.");
        String clientId = requireNonNullElse(given.clientId(), "gattway" + gatewayId);
        require("client-id", clientId.matches("[!-~]{1,128}"), "It must be 1 to 128 ASCII characters, with no spaces.");
        return new HiveBroker.Options(
                address(), given.version().startsWith("5"), clientId, login(), tls(bundles), given.keepAlive(), (int)
                        given.maxMessage().toBytes());
    }

    private @Nullable Login login() {
        String password = requireNonNullElse(given.password(), "");
        String user = requireNonNullElse(given.username(), "");
        Path file = given.passwordFile();
        require("password", password.isEmpty() || file == null, "Give it or password-file, not both.");
        require("password", !password.matches("\\$\\{.*}"), "It is a ${...} for which there is no variable.");
        require("username", !user.isEmpty() || (password.isEmpty() && file == null), "A password needs one.");
        require("username", Text.printable(user).equals(user), "It has a control character.");
        if (user.isEmpty()) {
            return null;
        }
        var login = new Login(user, () -> file == null ? password : at("password-file", () -> SecretFile.read(file)));
        require("password-file", file == null || !login.password().get().isEmpty(), "The file is empty.");
        return login;
    }

    private @Nullable Supplier<SslBundle> tls(SslBundles bundles) {
        String name = given.sslBundle();
        if (name == null || name.isEmpty()) {
            return null;
        }
        require("ssl-bundle", address().isTls(), "It is used only with a URL that starts with mqtts://.");
        require(
                "ssl-bundle",
                bundles.getBundleNames().contains(name),
                "There is no bundle named %s under spring.ssl.bundle.".formatted(Text.quote(name)));
        return () -> bundles.getBundle(name);
    }

    private static String prefix(String key, String text) {
        require(
                key,
                Topics.isPrefix(text),
                "It must be up to 100 ASCII letters, digits, dots, dashes and underscores, with single slashes between its levels.");
        return text;
    }

    private static List<String> devices(String key, List<String> names) {
        return at(key, () -> {
            DeclaredDevice.requireAddressesOrAliases(names);
            return names;
        });
    }

    private static void require(String key, boolean condition, String cause) {
        if (!condition) {
            throw GattException.invalid(cause).at("gattway.mqtt." + key);
        }
    }

    private static <T> T at(String key, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (GattException e) {
            throw e.at("gattway.mqtt." + key);
        }
    }
}
