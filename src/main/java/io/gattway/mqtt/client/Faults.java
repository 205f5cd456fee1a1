package io.gattway.mqtt.client;

import static io.gattway.upstream.Causes.causeOf;
import static io.gattway.upstream.Causes.wordsOf;

import com.hivemq.client.mqtt.exceptions.ConnectionClosedException;
import com.hivemq.client.mqtt.mqtt3.exceptions.Mqtt3ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5ConnAckException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5DisconnectException;
import com.hivemq.client.mqtt.mqtt5.exceptions.Mqtt5PubAckException;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.mqtt.broker.BrokerFault;
import java.net.UnknownHostException;
import java.util.Optional;
import javax.net.ssl.SSLException;

/** Says in the user's terms what the library's exceptions mean. */
record Faults(BrokerAddress broker, boolean isVersion5) {

    private static final String OLDER_VERSION = "set gattway.mqtt.version=3.1.1";

    BrokerFault ofConnect(Throwable failure) {
        String cause = causeOf(failure, GattException.class)
                .map(GattException::detail)
                .or(() -> causeOf(failure, UnknownHostException.class)
                        .map(unknown -> "Its name is not known. Check gattway.mqtt.url."))
                .or(() -> causeOf(failure, SSLException.class)
                        .map(tls ->
                                "TLS has failed (%s). Check that the port speaks TLS, that the certificate is for this host, that gattway.mqtt.ssl-bundle trusts it, and that the bundle has a keystore if the broker wants a client's certificate."
                                        .formatted(wordsOf(tls))))
                .or(() -> refusalIn(failure).map(Faults::explainRefusal))
                .or(() -> causeOf(failure, ConnectionClosedException.class).map(this::explainHangUp))
                .orElseGet(() -> "It cannot be reached (%s). Check that it runs, and listens on that address."
                        .formatted(wordsOf(failure)));
        return new BrokerFault("The gateway cannot connect to %s. %s".formatted(broker, cause));
    }

    private static Optional<Enum<?>> refusalIn(Throwable failure) {
        return causeOf(failure, Mqtt5ConnAckException.class)
                .<Enum<?>>map(refusal -> refusal.getMqttMessage().getReasonCode())
                .or(() -> causeOf(failure, Mqtt3ConnAckException.class)
                        .map(refusal -> refusal.getMqttMessage().getReturnCode()));
    }

    private static String explainRefusal(Enum<?> reason) {
        String remedy = switch (reason.name()) {
            case "NOT_AUTHORIZED", "BAD_USER_NAME_OR_PASSWORD" -> "Check gattway.mqtt.username and the password.";
            case "UNSUPPORTED_PROTOCOL_VERSION" -> "If it does not know MQTT 5, " + OLDER_VERSION + ".";
            case "CLIENT_IDENTIFIER_NOT_VALID", "IDENTIFIER_REJECTED" -> "Set gattway.mqtt.client-id.";
            case "RETAIN_NOT_SUPPORTED", "QOS_NOT_SUPPORTED" -> "The gateway needs retained messages and QoS 1.";
            default -> "Its own log may say more.";
        };
        return "It has refused (%s). %s".formatted(Text.of(reason), remedy);
    }

    private String explainHangUp(Throwable closed) {
        return "It has not answered as a broker does (%s). Check whether the port %s.%s"
                .formatted(
                        wordsOf(closed),
                        broker.isTls() ? "speaks TLS, or needs a client certificate" : "needs mqtts://",
                        isVersion5 ? " If it does not know MQTT 5, " + OLDER_VERSION + "." : "");
    }

    BrokerFault ofLoss(Throwable failure) {
        String reason = causeOf(failure, Mqtt5DisconnectException.class)
                .map(end -> Text.of(end.getMqttMessage().getReasonCode()))
                .orElseGet(() -> wordsOf(failure));
        return new BrokerFault(
                "The connection to %s was lost (%s). %s".formatted(broker, reason, adviceOnLoss(reason)));
    }

    private static String adviceOnLoss(String reason) {
        if (reason.contains("maximum packet size") || reason.equals("packet-too-large")) {
            return "A message was too large for the broker, or for gattway.mqtt.max-message. If it is retained, clear it.";
        }
        if (reason.matches("topic-name-invalid|malformed-packet|protocol-error")) {
            return "One side has refused a message, such as one with a wildcard in its response topic or one over the broker's size limit.";
        }
        return "If that goes on while the broker runs, check its access rules and size limit, and that no other client has this gattway.mqtt.client-id.";
    }

    static BrokerFault ofRefusal(Throwable failure) {
        return new BrokerFault("The reason was %s."
                .formatted(causeOf(failure, Mqtt5PubAckException.class)
                        .map(refusal -> Text.of(refusal.getMqttMessage().getReasonCode()))
                        .orElseGet(() -> wordsOf(failure))));
    }
}
