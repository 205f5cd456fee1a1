package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a device broadcasts. */
@Schema(name = "Advertisement", description = "The latest of each part that the device has broadcast.")
public record Advertisement(
        @Nullable String name,
        @Schema(description = "In dBm.") @Nullable Integer rssi,
        @Schema(description = "In dBm.") @Nullable Integer txPower,
        List<BleUuid> serviceUuids,

        @Schema(description = "Hex by 4-digit hex company id.")
        Map<String, Bytes> manufacturerData,

        @Schema(description = "Hex by UUID.") Map<String, Bytes> serviceData) {

    /** The range of a signal or a transmit power. */
    public static final int MIN_DBM = -127;

    public static final int MAX_DBM = 20;

    public static final Advertisement EMPTY = new Advertisement(null, null, null, List.of(), Map.of(), Map.of());

    public static String companyId(int number) {
        return HexFormat.of().toHexDigits(number, 4);
    }

    /** Reads a company id, which is hex with or without 0x, into its printed form. */
    public static String parseCompanyId(String text) {
        if (!text.matches("(0[xX])?\\p{XDigit}{1,4}")) {
            throw GattException.invalid(Text.quote(text) + " is not a company id. Give four hex digits, such as 004c.");
        }
        return companyId(Integer.parseInt(text.replaceFirst("0[xX]", ""), 16));
    }

    /** Whether it lists the service, or has data for it. */
    public boolean mentions(BleUuid service) {
        return serviceUuids.contains(service) || serviceData.containsKey(service.toString());
    }

    public Advertisement withRssi(int heardAt) {
        return new Advertisement(name, heardAt, txPower, serviceUuids, manufacturerData, serviceData);
    }

    /** The latest of each part, since one report seldom has them all. Data maps are replaced, never merged. */
    public Advertisement updatedBy(Advertisement report) {
        return new Advertisement(
                report.name != null ? report.name : name,
                report.rssi != null ? report.rssi : rssi,
                report.txPower != null ? report.txPower : txPower,
                report.serviceUuids.isEmpty() ? serviceUuids : report.serviceUuids,
                report.manufacturerData.isEmpty() ? manufacturerData : report.manufacturerData,
                report.serviceData.isEmpty() ? serviceData : report.serviceData);
    }
}
