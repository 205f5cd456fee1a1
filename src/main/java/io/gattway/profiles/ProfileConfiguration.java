package io.gattway.profiles;

import io.gattway.access.Action;
import io.gattway.calls.Call;
import io.gattway.calls.Documentation;
import io.gattway.calls.Resource;
import io.gattway.device.Gateway;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/** Keeps the gateway's profiles up to date with their files, and shows how that goes. */
@Configuration(proxyBeanMethods = false)
public class ProfileConfiguration {

    @Bean
    Call listProfiles(ProfileFiles files) {
        return Call.named("listProfiles", Action.SEE_FILES)
                .at(Call.Verb.GET, Resource.GATEWAY, "/profiles")
                .only(Call.Transport.REST)
                .describe(
                        Documentation.Tag.PROFILES,
                        "List your profile files",
                        "The files of `gattway.profiles`, which are loaded again within 2 s of a change.")
                .gives(
                        Documentation.Form.JSON_ARRAY,
                        ProfileFiles.Status.class,
                        "The files, in the order in which they win.")
                .runs(call -> Mono.just(files.status()));
    }

    @Bean(destroyMethod = "dispose")
    Disposable profileReloading(ProfileFiles files, Gateway gateway) {
        return files.changes(Schedulers.boundedElastic()).subscribe(gateway::useProfiles);
    }
}
