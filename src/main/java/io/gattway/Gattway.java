package io.gattway;

import io.gattway.cli.Cli;
import io.gattway.firmware.FirmwareConfiguration;
import io.gattway.fleet.FleetConfiguration;
import io.gattway.mqtt.MqttConfiguration;
import io.gattway.profiles.ProfileConfiguration;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Import;

/** Only the packages that have beans are scanned, as reading every class slows the start. */
@SpringBootApplication(
        proxyBeanMethods = false,
        scanBasePackages = {"io.gattway.access", "io.gattway.ops", "io.gattway.web"})
// Jackson's mix-ins are searched for there. We have none.
@AutoConfigurationPackage(basePackages = "io.gattway.ops")
@Import({
    Wiring.class,
    ProfileConfiguration.class,
    MqttConfiguration.class,
    FleetConfiguration.class,
    FirmwareConfiguration.class
})
public class Gattway {

    public static void main(String[] args) {
        if (Cli.takes(args)) {
            System.exit(Cli.run(args));
        }

        SpringApplication.run(Gattway.class, args);
    }
}
