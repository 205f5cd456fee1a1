package io.gattway.fleet.nats;

import static io.gattway.upstream.Causes.causeOf;
import static io.gattway.upstream.Causes.wordsOf;

import io.gattway.fleet.messaging.MessagingFault;
import io.gattway.gatt.GattException;
import io.nats.client.AuthenticationException;
import io.nats.client.JetStreamApiException;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Says in the user's terms what the library's exceptions mean. */
record Faults(Servers servers) {

    /** What a server has said is wrong. */
    static final class Refusal extends RuntimeException {

        Refusal(String words) {
            super(words, null, false, false);
        }
    }

    /** {@code complaint} is what the library has last told its listener. */
    MessagingFault of(Throwable failure, @Nullable Throwable complaint) {
        return new MessagingFault("NATS at %s cannot be used. %s".formatted(servers, explain(failure, complaint)));
    }

    MessagingFault ofLoss() {
        return new MessagingFault("The connection to NATS at %s was lost.".formatted(servers));
    }

    private static String explain(Throwable failure, @Nullable Throwable complaint) {
        if (failure instanceof GattException setting) {
            return setting.detail();
        }
        if (failure instanceof JetStreamApiException refusal) {
            return "JetStream has refused (%s). The server's log may say more.".formatted(wordsOf(refusal));
        }
        Throwable cause = complaint == null ? failure : complaint;
        String words = wordsOf(cause);
        if (words.startsWith("Permissions Violation")) {
            return "It has refused (%s). Check the permissions of the gateway's user.".formatted(words);
        }
        if (failure instanceof AuthenticationException) {
            return "It has refused the login. Check the user and password, the token or the credentials file.";
        }
        if (causeOf(cause, SSLException.class).isPresent()) {
            return "TLS has failed (%s). Check that the certificate is for this host, that gattway.fleet.ssl-bundle trusts it, and whether the server needs a client's certificate."
                    .formatted(words);
        }
        if (words.startsWith("SSL ")) {
            return "Only one side wants TLS. The URL must start with tls:// for a server that has it, and with nats:// for one that does not.";
        }
        if (wordsOf(failure).startsWith("Unable to connect")) {
            return "It cannot be reached (%s). Check that it runs, and listens on that address.".formatted(words);
        }
        return "JetStream does not answer (%s). Check that the server runs with -js, and that most servers of a cluster are up."
                .formatted(wordsOf(failure));
    }
}
