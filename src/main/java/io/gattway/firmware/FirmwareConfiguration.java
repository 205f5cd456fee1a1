package io.gattway.firmware;

import io.gattway.calls.Call;
import io.gattway.device.Gateway;
import io.gattway.loop.Loop;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Supplier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/** Adds the firmware calls. What carries them out is built when the first one is made. */
@Configuration(proxyBeanMethods = false)
public class FirmwareConfiguration {

    @Bean
    FirmwareMeters firmwareMeters(MeterRegistry registry) {
        return new FirmwareMeters(registry);
    }

    @Bean
    FirmwareCalls firmwareCalls(
            Loop loop, Gateway gateway, Supplier<UpdateStore> store, FirmwareSettings settings, FirmwareMeters meters) {
        return new FirmwareCalls(SingletonSupplier.of(() -> new Updates(loop, gateway, store.get(), settings, meters)));
    }

    @Bean
    Call getFirmware(FirmwareCalls calls) {
        return calls.get();
    }

    @Bean
    Call updateFirmware(FirmwareCalls calls) {
        return calls.put();
    }

    @Bean
    Call cancelFirmwareUpdate(FirmwareCalls calls) {
        return calls.delete();
    }

    @Bean
    Call getFirmwareUpdate(FirmwareCalls calls) {
        return calls.getUpdate();
    }
}
