package io.gattway.cli;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParentCommand;
import tools.jackson.databind.JsonNode;

/** A command. It ends well by returning, and badly by throwing a {@link Failure}. */
@Command(sortOptions = false, abbreviateSynopsis = true, parameterListHeading = "%n", footerHeading = "%nExamples:%n")
abstract class Subcommand implements Runnable {

    @ParentCommand
    @Nullable
    Root root;

    private @Nullable ApiClient api;

    final Host host() {
        return requireNonNull(root).host();
    }

    final Terminal terminal() {
        return requireNonNull(root).terminal();
    }

    final boolean wantsJson() {
        return requireNonNull(root).json;
    }

    final ApiClient api() {
        if (api == null) {
            api = new ApiClient(Endpoint.of(host()));
        }
        return api;
    }

    /** Calls the gateway, and shows the time that it takes. */
    final JsonNode call(String activity, Call call) {
        return Progress.await(terminal(), api().start(call), elapsed -> Progress.timer(activity, elapsed));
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
