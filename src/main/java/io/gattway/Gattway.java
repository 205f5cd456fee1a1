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

        SpringApplication.run(Gattway.class, args);
    }
}
