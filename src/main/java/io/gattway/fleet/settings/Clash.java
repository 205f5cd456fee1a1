package io.gattway.fleet.settings;

import io.gattway.fleet.settings.Ledger.Loss;
import io.gattway.gatt.DeviceAddress;
import io.swagger.v3.oas.annotations.media.Schema;

/**
 * A setting on which this gateway and its fleet have differed, and that a user should look at.
 *
 * @param setting a field of {@code devices.json}, or {@code all} for the device's whole entry
 * @param detail what has happened and what to do. It holds no key and nothing that a step writes.
 */
@Schema(name = "Clash")
public record Clash(DeviceAddress device, String setting, String detail) {

    private static final String ALL = "all";

    static Clash of(Loss loss) {
        String setting = Fields.settingOf(loss.setting());
        String cause = loss.isAliasTaken()
                ? "%s has lost the alias %s, which another device had first in the fleet."
                        .formatted(loss.device(), loss.value())
                : "This gateway and the fleet differed on '%s' of %s. The fleet's value holds, and fleet.json has the one that lost."
                        .formatted(setting, loss.device());
        return new Clash(
                loss.device(),
                setting,
                cause + " PATCH the device on this gateway with the value that you want, or with {} to leave it so.");
    }

    static Clash unreadable(DeviceAddress device) {
        return new Clash(
                device,
                ALL,
                "This release cannot read the fleet's settings of %s, so the gateway keeps its own and cannot change them. Upgrade it, or delete the key %s from the bucket %s if that is damaged."
                        .formatted(device, device.id(), SettingsBucket.NAME));
    }

    static Clash declared(DeviceAddress device, String alias) {
        return new Clash(
                device,
                Fields.ALIAS,
                "%s has the alias \"%s\" in the fleet but not on this gateway, whose gattway.devices declares it for another device. Change one of the two."
                        .formatted(device, alias));
    }

    static Clash tooLarge(DeviceAddress device) {
        return new Clash(
                device,
                ALL,
                "The settings of %s take more than the %d bytes that the fleet can share. Give it fewer or shorter steps."
                        .formatted(device, SharedEntry.MAX_BYTES));
    }
}
