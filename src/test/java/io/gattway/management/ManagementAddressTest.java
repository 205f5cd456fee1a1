package io.gattway.management;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.SpringApplication;
import org.springframework.mock.env.MockEnvironment;
import org.springframework.test.context.support.TestPropertySourceUtils;

class ManagementAddressTest {

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            server.address=::1 management.server.port=9000                                        | ::1
            server.address=0.0.0.0 management.server.port=0                                       | 0.0.0.0
            server.address=0.0.0.0 management.server.port=9000 management.server.address=127.0.0.1 | 127.0.0.1
            server.address=::1 server.port=9000 management.server.port=9000                       |
            server.address=::1 management.server.port=-1                                          |
            server.address=::1                                                                    |
            """)
    void aPortOfItsOwnFollowsTheApisAddressUnlessToldOtherwise(String settings, String address) {
        var environment = new MockEnvironment();
        TestPropertySourceUtils.addInlinedPropertiesToEnvironment(environment, settings.split(" ", -1));
        new ManagementAddress().postProcessEnvironment(environment, new SpringApplication());
        assertThat(environment.getProperty("management.server.address")).isEqualTo(address);
    }
}
