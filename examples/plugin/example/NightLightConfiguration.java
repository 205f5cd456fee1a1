package example;

import io.gattway.device.Gateway;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Bean;

/** The gateway finds this class through the list in META-INF/spring. */
@AutoConfiguration
@EnableConfigurationProperties(NightLightSettings.class)
public class NightLightConfiguration {

    @Bean
    NightLight nightLight(Gateway gateway, NightLightSettings settings) {
        return new NightLight(gateway.devices(), settings);
    }
}
