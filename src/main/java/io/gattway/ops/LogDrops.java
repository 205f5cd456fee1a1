package io.gattway.ops;

import io.gattway.gatt.Text;
import io.gattway.logging.LineKind;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.stereotype.Component;

/** Exports how many log lines have found their buffer full. */
@Component
final class LogDrops implements MeterBinder {

    @Override
    public void bindTo(MeterRegistry registry) {
        for (LineKind kind : LineKind.values()) {
            FunctionCounter.builder("gattway.log.lines.dropped", kind, counted -> (double) counted.dropped())
                    .description("Log lines dropped because the log could not be written fast enough")
                    .tag("kind", Text.of(kind))
                    .register(registry);
        }
    }
}
