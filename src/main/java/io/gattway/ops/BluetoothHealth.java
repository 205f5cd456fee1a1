package io.gattway.ops;

import io.gattway.device.Gateway;
import io.gattway.device.GatewayStatus;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.stereotype.Component;

/** Up while the stack answers and at least one adapter is on and able to scan. */
@Component("bluetoothHealthIndicator")
final class BluetoothHealth implements HealthIndicator {

    private final Gateway gateway;

    BluetoothHealth(Gateway gateway) {
        this.gateway = gateway;
    }

    @Override
    public Health health() {
        GatewayStatus status = gateway.status();
        boolean anyWorks = status.adapters().stream().anyMatch(adapter -> adapter.powered() && adapter.fault() == null);
        Health.Builder health = status.problem() == null && anyWorks
                ? Health.up()
                : Health.down()
                        .withDetail("problem", Objects.requireNonNullElse(status.problem(), "No adapter can scan."));
        Map<String, String> adapters = new LinkedHashMap<>();
        status.adapters()
                .forEach(adapter -> adapters.put(
                        adapter.name(), adapter.powered() ? Objects.requireNonNullElse(adapter.fault(), "on") : "off"));
        return health.withDetail("adapters", adapters).build();
    }
}
