package io.gattway.fleet.nats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.Duration.ofSeconds;

import io.gattway.device.link.Connection;
import io.gattway.fleet.messaging.Messaging;
import io.nats.client.Nats;
import io.nats.client.Options;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import reactor.core.publisher.Mono;

/**
 * Connects through jnats.
 *
 * @param tls is asked at each connect. Without it, the JVM's own certificates are trusted.
 */
public record NatsMessaging(
        Servers servers,
        String name,
        Credentials credentials,
        @Nullable Supplier<SslBundle> tls) implements Messaging {

    /** How long a server may take to accept a connection or to answer. */
    static final Duration PATIENCE = ofSeconds(2);

    private static final int MAX_UNSENT = 4096;

    @Override
    public Mono<Connection> connect() {
        return Mono.defer(() -> new NatsConnection(servers).open(this::options));
    }

    /** It reads files. */
    private Options.Builder options() throws GeneralSecurityException {
        Options.Builder options = Options.builder()
                .servers(servers.urls().toArray(String[]::new))
                .connectionName("gattway " + name)
                .connectionTimeout(PATIENCE)
                .socketWriteTimeout(PATIENCE.multipliedBy(2))
                .noReconnect()
                .maxMessagesInOutgoingQueue(MAX_UNSENT)
                .discardMessagesWhenOutgoingQueueFull()
                // Any other mode swaps the name for an address, which the certificate does not have.
                .hostnameResolveMode(Options.HostnameResolveMode.HappyEyeballs)
                .reportNoResponders();
        if (servers.areTls()) {
            options.sslContext(HostCheckingTrust.contextOf(tls == null ? null : tls.get()));
        }
        if (credentials instanceof Credentials.Password password) {
            options.userInfo(
                    password.login().user(), password.login().password().get());
        } else if (credentials instanceof Credentials.Token token) {
            options.token(token.token().get().toCharArray());
        } else if (credentials instanceof Credentials.UserJwt jwt) {
            options.authHandler(Nats.staticCredentials(jwt.file().get().getBytes(UTF_8)));
        }
        return options;
    }
}
