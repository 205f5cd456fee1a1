package io.gattway.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.testing.Fixtures;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.ssl.DefaultSslBundleRegistry;

class FleetSettingsTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            url=host:4222                         | url              | must be like nats://host:4222
            url=nats://a,ws://b                   | url              | must be like
            url=nats://my_host                    | url              | underscore
            url=nats://hunter2@a                  | url              | no user, password or token
            url=nats://a:65536                    | url              | from 1 to 65535
            url=nats://a,tls://b                  | url              | all with tls://
            name=attic.left                       | name             | ASCII letters
            advertised-url=attic:8080             | advertised-url   | must be like
            advertised-url=http://a:hunter2@attic | advertised-url   | no user
            password=hunter2                      | username         | A password needs one
            username=me token-file=pom.xml        | token-file       | only one of
            token-file=/no/such/file              | token-file       | /no/such/file
            credentials-file=pom.xml              | credentials-file | .creds
            ssl-bundle=nats                       | ssl-bundle       | tls://
            url=tls://a ssl-bundle=missing        | ssl-bundle       | no bundle named 'missing'
            """)
    void aBadSettingIsNamedWithItsCauseAndNoSecret(String settings, String key, String cause) {
        CheckedSettings checked = checked(settings.split(" ", -1));
        assertThatThrownBy(() -> {
                    checked.advertisedUrl();
                    checked.messaging(new DefaultSslBundleRegistry());
                })
                .hasMessageContainingAll("gattway.fleet." + key, cause)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void theNameIsTheHostsWithoutItsDomain() {
        assertThat(checked().name()).isEqualTo("attic");
    }

    private static CheckedSettings checked(String... settings) {
        String[] all =
                Stream.concat(Stream.of("url=nats://a"), Stream.of(settings)).toArray(String[]::new);
        return new CheckedSettings(Fixtures.settings("gattway", FleetSettings.class, all), () -> "attic.example.org");
    }
}
