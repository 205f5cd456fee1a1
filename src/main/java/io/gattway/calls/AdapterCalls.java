package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import io.gattway.device.AdapterView;
import io.gattway.device.Adapters;
import java.util.List;

/** The calls on adapters. */
record AdapterCalls(Adapters adapters) {

    List<Call> calls() {
        return List.of(
                Call.named("listAdapters", Action.READ)
                        .at(Verb.GET, Resource.GATEWAY, "/adapters")
                        .only(Transport.REST)
                        .describe(Tag.ADAPTERS, "List the adapters", "Only those that the gateway owns.")
                        .gives(Form.JSON_ARRAY, AdapterView.class, "The adapters.")
                        .runs(call -> adapters.list()),
                Call.named("getAdapter", Action.READ)
                        .at(Verb.GET, Resource.ADAPTER, "")
                        .only(Transport.REST)
                        .describe(Tag.ADAPTERS, "Show an adapter", "Its power, scan and links.")
                        .gives(Form.JSON, AdapterView.class, "The adapter.")
                        .runs(call -> adapters.get(call.name())),
                Call.named("updateAdapter", Action.ADAPTER)
                        .at(Verb.PATCH, Resource.ADAPTER, "")
                        .only(Transport.REST)
                        .json(RequestBodies.Power.class)
                        .describe(
                                Tag.ADAPTERS,
                                "Switch an adapter on or off",
                                "Switching it off ends its links. Those that are held come back later.")
                        .gives(Form.JSON, AdapterView.class, "The adapter.")
                        .runs(call -> adapters.setPowered(
                                call.name(), call.arguments().requireFlag("powered"))));
    }
}
