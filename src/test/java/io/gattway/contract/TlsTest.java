package io.gattway.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.ssl.SslBundles;

class TlsTest {

    @Test
    void routesAndSocketsWorkOverAnSslBundle(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("gattway.p12");
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=localhost",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store.toString(),
                        "-storepass",
                        "changeit")
                .redirectErrorStream(true)
                .start();
        assertThat(keytool.waitFor()).isZero();

        String bundle = "--spring.ssl.bundle.jks.web.";
        try (var gateway = new RunningGateway(
                "--spring.profiles.active=demo",
                "--server.ssl.bundle=web",
                bundle + "keystore.location=file:" + store,
                bundle + "keystore.password=changeit",
                bundle + "truststore.location=file:" + store,
                bundle + "truststore.password=changeit")) {
            HttpClient https = HttpClient.newBuilder()
                    .sslContext(gateway.bean(SslBundles.class).getBundle("web").createSslContext())
                    .build();
            String lamp = "://127.0.0.1:" + gateway.client().port()
                    + "/api/v1/devices/C0:FF:EE:00:00:03/characteristics/fff1";

            assertThat(https.send(
                                    HttpRequest.newBuilder(URI.create("https" + lamp + "/value"))
                                            .build(),
                                    BodyHandlers.ofString())
                            .body())
                    .contains("\"hex\":\"00\"");
            try (Inbox socket =
                    Inbox.ofWebSocket(https.newWebSocketBuilder(), URI.create("wss" + lamp + "/notifications"))) {
                socket.next("subscribed");
            }
            assertThatThrownBy(() -> gateway.client().get("/adapters")).hasCauseInstanceOf(IOException.class);
        }
    }
}
