package io.gattway.cli.command.gateway;

import static io.gattway.cli.text.Column.whole;
import static io.gattway.cli.text.Column.wrapped;
import static java.time.Duration.ofSeconds;

import io.gattway.cli.client.ApiRequest;
import io.gattway.cli.command.Subcommand;
import io.gattway.cli.doctor.AbilityCheck;
import io.gattway.cli.doctor.BrokerCheck;
import io.gattway.cli.doctor.Doctor;
import io.gattway.cli.doctor.Finding;
import io.gattway.cli.doctor.FleetCheck;
import io.gattway.cli.model.ExitCode;
import io.gattway.cli.model.Failure;
import io.gattway.cli.text.Table;
import io.gattway.gatt.Text;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "doctor",
        description =
                "Check this machine's Bluetooth, and say how to mend each fault. It needs no gateway, and changes nothing. If one runs, its MQTT broker, its fleet and its adapters' abilities are checked too.",
        footer = {
            "  gattway doctor",
            "  sudo -u gattway java -jar gattway.jar doctor    As the gateway's user",
            "  DBUS_SYSTEM_BUS_ADDRESS=unix:path=/host/bus gattway doctor"
        })
public final class DoctorCommand extends Subcommand {

    @Option(
            names = "--timeout",
            paramLabel = "TIME",
            description = "The wait for each answer from the bus or the gateway (default: 5s).")
    Duration timeout = ofSeconds(5);

    @Override
    public void run() {
        List<Finding> findings = new ArrayList<>(Doctor.examine(
                environment().variable("DBUS_SYSTEM_BUS_ADDRESS").orElse(null),
                environment().rfkill(),
                timeout));
        findings.addAll(
                BrokerCheck.examine(() -> api().send(ApiRequest.get("/mqtt").givingUpAfter(timeout))));
        findings.addAll(
                FleetCheck.examine(() -> api().send(ApiRequest.get("/gateways").givingUpAfter(timeout))));
        findings.addAll(AbilityCheck.examine(
                () -> api().send(ApiRequest.get("/adapters").givingUpAfter(timeout))));
        if (wantsJson()) {
            findings.forEach(finding -> terminal().print(finding.asJson()));
        } else {
            printTable(findings);
        }
        long faults = findings.stream()
                .filter(finding -> finding.status() == Finding.Status.FAULT)
                .count();
        if (faults > 0) {
            throw Failure.of(
                    ExitCode.FAULT_FOUND, "fault-found", "Found " + faults + (faults == 1 ? " fault." : " faults."));
        }
    }

    private void printTable(List<Finding> findings) {
        var table = new Table(terminal(), whole(""), whole(""), wrapped(""));
        for (Finding finding : findings) {
            String status = finding.status() == Finding.Status.FAULT ? "FAULT" : Text.of(finding.status());
            table.add(status, finding.check(), finding.detail());
            if (finding.fix() != null) {
                table.addUnbroken("", "", "$ " + finding.fix());
            }
        }
        table.print();
    }
}
