package io.gattway.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import io.gattway.radio.bluez.BusReport;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiagnosisTest {

    @Test
    void aRefusalIsNotBlamedOnTheBus() {
        var report = new BusReport.NoBus(BusReport.NoBus.Cause.REFUSED, "it hung up");
        Finding finding =
                new Diagnosis("unix:path=bus", true, "pi").of(report, List.of()).get(0);
        assertThat(finding.detail()).contains("does not admit", "it hung up", "keep-id");
        assertThat(finding.fix()).doesNotContain("restart");
    }

    @ParameterizedTest
    @CsvSource({"4,101,FAULT", "5,50,FAULT", "5,51,WARNING", "5,61,WARNING", "5,62,OK", "6,0,OK"})
    void anOldVersionIsNamedAndNoAdapterIsAFault(int major, int minor, Finding.Status status) {
        var report = new BusReport.Running(new BusReport.Version(major, minor), List.of());
        assertThat(new Diagnosis("unix:path=bus", true, "pi").of(report, List.of()))
                .map(finding -> finding.check() + " " + finding.status())
                .endsWith("version " + status, "adapter FAULT");
    }
}
