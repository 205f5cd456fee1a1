package io.gattway.fleet;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code gattway.fleet}.
 *
 * @param url The NATS server, such as nats://host:4222 or tls://host:4222, or all servers of a cluster. Without it, the
 *     gateway is in no fleet.
 * @param name Name of this gateway, which no other in the fleet may have. By default it is the host's name.
 * @param advertisedUrl Address at which clients reach this gateway. By default it is made from the host's name and the port.
 * @param username User to log in to NATS as.
 * @param password Password of that user.
 * @param passwordFile File that holds the password. It is read at each connect.
 * @param tokenFile File that holds a token, for a server that takes one in place of a user.
 * @param credentialsFile A .creds file, with a user's JWT and its key.
 * @param sslBundle Name of the SSL bundle with the certificates to trust, and the gateway's own if it needs one.
 * @param maxSightings Most pairs of a device and another gateway that hears it which are kept.
 */
public record FleetSettings(
        @DefaultValue List<String> url,
        @Nullable String name,
        @Nullable String advertisedUrl,
        @Nullable String username,
        @Nullable String password,
        @Nullable Path passwordFile,
        @Nullable Path tokenFile,
        @Nullable Path credentialsFile,
        @Nullable String sslBundle,
        @DefaultValue("30000") int maxSightings) {

    /** It leaves out the password, and the URLs, into which one may have been put. */
    @Override
    public String toString() {
        return "FleetSettings[name=" + name + "]";
    }
}
