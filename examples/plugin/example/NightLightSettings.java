package example;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings under {@code night-light}.
 *
 * @param lamp The lamp's address or alias.
 * @param maxPercent The highest brightness that may be written.
 */
@ConfigurationProperties("night-light")
record NightLightSettings(
        @DefaultValue("C0:FF:EE:00:00:03") String lamp,
        @DefaultValue("50") int maxPercent) {}
