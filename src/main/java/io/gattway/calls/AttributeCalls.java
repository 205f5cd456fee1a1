package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.device.Attributes;
import io.gattway.device.Result;
import java.util.List;
import java.util.Set;
import reactor.core.publisher.Mono;

/** The calls on attribute tables and values. */
record AttributeCalls(Attributes attributes, Steps steps, Batches batches) {

    List<Call> calls() {
        return List.of(
                Call.named("read", Action.READ)
                        .at(Verb.GET, Resource.VALUE, "/value")
                        .options(Steps.CALL)
                        .options(Steps.READ)
                        .runs(this::read),
                Call.named("write", Action.WRITE)
                        .at(Verb.PUT, Resource.VALUE, "/value")
                        .options(Steps.CALL)
                        .options(Steps.WRITE)
                        .value(Set.of())
                        .runs(this::write),
                Call.named("exchange", Action.WRITE)
                        .at(Verb.POST, Resource.CHARACTERISTIC, "/exchange")
                        .options(Steps.CALL)
                        .options(Steps.SENDING)
                        .options("replyFrom")
                        .value(Steps.REPLY)
                        .runs(this::exchange),
                Call.named("batch", Action.READ)
                        .at(Verb.POST, Resource.DEVICE, "/batch")
                        .options(Steps.CALL)
                        .json("steps")
                        .runs(batches::run),
                Call.named("getAttribute", Action.READ)
                        .at(Verb.GET, Resource.ATTRIBUTE, "")
                        .only(Transport.REST)
                        .options(Steps.CALL)
                        .runs(call -> attributes.describe(call.device(), call.attribute(), call.options())),
                Call.named("listServices", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/services")
                        .only(Transport.REST)
                        .options(Steps.CALL)
                        .runs(call -> attributes.describe(call.device(), call.options())),
                Call.named("snapshot", Action.READ)
                        .at(Verb.GET, Resource.DEVICE, "/snapshot")
                        .only(Transport.REST)
                        .options(Steps.CALL)
                        .runs(this::snapshot));
    }

    private Mono<Result.Value> read(Invocation call) {
        return attributes.read(call.device(), Steps.read(call.attribute(), call.arguments()), call.options());
    }

    /** One that has been sent has nothing to tell. */
    private Mono<Result.Superseded> write(Invocation call) {
        return attributes
                .write(call.device(), Steps.write(call.attribute(), call.value(), call.arguments()), call.options())
                .ofType(Result.Superseded.class);
    }

    private Mono<Result.Value> exchange(Invocation call) {
        String device = call.device();
        return attributes.exchange(
                device, steps.exchange(device, call.attribute(), call.value(), call.arguments()), call.options());
    }

    private Mono<Content> snapshot(Invocation call) {
        return attributes
                .snapshot(call.device(), call.options())
                .map(SnapshotYaml::of)
                .map(Content.Yaml::new);
    }
}
