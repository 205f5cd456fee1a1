package io.gattway.access;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessSettingsTest {

    @ParameterizedTest
    @ValueSource(strings = {"null", "file://", "file:///home/user/page.html"})
    void theOriginOfAFileIsRefusedWithWhatToDoInstead(String origin) {
        assertThatThrownBy(() -> allowing(origin))
                .hasMessageContainingAll("any website can pose as one", "add http://localhost:8000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"*", "example.org", "https://example.org/", "https://*.example.org"})
    void anyOtherMistakeIsShownTheForm(String origin) {
        assertThatThrownBy(() -> allowing(origin)).hasMessageContaining("with no path or wildcard");
    }

    private static AccessSettings allowing(String origin) {
        return new AccessSettings(List.of(), new AccessSettings.Jwt(null, null, ""), List.of(origin), List.of());
    }
}
