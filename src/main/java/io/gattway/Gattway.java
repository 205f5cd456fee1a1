package io.gattway;

import io.gattway.cli.Cli;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;

@SpringBootApplication(proxyBeanMethods = false)
public class Gattway {

    public static void main(String[] args) {
        if (Cli.takes(args)) {
            System.exit(Cli.run(args));
        }
        // Netty holds this many events for each stalled client, outside the heap. The default is 128.
        System.getProperties().putIfAbsent("reactor.netty.send.maxPrefetchSize", "8");
        SpringApplication.run(Gattway.class, args);
    }
}
