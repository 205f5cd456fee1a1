package io.gattway.fleet;

import io.gattway.gatt.GattException;
import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.boot.webflux.autoconfigure.WebFluxProperties;
import org.springframework.core.env.Environment;

/** Where others can reach this gateway, as far as it can tell by itself. {@code host} gives this machine's name. */
record OwnAddress(ServerProperties server, WebFluxProperties webFlux, Supplier<String> host) {

    /** Linux tells it at once. The JDK looks it up too, which fails where the name is in no hosts file. */
    static String hostName() {
        try {
            Path file = Path.of("/proc/sys/kernel/hostname");
            return Files.exists(file)
                    ? Files.readString(file).strip()
                    : InetAddress.getLocalHost().getHostName();
        } catch (IOException e) {
            throw GattException.invalid(
                    "This machine's name is not known. Set gattway.fleet.name and gattway.fleet.advertised-url.");
        }
    }

    /** The port is known only once the server listens. */
    Supplier<String> url(Environment environment) {
        String start = (Ssl.isEnabled(server.getSsl()) ? "https://" : "http://") + address() + ":";
        String path = Objects.requireNonNullElse(webFlux.getBasePath(), "");
        return () -> start + environment.getProperty("local.server.port") + path;
    }

    private String address() {
        InetAddress bound = server.getAddress();
        if (bound == null || bound.isAnyLocalAddress()) {
            return host.get();
        }
        String text = new InetSocketAddress(bound, 0).getHostString();
        return text.contains(":") ? "[" + NetUtil.toAddressString(bound) + "]" : text;
    }
}
