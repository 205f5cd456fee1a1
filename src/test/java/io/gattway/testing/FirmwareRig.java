package io.gattway.testing;

import io.gattway.calls.Call;
import io.gattway.device.Gateway;
import io.gattway.firmware.FirmwareCalls;
import io.gattway.firmware.FirmwareMeters;
import io.gattway.firmware.FirmwareSettings;
import io.gattway.firmware.UpdateStore;
import io.gattway.firmware.Updates;
import io.gattway.loop.Loop;
import io.gattway.memory.MemoryBudget;
import io.gattway.memory.Pool;
import io.gattway.spool.Spool;
import io.gattway.spool.SpooledFile;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The firmware feature on a gateway in virtual time. Its files are read on the caller's thread. */
public final class FirmwareRig {

    public final MeterRegistry meters = new SimpleMeterRegistry();
    public final Pool memory = MemoryBudget.unlimited().calls();
    public final Spool spool;
    public final Updates updates;

    /** For a gateway that is sent no file. */
    public static Spool idleSpool() {
        return spoolOf(
                Fixtures.settings("gattway.firmware", FirmwareSettings.class),
                MemoryBudget.unlimited().calls());
    }

    private static Spool spoolOf(FirmwareSettings settings, Pool memory) {
        return new Spool(Path.of("target", "spool"), settings.limits(), memory, Runnable::run);
    }

    public FirmwareRig(Loop loop, Gateway gateway, UpdateStore store, String... settings) {
        FirmwareSettings limits = Fixtures.settings("gattway.firmware", FirmwareSettings.class, settings);
        spool = spoolOf(limits, memory);
        updates = new Updates(loop, gateway, store, limits, new FirmwareMeters(meters));
    }

    public List<Call> calls() {
        var calls = new FirmwareCalls(() -> updates);
        return List.of(calls.get(), calls.getUpdate(), calls.put(), calls.delete());
    }

    /** Has the bytes on disk for as long as the call takes, as a transport does. */
    public <T> Mono<T> uploading(byte[] bytes, Function<SpooledFile, Mono<T>> call) {
        return Mono.using(
                () -> spool.open(bytes.length),
                file -> file.receive(Flux.just(bytes)).then(Mono.defer(() -> call.apply(file))),
                SpooledFile::release);
    }
}
