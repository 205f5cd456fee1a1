package io.gattway.upstream;

import static java.util.Objects.requireNonNullElse;

import io.gattway.access.SecretFile;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundles;

/** Checks the settings under one key, such as {@code gattway.mqtt}. One that cannot be used fails with its key and the cause. */
public record Section(String root) {

    public void require(String key, boolean condition, String cause) {
        if (!condition) {
            throw GattException.invalid(cause).at(root + "." + key);
        }
    }

    public <T> T at(String key, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (GattException e) {
            throw e.at(root + "." + key);
        }
    }

    /** From {@code username}, {@code password} and {@code password-file}. It is absent if there is no user. */
    public @Nullable Login login(@Nullable String username, @Nullable String given, @Nullable Path file) {
        String password = requireNonNullElse(given, "");
        String user = requireNonNullElse(username, "");
        require("password", password.isEmpty() || file == null, "Give it or password-file, not both.");
        require("password", !password.matches("\\$\\{.*}"), "It is a ${...} for which there is no variable.");
        require("username", !user.isEmpty() || (password.isEmpty() && file == null), "A password needs one.");
        require("username", Text.printable(user).equals(user), "It has a control character.");
        return user.isEmpty() ? null : new Login(user, file == null ? () -> password : secret("password-file", file));
    }

    /** The file is checked now, and read again each time that the secret is asked for. */
    public Supplier<String> secret(String key, Path file) {
        Supplier<String> secret = () -> at(key, () -> SecretFile.read(file));
        require(key, !secret.get().isEmpty(), "The file is empty.");
        return secret;
    }

    /** From {@code ssl-bundle}. It is looked up each time, so that a renewed certificate is used. */
    public @Nullable Supplier<SslBundle> sslBundle(@Nullable String name, SslBundles bundles) {
        if (name == null || name.isEmpty()) {
            return null;
        }
        require(
                "ssl-bundle",
                bundles.getBundleNames().contains(name),
                "There is no bundle named %s under spring.ssl.bundle.".formatted(Text.quote(name)));
        return () -> bundles.getBundle(name);
    }
}
