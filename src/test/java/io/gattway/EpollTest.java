package io.gattway;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.epoll.Epoll;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URL;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Netty refuses a native library of another version, and then does without epoll in silence. */
class EpollTest {

    @ParameterizedTest
    @ValueSource(strings = {"x86_64", "aarch_64"})
    void theNativeLibraryHasTheVersionOfItsClasses(String architecture) throws IOException {
        URL library =
                Epoll.class.getResource("/META-INF/native/libnetty_transport_native_epoll_" + architecture + ".so");

        assertThat(library).isNotNull();
        assertThat(versionOfJarWith(library))
                .isNotBlank()
                .isEqualTo(versionOfJarWith(Epoll.class.getResource("Epoll.class")));
    }

    private static String versionOfJarWith(URL resource) throws IOException {
        var jar = (JarURLConnection) resource.openConnection();
        return jar.getMainAttributes().getValue("Implementation-Version");
    }
}
