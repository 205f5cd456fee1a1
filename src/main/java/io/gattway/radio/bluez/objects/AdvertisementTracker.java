package io.gattway.radio.bluez.objects;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.radio.bluez.dbus.BusProperties;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes advertising reports out of a device's property changes. */
final class AdvertisementTracker {

    private static final int NOT_AVAILABLE = 127;
    private static final String BASE_UUID = "-0000-1000-8000-00805f9b34fb";

    private @Nullable Integer rssi;
    private @Nullable Integer txPower;
    private List<BleUuid> serviceUuids = List.of();
    private Map<String, Bytes> manufacturerData = Map.of();
    private Map<String, Bytes> serviceData = Map.of();

    /** Once a device has been connected BlueZ lists its discovered services, so the advertised ones are kept. */
    void advertises(List<BleUuid> uuids) {
        serviceUuids = uuids;
    }

    /**
     * The report that these changes amount to, if any.
     *
     * @param ourScan whether our filter is in force. Under another program's, BlueZ keeps old entries in its maps.
     */
    Optional<Advertisement> update(BusProperties changes, @Nullable String name, boolean ourScan) {
        changes.number("RSSI").ifPresent(level -> rssi = level == NOT_AVAILABLE ? null : level);
        changes.number("TxPower").ifPresent(level -> txPower = level == NOT_AVAILABLE ? null : level);
        if (!changes.has("RSSI") && !changes.has("ManufacturerData") && !changes.has("ServiceData")) {
            return Optional.empty();
        }
        // A crowd shares a few keys.
        Map<String, Bytes> byCompany = changes.data(
                "ManufacturerData",
                id -> Advertisement.companyId(((Number) id).intValue()).intern());
        Map<String, Bytes> byService =
                changes.data("ServiceData", uuid -> printed(uuid.toString()).intern());
        var report = new Advertisement(
                name,
                rssi,
                txPower,
                serviceUuids,
                ourScan ? byCompany : news(byCompany, manufacturerData),
                ourScan ? byService : news(byService, serviceData));
        manufacturerData = byCompany.isEmpty() ? manufacturerData : byCompany;
        serviceData = byService.isEmpty() ? serviceData : byService;
        return Optional.of(report);
    }

    /** Nearly all are 16-bit UUIDs, which need no parsing. */
    private static String printed(String uuid) {
        return uuid.startsWith("0000") && uuid.endsWith(BASE_UUID)
                ? uuid.substring(4, 8).toLowerCase(Locale.ROOT)
                : BleUuid.parse(uuid).toString();
    }

    private static Map<String, Bytes> news(Map<String, Bytes> now, Map<String, Bytes> before) {
        Map<String, Bytes> changed = new LinkedHashMap<>(now);
        changed.entrySet().removeAll(before.entrySet());
        return changed;
    }
}
