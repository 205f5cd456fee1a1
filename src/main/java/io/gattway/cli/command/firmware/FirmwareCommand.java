package io.gattway.cli.command.firmware;

import static java.time.Duration.ofMinutes;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.ChosenDevice;
import io.gattway.cli.client.UpdatePoller;
import io.gattway.cli.client.UploadFile;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.model.Update;
import io.gattway.cli.terminal.Farewell;
import io.gattway.cli.terminal.Terminal;
import io.gattway.cli.text.FailureText;
import io.gattway.cli.text.FirmwareText;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "firmware",
        description = "Update the firmware of devices, or show that of one.",
        customSynopsis = {
            "gattway firmware [OPTIONS] DEVICE... FILE",
            "       gattway firmware [OPTIONS] [--cancel] DEVICE"
        },
        footer = {
            "  gattway firmware C0:FF:EE:00:00:09",
            "  gattway firmware C0:FF:EE:00:00:09 zephyr.signed.bin --mode test-only",
            "  gattway firmware hall attic shed dfu.zip",
            "  gattway firmware --cancel attic"
        })
public final class FirmwareCommand extends Subcommand {

    /** Enough for a gateway to restart. */
    private static final Duration LONGEST_OUTAGE = ofMinutes(1);

    private enum Mode {
        TEST_AND_CONFIRM,
        TEST_ONLY,
        CONFIRM_FIRST
    }

    @Parameters(
            arity = "1..*",
            paramLabel = "DEVICE",
            hideParamSyntax = true,
            description = "Addresses or aliases, which are updated in turn until one fails. The last word is the FILE:"
                    + " an MCUboot image or a .zip package. With no file, a name will do too.")
    List<String> words = new ArrayList<>();

    @Option(
            names = "--mode",
            paramLabel = "test-and-confirm|test-only|confirm-first",
            description = "For SMP (default: test-and-confirm).")
    @Nullable
    String mode;

    @Option(names = "--cancel", description = "Cancel the update that is running.")
    boolean cancel;

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The limit for finding and asking a device (default: 30s), not for its update.")
    @Nullable
    Duration timeout;

    @Override
    public void run() {
        if (cancel && words.size() > 1) {
            throw Failure.usage("--cancel takes one device, and no file.");
        }
        var arguments = FirmwareArguments.parse(words);
        String fileName = arguments.file();
        if (fileName != null) {
            Mode chosen = mode == null ? null : Text.parseConstant(Mode.class, mode);
            try (UploadFile file = UploadFile.open(fileName)) {
                updateInTurn(arguments.devices(), file, chosen);
            }
        } else if (mode != null) {
            throw Failure.usage("--mode says how to update, so it needs a file.");
        } else if (cancel) {
            cancel(deviceToChange(arguments.devices().get(0)));
        } else {
            show(device(arguments.devices().get(0)));
        }
    }

    private void updateInTurn(List<DeviceReference> references, UploadFile file, @Nullable Mode chosen) {
        List<ChosenDevice> targets = references.stream()
                .map(reference -> deviceByNoName(reference, "an update"))
                .toList();
        // This refuses what is surely a name before the first update.
        List<String> devices = targets.stream().map(ChosenDevice::id).toList();
        for (int i = 0; i < devices.size(); i++) {
            String device = devices.get(i);
            int position = i;
            UnaryOperator<Failure> placed = failure -> failure.among(devices, position);
            if (devices.size() > 1 && terminal().showsStatus()) {
                remark("Updating %s (%d of %d).".formatted(device, i + 1, devices.size()));
            }
            try {
                Update started = unlessStopped(
                        placed.apply(interrupted("The update goes on if the gateway has the whole file.", device)),
                        () -> targets.get(position).request(id -> start(id, file, chosen)));
                follow(device, started, placed);
            } catch (Failure failure) {
                throw placed.apply(failure);
            } catch (Terminal.ReaderLeft e) {
                // The exit code 0 must mean that every device is updated, whether or not anyone reads so.
            }
        }
    }

    private Update start(String device, UploadFile file, @Nullable Mode chosen) {
        ApiRequest put = ApiRequest.put(route(device)).with("mode", chosen).within(timeout);
        try {
            JsonNode status = await("Sending the file and finding the device", api().upload(put, file));
            return Update.in(status)
                    .orElseThrow(() -> Failure.of(ExitCode.NO_GATEWAY, Failure.NO_ANSWER, "The answer has no update."));
        } catch (Failure failure) {
            throw failure.code().equals(Failure.NO_ANSWER)
                    ? failure.adding("The update may have started. See 'gattway firmware %s'.".formatted(device))
                    : failure;
        }
    }

    private void follow(String device, Update started, UnaryOperator<Failure> placed) {
        var progress = new UpdateProgress(terminal(), device, !wantsJson(), System::nanoTime);
        Update ended = unlessStopped(
                placed.apply(interrupted("The update goes on in the gateway.", device)),
                () -> poller(device).awaitEnd(started, progress::show));
        if (!ended.isDone()) {
            throw ended.failure();
        }
        String stoppedLate = device + " is updated. The command was stopped before it had read the version.";
        ObjectNode status = unlessStopped(placed.apply(interrupted(stoppedLate)), () -> statusOrProblem(device));
        status.set("update", ended.json());
        report(status, FirmwareText.result(device, status));
    }

    /** An update that is done has not failed because its version cannot be read. */
    private ObjectNode statusOrProblem(String device) {
        try {
            return status(device);
        } catch (Failure failure) {
            return JsonTrees.object().put("device", device).set("problem", failure.problem());
        }
    }

    private ObjectNode status(String device) {
        JsonNode status =
                call("Asking the device", ApiRequest.get(route(device)).within(timeout));
        ObjectNode named = JsonTrees.object().put("device", device);
        status.forEachEntry(named::set);
        return named;
    }

    private void show(ChosenDevice chosen) {
        ObjectNode status = chosen.request(this::status);
        Optional<Update> running = Update.in(status).filter(Update::isRunning);
        if (running.isPresent()) {
            follow(chosen.id(), running.get(), UnaryOperator.identity());
            return;
        }
        if (wantsJson()) {
            terminal().print(status);
        } else {
            FirmwareText.print(terminal(), status);
        }
        if (status.path("problem") instanceof ObjectNode problem) {
            throw Failure.ofProblem(problem);
        }
    }

    /** The gateway's answer is the same whether or not an update ran, so the update itself is looked at. */
    private void cancel(ChosenDevice chosen) {
        Optional<Update> running = chosen.request(id -> poller(id).last()).filter(Update::isRunning);
        String device = chosen.id();
        call("Cancelling", ApiRequest.delete(route(device)));
        ObjectNode result = JsonTrees.object().put("device", device).put("cancelled", false);
        if (running.isEmpty()) {
            report(result, "No update of " + device + " is running.");
            return;
        }
        Update ended = poller(device).awaitEnd(running.get(), update -> {});
        boolean cancelled = ended.failure().is(ErrorCode.CANCELLED);
        report(
                result.put("cancelled", cancelled).set("update", ended.json()),
                cancelled
                        ? "The update of %s is cancelled. %s"
                                .formatted(device, ended.detail())
                                .strip()
                        : "The update of %s had ended already: %s".formatted(device, FirmwareText.summary(ended)));
    }

    private UpdatePoller poller(String device) {
        return new UpdatePoller(api(), device, LONGEST_OUTAGE, this::remark);
    }

    /** With --json, standard error has nothing but JSON. */
    private void remark(String line) {
        if (!wantsJson()) {
            terminal().note(line);
        }
    }

    private <T> T unlessStopped(Failure ifStopped, Supplier<T> work) {
        var farewell = new Farewell(terminal(), () -> FailureText.tell(terminal(), ifStopped, wantsJson()));
        try (farewell) {
            return work.get();
        }
    }

    private static Failure interrupted(String fate, String device) {
        return interrupted(
                "%1$s Follow it with 'gattway firmware %2$s', or cancel it with 'gattway firmware --cancel %2$s'."
                        .formatted(fate, device));
    }

    private static Failure interrupted(String detail) {
        return Failure.of(ExitCode.FAILED, "interrupted", detail);
    }

    private static String route(String device) {
        return ChosenDevice.routeOf(device) + "/firmware";
    }
}
