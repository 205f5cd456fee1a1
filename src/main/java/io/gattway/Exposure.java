package io.gattway;

import io.gattway.gatt.GattException;
import java.net.InetAddress;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.actuate.autoconfigure.web.server.ManagementPortType;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/** Refuses to put a gateway with no access control on the network by accident. */
final class Exposure {

    private static final Logger log = LoggerFactory.getLogger(Exposure.class);

    private Exposure() {}

    static void check(Settings settings, Environment environment) {
        Binder binder = Binder.get(environment);
        boolean separateActuator = ManagementPortType.get(environment) == ManagementPortType.DIFFERENT;
        Optional<String> exposed = (separateActuator
                        ? Stream.of("server.address", "management.server.address")
                        : Stream.of("server.address"))
                .filter(key -> !binder.bind(key, InetAddress.class)
                        .map(InetAddress::isLoopbackAddress)
                        .orElseGet(() -> false))
                .findFirst();
        if (!settings.access().isOpen()) {
            log.info("Tokens are on: every call needs one");
            return;
        }
        if (exposed.isEmpty()) {
            log.info("Tokens are off: any program on this machine may read and write every device");
            return;
        }
        if (!settings.allowUnauthenticatedNetworkAccess()) {
            throw GattException.invalid(exposed.get()
                    + " is not a loopback address and there are no tokens, so anyone on the network could write to your devices. "
                    + "Set gattway.tokens, or else gattway.allow-unauthenticated-network-access=true.");
        }
        log.warn("There are no tokens: anyone who can reach the gateway may read and write every device.");
    }
}
