package io.gattway.contract;

import io.gattway.Gattway;
import java.util.UUID;
import java.util.stream.Stream;
import org.springframework.boot.SpringApplication;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;

/** The whole application in this JVM, on a free port. */
public final class RunningGateway implements AutoCloseable {

    private final ConfigurableApplicationContext context;
    private final Client client;

    public RunningGateway(String... settings) {
        this(context -> {}, settings);
    }

    RunningGateway(ApplicationContextInitializer<ConfigurableApplicationContext> beans, String... settings) {
        var application = new SpringApplication(Gattway.class);
        application.addInitializers(beans);
        context = application.run(Stream.concat(
                        Stream.of("--server.port=0", "--XDG_STATE_HOME=target/state/" + UUID.randomUUID()),
                        Stream.of(settings))
                .toArray(String[]::new));
        client = new Client(context.getEnvironment().getRequiredProperty("local.server.port", Integer.class));
    }

    public Client client() {
        return client;
    }

    <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    @Override
    public void close() {
        context.close();
    }
}
