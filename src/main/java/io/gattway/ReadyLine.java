package io.gattway;

import io.netty.util.NetUtil;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.info.BuildProperties;
import org.springframework.boot.web.server.Ssl;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.boot.webflux.autoconfigure.WebFluxProperties;
import org.springframework.context.ApplicationListener;

/** Ends the start with a line that says what runs, and where to open it. */
record ReadyLine(
        @Nullable BuildProperties build, Settings.RadioKind radio, ServerProperties server, WebFluxProperties webFlux)
        implements ApplicationListener<ApplicationReadyEvent> {

    private static final Logger log = LoggerFactory.getLogger(ReadyLine.class);

    @Override
    public void onApplicationEvent(ApplicationReadyEvent ready) {
        log.info(text(
                ready.getApplicationContext().getEnvironment().getRequiredProperty("local.server.port", int.class)));
    }

    String text(int port) {
        InetAddress address = server.getAddress();
        boolean everywhere = address == null || address.isAnyLocalAddress();
        return "Gattway %s is ready with %s%s. The dashboard is at %s://%s:%d%s/"
                .formatted(
                        // An IDE's build has no build information.
                        build == null ? "(unknown version)" : build.getVersion(),
                        switch (radio) {
                            case BLUEZ -> "BlueZ";
                            case SIMULATED -> "the simulated radio";
                        },
                        everywhere ? ", on every address of this machine" : "",
                        Ssl.isEnabled(server.getSsl()) ? "https" : "http",
                        address == null || everywhere ? "localhost" : hostOf(address),
                        port,
                        Objects.requireNonNullElse(webFlux.getBasePath(), ""));
    }

    /** A name stays as it was given, since a certificate has that. Nothing is looked up. */
    private static String hostOf(InetAddress address) {
        String host = new InetSocketAddress(address, 0).getHostString();
        if (address instanceof Inet6Address && host.contains(":")) {
            int zone = host.indexOf('%');
            return "[" + NetUtil.toAddressString(address) + (zone < 0 ? "" : "%25" + host.substring(zone + 1)) + "]";
        }
        return host;
    }
}
