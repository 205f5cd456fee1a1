package io.gattway.web;

import io.gattway.access.Action;
import io.gattway.access.Tickets;
import java.util.List;
import java.util.Set;

/** The route by which a browser trades its token for a ticket. */
record TicketRoutes(Tickets tickets) {

    List<Route> routes() {
        return List.of(Route.post(
                "/tickets",
                Action.READ,
                Set.of(),
                request -> Responses.json(tickets.issue(request.permit().caller()))));
    }
}
