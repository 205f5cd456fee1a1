package io.gattway.access;

import static java.util.Objects.requireNonNull;

import io.gattway.device.DeclaredDevice;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The configured bearer tokens. */
final class Tokens {

    private static final Logger log = LoggerFactory.getLogger(Tokens.class);

    private static final int ADVISED_LENGTH = 16;

    private record Known(Bytes digest, Caller caller) {}

    private final List<Known> known = new ArrayList<>();

    Tokens(List<AccessSettings.Token> tokens) {
        for (AccessSettings.Token token : tokens) {
            String key = "gattway.tokens[" + known.size() + "]";
            try {
                known.add(load(token, Objects.requireNonNullElse(token.name(), key)));
            } catch (GattException e) {
                throw e.at(key);
            }
        }
    }

    static boolean isGuessable(String secret) {
        return secret.length() < ADVISED_LENGTH;
    }

    /** Takes the same time whichever token matches, or how nearly. */
    Optional<Caller> find(String secret) {
        byte[] digest = Secrets.digest(secret).toArray();
        Caller found = null;
        for (Known token : known) {
            if (MessageDigest.isEqual(token.digest().toArray(), digest)) {
                found = token.caller();
            }
        }
        return Optional.ofNullable(found);
    }

    private Known load(AccessSettings.Token token, String name) {
        if (token.scope() == null) {
            throw GattException.invalid(
                    "scope is missing. Give all fields of all tokens in one place, as a list from the environment replaces one from a file.");
        }
        String secret = secretOf(token);
        if (!secret.matches("[!-~]+")) {
            throw GattException.invalid("The secret must be printable ASCII with no spaces, and not empty.");
        }
        if (secret.matches("-?Infinity|NaN")) {
            throw GattException.invalid(
                    "YAML has taken the secret for a number. Put it in quotes where it is defined.");
        }
        if (secret.contains("${")) {
            throw GattException.invalid("The secret holds a ${...} for which there is no variable.");
        }
        if (find(secret).isPresent()) {
            throw GattException.invalid("An earlier token has the same secret.");
        }
        if (isGuessable(secret)) {
            log.warn(
                    "The secret of the token {} is short enough to guess. Make one with 'openssl rand -hex 24'.",
                    Text.quote(name));
        }
        checkDevices(token.devices());
        return new Known(Secrets.digest(secret), new Caller(name, Set.of(token.scope()), token.devices(), null));
    }

    private static String secretOf(AccessSettings.Token token) {
        if ((token.secret() == null) == (token.secretFile() == null)) {
            throw GattException.invalid("Give exactly one of secret and secret-file.");
        }
        return token.secret() != null ? token.secret() : SecretFile.read(requireNonNull(token.secretFile()));
    }

    private static void checkDevices(@Nullable List<String> devices) {
        if (devices == null) {
            return;
        }
        if (devices.isEmpty()) {
            throw GattException.invalid("devices is empty. Name some, or leave it out to allow all.");
        }
        DeclaredDevice.requireAddressesOrAliases(devices);
    }
}
