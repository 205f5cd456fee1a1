package io.gattway.cli.command.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gattway.cli.client.ApiClient;
import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.client.Futures;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.cli.terminal.ProcessEnvironment;
import io.gattway.cli.terminal.Terminal;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Passkey;
import io.gattway.gatt.PromptKind;
import io.gattway.gatt.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Puts a pairing's prompts to the person, and sends the answers. No question outlasts the pairing. */
final class PairingPrompts {

    private final Terminal terminal;
    private final BufferedReader input;
    private final boolean echoes;
    private final ApiClient api;
    private final CompletableFuture<?> pairing;

    PairingPrompts(Terminal terminal, ProcessEnvironment.Input in, ApiClient api, CompletableFuture<?> pairing) {
        this.terminal = terminal;
        this.input = new BufferedReader(new InputStreamReader(in.stream(), UTF_8));
        this.echoes = in.kind() == ProcessEnvironment.Kind.TERMINAL;
        this.api = api;
        this.pairing = pairing;
    }

    void take(JsonNode event) {
        Text.findConstant(PromptKind.class, JsonTrees.text(event, "kind"))
                .ifPresent(kind -> prompt(kind, JsonTrees.text(event, "request"), JsonTrees.text(event, "passkey")));
    }

    private void prompt(PromptKind kind, String request, String shown) {
        switch (kind) {
            case DISPLAY_PASSKEY -> terminal.note("Type " + shown + " on the device.");
            case ENTER_PASSKEY -> answer(request, this::askForPasskey);
            case CONFIRM_PASSKEY -> answer(request, () -> confirm("Does the device show " + shown + "?"));
            case CONSENT -> answer(request, () -> confirm("Pair with the device?"));
        }
    }

    private void answer(String request, Supplier<JsonNode> question) {
        // After Ctrl-C, an open prompt would keep the device from everybody until it expired.
        var refuseOnExit = new Thread(() -> send(request, accept(false)));
        Runtime.getRuntime().addShutdownHook(refuseOnExit);
        JsonNode answer = question.get();
        try {
            Runtime.getRuntime().removeShutdownHook(refuseOnExit);
        } catch (IllegalStateException exiting) {
            return;
        }
        send(request, answer);
    }

    private void send(String request, JsonNode answer) {
        try {
            api.send(ApiRequest.put("/pairing-requests/" + ApiRequest.encode(request))
                    .sending(answer));
        } catch (Failure failure) {
            // The prompt has expired or the gateway is gone, and the pairing's own failure will say so.
            if (failure.exit() != ExitCode.NOT_FOUND && failure.exit() != ExitCode.NO_GATEWAY) {
                throw failure;
            }
        }
    }

    private JsonNode confirm(String question) {
        return accept(ask(question + " [y/N] ").matches("(?i)y|yes"));
    }

    private JsonNode askForPasskey() {
        while (true) {
            String digits = ask("Passkey (nothing to refuse): ");
            if (digits.isEmpty()) {
                return accept(false);
            }
            try {
                return accept(true).put("passkey", Passkey.parse(digits).digits());
            } catch (GattException e) {
                terminal.note(e.detail());
            }
        }
    }

    /** Empty if the input or the pairing ends first. */
    private String ask(String question) {
        terminal.ask(question);
        var line = new CompletableFuture<Optional<String>>();
        Futures.inBackground(() -> line.complete(readLine()));
        CompletableFuture.anyOf(line, pairing).exceptionally(failure -> failure).join();
        Optional<String> answer = line.getNow(Optional.empty());
        if (answer.isEmpty()) {
            terminal.note("(no answer)");
        } else if (!echoes) {
            terminal.endLine();
        }
        return answer.orElse("").strip();
    }

    private Optional<String> readLine() {
        try {
            return Optional.ofNullable(input.readLine());
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static ObjectNode accept(boolean accept) {
        return JsonTrees.object().put("accept", accept);
    }
}
