package io.gattway.calls;

import io.gattway.access.Action;
import io.gattway.access.Tickets;
import io.gattway.calls.Call.Transport;
import io.gattway.calls.Call.Verb;
import io.gattway.calls.Documentation.Form;
import io.gattway.calls.Documentation.Tag;
import java.util.List;
import reactor.core.publisher.Mono;

/** The calls about the gateway itself, and about ways into it. */
record GatewayCalls(Index index, Tickets tickets) {

    List<Call> calls() {
        return List.of(
                Call.named("getIndex", Action.READ)
                        .only(Transport.REST)
                        .describe(
                                Tag.GATEWAY,
                                "Show the version and the top routes",
                                "With links to this description and to the AsyncAPI one.")
                        .gives(Form.JSON, Index.class, "The index.")
                        .runs(call -> Mono.just(index)),
                Call.named("jsonRpc", Action.READ)
                        .at(Verb.GET, Resource.GATEWAY, "/ws")
                        .only(Transport.REST)
                        .describe(
                                Tag.STREAMS,
                                "Open a JSON-RPC 2.0 socket",
                                "Many calls and subscriptions on one WebSocket. asyncapi.yaml describes the messages.")
                        .gives(Form.SOCKET, "The WebSocket.")
                        .runs(call -> Mono.just(new Content.RpcSocket())),
                Call.named("createTicket", Action.READ)
                        .at(Verb.POST, Resource.GATEWAY, "/tickets")
                        .only(Transport.REST)
                        .describe(
                                Tag.STREAMS,
                                "Get a ticket for one stream",
                                "For EventSource and WebSocket, which cannot send headers. It has the rights of the token, works once, and expires after 30 s.")
                        .gives(Form.JSON, Tickets.Ticket.class, "The ticket.")
                        .runs(call -> Mono.just(tickets.issue(call.permit().caller()))),
                Call.named("ping", Action.READ).only(Transport.JSON_RPC).runs(call -> Mono.empty()));
    }
}
