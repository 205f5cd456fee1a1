package io.gattway.fleet;

import io.gattway.access.Action;
import io.gattway.calls.Call;
import io.gattway.calls.CallDecorator;
import io.gattway.calls.Documentation;
import io.gattway.calls.Index;
import io.gattway.calls.Resource;
import io.gattway.device.Gateway;
import io.gattway.fleet.settings.LedgerStore;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.publishing.Colleagues;
import io.gattway.spool.Spool;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.boot.web.server.autoconfigure.ServerProperties;
import org.springframework.boot.webflux.autoconfigure.WebFluxProperties;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Mono;

/** Joins the fleet if a NATS server is set. Otherwise there is only the call that lists no gateways. */
@Configuration(proxyBeanMethods = false)
public class FleetConfiguration {

    @Bean
    Call listGateways(ObjectProvider<Supplier<List<GatewayView>>> gateways) {
        return Call.named("listGateways", Action.SEE_FLEET)
                .at(Call.Verb.GET, Resource.GATEWAY, "/gateways")
                .only(Call.Transport.REST)
                .describe(
                        Documentation.Tag.GATEWAY,
                        "List the gateways of the fleet",
                        "In the order of their names, with this one. A gateway that is in no fleet lists none.")
                .gives(Documentation.Form.JSON_ARRAY, GatewayView.class, "The gateways.")
                .runs(call -> Mono.just(gateways.getIfAvailable(() -> List::of).get()));
    }

    public static final class HasServer implements Condition {

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !Binder.get(context.getEnvironment())
                    .bind("gattway.fleet.url", Bindable.listOf(String.class))
                    .orElseGet(List::of)
                    .isEmpty();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Conditional(HasServer.class)
    static class On {

        @Bean
        Fleet fleet(
                FleetSettings given,
                Loop loop,
                Gateway gateway,
                Index index,
                MemoryBudget memory,
                Spool spool,
                LedgerStore ledger,
                SslBundles bundles,
                Environment environment,
                ServerProperties server,
                WebFluxProperties webFlux) {
            Supplier<String> host = SingletonSupplier.of(OwnAddress::hostName);
            var settings = new CheckedSettings(given, host);
            Supplier<String> url = settings.advertisedUrl()
                    .<Supplier<String>>map(advertised -> () -> advertised)
                    .orElseGet(() -> new OwnAddress(server, webFlux, host).url(environment));
            return new Fleet(
                    loop,
                    settings.messaging(bundles),
                    new Fleet.Self(settings.name(), url, index.version(), gateway, memory.calls(), spool, ledger),
                    given.maxSightings());
        }

        @Bean
        CallDecorator fleetCalls(Fleet fleet) {
            return fleet.calls();
        }

        @Bean
        Colleagues colleagues(Fleet fleet) {
            return fleet.colleagues();
        }

        @Bean
        Supplier<List<GatewayView>> gateways(Fleet fleet) {
            return fleet::gateways;
        }

        @Bean
        ApplicationListener<ApplicationReadyEvent> joinFleet(Fleet fleet) {
            return ready -> fleet.join();
        }

        @Bean
        DisposableBean leaveFleet(Fleet fleet) {
            return () -> fleet.leave().block();
        }

        @Bean
        FleetMeters fleetMeters(Fleet fleet, MeterRegistry registry) {
            return new FleetMeters(fleet, registry).register();
        }

        @Bean
        HealthIndicator fleetHealthIndicator(Fleet fleet) {
            return () -> fleet.problem()
                    .map(problem -> Health.down().withDetail("problem", problem))
                    .orElseGet(Health::up)
                    .build();
        }
    }
}
