package io.gattway.mqtt;

import io.gattway.access.Action;
import io.gattway.calls.Call;
import io.gattway.calls.Documentation;
import io.gattway.calls.Index;
import io.gattway.calls.Resource;
import io.gattway.device.Gateway;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.mqtt.client.HiveBroker;
import io.gattway.mqtt.state.PublishedStore;
import io.gattway.publishing.Colleagues;
import io.gattway.web.rpc.RpcEndpoint;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;
import reactor.core.publisher.Mono;

/** Builds the bridge if a broker is set. Otherwise there is only the call that says so. */
@Configuration(proxyBeanMethods = false)
public class MqttConfiguration {

    @Bean
    Call getMqtt(ObjectProvider<Supplier<MqttStatus>> status) {
        return Call.named("getMqtt", Action.SEE_BROKER)
                .at(Call.Verb.GET, Resource.GATEWAY, "/mqtt")
                .only(Call.Transport.REST)
                .describe(
                        Documentation.Tag.GATEWAY,
                        "Show the state of MQTT",
                        "Whether the broker is connected, why not, and what has been published or dropped.")
                .gives(Documentation.Form.JSON, MqttStatus.class, "The state.")
                .runs(call -> Mono.just(
                        status.getIfAvailable(() -> () -> MqttStatus.OFF).get()));
    }

    public static final class HasBroker implements Condition {
        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return StringUtils.hasText(context.getEnvironment().getProperty("gattway.mqtt.url"));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(HasBroker.class)
    static class On {

        @Bean
        MqttBridge mqttBridge(
                MqttSettings settings,
                Loop loop,
                Gateway gateway,
                RpcEndpoint rpc,
                MemoryBudget memory,
                PublishedStore store,
                Index index,
                SslBundles bundles,
                Optional<Colleagues> fleet) {
            return new MqttBridge(
                    new MqttBridge.Surroundings(loop, gateway, rpc, memory.calls(), store, index.version()),
                    fleet.orElse(null),
                    settings,
                    gatewayId -> new HiveBroker(new CheckedSettings(settings).connection(gatewayId, bundles)));
        }

        @Bean
        Supplier<MqttStatus> mqttStatus(MqttBridge bridge) {
            return bridge::status;
        }

        @Bean
        ApplicationListener<ApplicationReadyEvent> connectMqtt(MqttBridge bridge) {
            return ready -> bridge.connect();
        }

        /** This comes after the gateway's stop, so the calls that were in flight still get their replies. */
        @Bean
        DisposableBean stopMqtt(MqttBridge bridge) {
            return () -> bridge.stop().block();
        }

        @Bean
        MqttMeters mqttMeters(MqttBridge bridge, MeterRegistry registry) {
            return new MqttMeters(bridge, registry);
        }

        @Bean
        HealthIndicator mqttHealthIndicator(MqttBridge bridge) {
            return () -> {
                MqttStatus status = bridge.status();
                Health.Builder health = status.state() == MqttStatus.State.DISCONNECTED ? Health.down() : Health.up();
                Optional.ofNullable(status.problem()).ifPresent(problem -> health.withDetail("problem", problem));
                return health.build();
            };
        }
    }
}
