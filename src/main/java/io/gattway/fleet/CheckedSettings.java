package io.gattway.fleet;

import io.gattway.fleet.nats.Credentials;
import io.gattway.fleet.nats.NatsMessaging;
import io.gattway.fleet.nats.Servers;
import io.gattway.gatt.Text;
import io.gattway.upstream.Login;
import io.gattway.upstream.Section;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.util.StringUtils;

/** Gives each part of the fleet its settings. {@code host} gives this machine's name. */
record CheckedSettings(FleetSettings given, Supplier<String> host) {

    private static final Section SECTION = new Section("gattway.fleet");

    /** It is a key and a part of subjects in NATS, where a dot has a meaning. */
    String name() {
        String name =
                StringUtils.hasText(given.name()) ? given.name() : host.get().replaceFirst("\\..*", "");
        SECTION.require(
                "name",
                name.matches("[\\w-]{1,63}"),
                "It must be 1 to 63 ASCII letters, digits, dashes and underscores, and is %s."
                        .formatted(Text.quote(name)));
        return name;
    }

    Optional<String> advertisedUrl() {
        Optional<String> url = Optional.ofNullable(given.advertisedUrl()).filter(StringUtils::hasText);
        SECTION.require(
                "advertised-url",
                url.stream().allMatch(text -> text.matches("https?://[!-~&&[^@?#]]{1,200}")),
                "It must be like https://attic.example.org:8443, with no user or query.");
        return url.map(text -> text.replaceFirst("/$", ""));
    }

    NatsMessaging messaging(SslBundles bundles) {
        Servers servers = SECTION.at("url", () -> Servers.parse(given.url()));
        SECTION.require(
                "ssl-bundle",
                servers.areTls() || !StringUtils.hasText(given.sslBundle()),
                "It is used only with URLs that start with tls://.");
        return new NatsMessaging(servers, name(), credentials(), SECTION.sslBundle(given.sslBundle(), bundles));
    }

    private Credentials credentials() {
        Login login = SECTION.login(given.username(), given.password(), given.passwordFile());
        Path token = given.tokenFile();
        Path jwt = given.credentialsFile();
        SECTION.require(
                token == null ? "credentials-file" : "token-file",
                Stream.of(login, token, jwt).filter(Objects::nonNull).count() <= 1,
                "Give only one of username, token-file and credentials-file.");
        if (login != null) {
            return new Credentials.Password(login);
        }
        if (token != null) {
            return new Credentials.Token(SECTION.secret("token-file", token));
        }
        if (jwt == null) {
            return new Credentials.None();
        }
        Supplier<String> file = SECTION.secret("credentials-file", jwt);
        SECTION.require(
                "credentials-file",
                file.get().matches("(?s).*BEGIN NATS USER JWT.*BEGIN USER NKEY SEED.*"),
                "It must be a .creds file, with a user's JWT and then its seed.");
        return new Credentials.UserJwt(file);
    }
}
