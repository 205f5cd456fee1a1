package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.device.Adapters;
import java.util.List;

/** The calls on adapters. */
record AdapterCalls(Adapters adapters) {

    List<Call> calls() {
        return List.of(
                Call.named("listAdapters", Action.READ)
                        .at(Verb.GET, Resource.GATEWAY, "/adapters")
                        .only(Transport.REST)
                        .runs(call -> adapters.list()),
                Call.named("getAdapter", Action.READ)
                        .at(Verb.GET, Resource.ADAPTER, "")
                        .only(Transport.REST)
                        .runs(call -> adapters.get(call.name())),
                Call.named("updateAdapter", Action.ADAPTER)
                        .at(Verb.PATCH, Resource.ADAPTER, "")
                        .only(Transport.REST)
                        .json("powered")
                        .runs(call -> adapters.setPowered(
                                call.name(), call.arguments().requireFlag("powered"))));
    }
}
