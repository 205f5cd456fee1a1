package io.gattway.cli.command;

import static java.time.Duration.ofSeconds;
import static java.util.Objects.requireNonNull;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.client.Endpoint;
import io.gattway.cli.client.NameSearch;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Terminal;
import io.gattway.cli.text.ValueText;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A command. It ends well by returning, and badly by throwing a {@link Failure}. */
@Command(sortOptions = false, abbreviateSynopsis = true, parameterListHeading = "%n", footerHeading = "%nExamples:%n")
public abstract class Subcommand implements Runnable {

    private static final Duration UNITS_TIMEOUT = ofSeconds(1);

    /** What the top command shares with the others. */
    public interface Top {

        ProcessEnvironment environment();

        Terminal terminal();

        boolean wantsJson();

        Endpoint gateway();
    }

    @Spec
    @Nullable
    CommandSpec spec;

    private @Nullable ApiClient api;

    protected final CommandSpec topSpec() {
        return requireNonNull(spec).root();
    }

    private Top top() {
        return (Top) topSpec().userObject();
    }

    protected final ProcessEnvironment environment() {
        return top().environment();
    }

    protected final Terminal terminal() {
        return top().terminal();
    }

    protected final boolean wantsJson() {
        return top().wantsJson();
    }

    protected final ApiClient api() {
        if (api == null) {
            api = new ApiClient(top().gateway());
        }
        return api;
    }

    protected final ChosenDevice device(String word) {
        return device(DeviceReference.parse(word));
    }

    /** For a command that only reads. */
    protected final ChosenDevice device(DeviceReference reference) {
        return new ChosenDevice(reference, new NameSearch(api()), NameSearch::inRange, this::noteAddress);
    }

    protected final ChosenDevice deviceToChange(String word) {
        return deviceToChange(DeviceReference.parse(word));
    }

    protected final ChosenDevice deviceToChange(DeviceReference reference) {
        return new ChosenDevice(
                reference,
                new NameSearch(api()),
                (search, name) -> search.toChange(name, scan -> noteScan(name, scan)),
                this::noteAddress);
    }

    /** Anyone can advertise any name, so the person is told which device has answered to it. */
    private void noteAddress(String name, String address) {
        note(
                JsonTrees.object().put("name", name).put("device", address),
                "%s is %s.".formatted(Text.quote(name), address));
    }

    private void noteScan(String name, Duration scan) {
        note(
                JsonTrees.object().put("name", name).put("scan", Text.of(scan)),
                "Scanning for %d s for devices named %s. An address or an alias needs no scan."
                        .formatted(scan.toSeconds(), Text.quote(name)));
    }

    /** For what cannot be undone. A name is refused, with the address that it stands for. */
    protected final ChosenDevice deviceByNoName(DeviceReference reference, String what) {
        return new ChosenDevice(reference, new NameSearch(api()), NameSearch::inRange, (name, address) -> {
            throw Failure.usage(
                    "%s is only a name, which any device can advertise, and %s cannot be undone. If you mean %s, give that address."
                            .formatted(Text.quote(name), what, address));
        });
    }

    /** Calls the gateway, and shows the time that it takes. */
    protected final JsonNode call(String activity, ApiRequest call) {
        return await(activity, api().start(call));
    }

    /** The same for a call that is made from the device's route. */
    protected final JsonNode call(String activity, ChosenDevice device, Function<String, ApiRequest> call) {
        return device.request(id -> call(activity, call.apply(ChosenDevice.routeOf(id))));
    }

    protected final <T> T await(String activity, CompletableFuture<T> work) {
        return Progress.await(terminal(), work, elapsed -> Progress.timer(activity, elapsed));
    }

    /** With the units of an attribute whose link is up. They are not worth a long wait or a failure. */
    protected final ValueText valuesWithUnits(ChosenDevice device, AttributePath attribute) {
        return api().start(ApiRequest.get(device.route() + "/" + attribute).within(UNITS_TIMEOUT))
                .thenApply(described -> new ValueText(terminal(), described))
                .exceptionally(failure -> new ValueText(terminal()))
                .join();
    }

    /** Prints a result in the form that was asked for. */
    protected final void report(JsonNode json, String text) {
        if (wantsJson()) {
            terminal().print(json);
        } else {
            terminal().print(text);
        }
    }

    /** Says something beside the result. As JSON, the text is added to the fields as {@code note}. */
    protected final void note(ObjectNode fields, String text) {
        if (wantsJson()) {
            terminal().note(fields.put("note", text));
        } else {
            terminal().note(text);
        }
    }

    protected static void refuseIf(boolean wrong, String detail) {
        if (wrong) {
            throw Failure.usage(detail);
        }
    }
}
