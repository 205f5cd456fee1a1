package io.gattway.cli.command;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.Endpoint;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.Target;
import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Terminal;
import io.gattway.cli.text.ValueText;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;
import tools.jackson.databind.JsonNode;

/** A command. It ends well by returning, and badly by throwing a {@link Failure}. */
@Command(sortOptions = false, abbreviateSynopsis = true, parameterListHeading = "%n", footerHeading = "%nExamples:%n")
abstract class Subcommand implements Runnable {

    private static final Duration UNITS_TIMEOUT = ofSeconds(1);

    /** What the top command shares with the others. */
    interface Parent {

        ProcessEnvironment environment();

        Terminal terminal();

        boolean wantsJson();
    }

    @ParentCommand
    @Nullable
    Parent parent;

    private @Nullable ApiClient api;

    final ProcessEnvironment environment() {
        return requireNonNull(parent).environment();
    }

    final Terminal terminal() {
        return requireNonNull(parent).terminal();
    }

    final boolean wantsJson() {
        return requireNonNull(parent).wantsJson();
    }

    final ApiClient api() {
        if (api == null) {
            api = new ApiClient(Endpoint.of(
                    environment().variable("GATTWAY_URL").orElse(null),
                    environment().token().orElse(null)));
        }
        return api;
    }

    /** Calls the gateway, and shows the time that it takes. */
    final JsonNode call(String activity, ApiRequest call) {
        return Progress.await(terminal(), api().start(call), elapsed -> Progress.timer(activity, elapsed));
    }

    /** With the units of an attribute whose link is up. They are not worth a long wait or a failure. */
    final ValueText valuesWithUnits(Target target) {
        return api().start(ApiRequest.get(target.route()).within(UNITS_TIMEOUT))
                .thenApply(attribute -> new ValueText(terminal(), attribute))
                .exceptionally(failure -> new ValueText(terminal()))
                .join();
    }

    /** Prints a result in the form that was asked for. */
    final void report(JsonNode json, String text) {
        if (wantsJson()) {
            terminal().print(json);
        } else {
            terminal().print(text);
        }
    }
}
