package io.gattway.cli.command.gateway;

import io.gattway.cli.command.Subcommand;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.model.JsonTrees;
import io.gattway.gatt.Text;
import io.gattway.profiles.ProfileFile;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import tools.jackson.databind.node.ObjectNode;

@Command(
        name = "profile",
        customSynopsis = "gattway profile check FILE...",
        description = "Check profiles, and run their examples. It needs no gateway.",
        footer = {"  gattway profile check lamp.yaml", "  gattway profile check /etc/gattway/profiles"})
public final class ProfileCommand extends Subcommand {

    @Parameters(index = "0", paramLabel = "check", description = "The one thing that it does.")
    String action = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "FILE", description = "A profile, or a directory of them.")
    List<String> files = List.of();

    @Override
    public void run() {
        if (!action.equals("check")) {
            throw Failure.usage(Text.quote(action) + " is not known. Write: gattway profile check FILE...");
        }
        List<ProfileFile.Report> reports = ProfileFile.check(files);
        reports.forEach(this::print);
        int problems =
                reports.stream().mapToInt(report -> report.problems().size()).sum();
        if (problems > 0) {
            throw Failure.of(
                    ExitCode.FAULT_FOUND,
                    "fault-found",
                    "Found " + problems + (problems == 1 ? " fault." : " faults."));
        }
    }

    private void print(ProfileFile.Report report) {
        if (wantsJson()) {
            ObjectNode json = JsonTrees.object().put("file", report.file()).put("examples", report.examples());
            report.problems().forEach(json.putArray("problems")::add);
            terminal().print(json);
        } else if (report.problems().isEmpty()) {
            terminal()
                    .print(Text.printable(report.file()) + ": "
                            + switch (report.examples()) {
                                case 0 -> "It is valid, and has no examples.";
                                case 1 -> "Its example passes.";
                                default -> "All " + report.examples() + " examples pass.";
                            });
        } else {
            report.problems().forEach(problem -> terminal().print(Text.printable(problem)));
        }
    }
}
