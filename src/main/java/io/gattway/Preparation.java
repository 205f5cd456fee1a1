package io.gattway;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.SpringApplicationRunListener;
import org.springframework.context.ConfigurableApplicationContext;

/** Binds the settings and opens the plug-ins' jars, both before Spring looks for auto-configurations. */
final class Preparation implements SpringApplicationRunListener {

    private final ClassLoader original = Thread.currentThread().getContextClassLoader();

    @Override
    public void contextPrepared(ConfigurableApplicationContext context) {
        Settings settings = SettingsCheck.bind(context.getEnvironment());
        Exposure.check(settings, context.getEnvironment());
        // As a finished object, it is spared Spring's own binding, whose errors may print a secret.
        context.getBeanFactory().registerSingleton(Settings.class.getName(), settings);
        if (!settings.plugins().isEmpty()) {
            var plugins = PluginLoader.of(settings.plugins(), original);
            context.setClassLoader(plugins);
            context.getBeanFactory().setBeanClassLoader(plugins);
            // Libraries find their parts through it, also on the threads that are started from here.
            Thread.currentThread().setContextClassLoader(plugins);
        }
    }

    @Override
    public void ready(ConfigurableApplicationContext context, @Nullable Duration timeTaken) {
        Thread.currentThread().setContextClassLoader(original);
    }

    @Override
    public void failed(@Nullable ConfigurableApplicationContext context, Throwable exception) {
        Thread.currentThread().setContextClassLoader(original);
    }
}
