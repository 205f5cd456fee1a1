package io.gattway.devicefile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofMinutes;

import io.gattway.gatt.Advertisement;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A device with the Secure DFU bootloader of Nordic's nRF5 SDK.
 *
 * @param version of the application that it starts with
 * @param hardwareVersion absent if any will do
 * @param softDevice the firmware id that a package must list, or absent if any will do
 * @param bonded whether the bootloader shares the application's bond, and so its address
 * @param setName whether the application takes a name for the bootloader to advertise
 * @param replyOnEntry whether the application answers before it leaves for the bootloader
 * @param startInBootloader whether it has no application at first
 * @param repeatedExecute whether a data object may be executed twice
 * @param eraseTime what making room for a data object takes
 */
public record NordicDfuSpec(
        int version,
        int bootloaderVersion,
        @Nullable Integer hardwareVersion,
        @Nullable Integer softDevice,
        int slotSize,
        boolean preventDowngrade,
        boolean bonded,
        boolean setName,
        boolean replyOnEntry,
        boolean startInBootloader,
        boolean repeatedExecute,
        Duration inactivityTimeout,
        Duration eraseTime,
        Duration bootTime)
        implements FirmwareSpec {

    public static final BleUuid SERVICE = BleUuid.of(0xfe59);
    public static final BleUuid CONTROL_POINT = characteristic(1);
    public static final BleUuid PACKET = characteristic(2);
    public static final String DEFAULT_NAME = "DfuTarg";

    private static final int MAX_MTU = 247;
    private static final Duration INTERVAL = ofMillis(100);

    static NordicDfuSpec parse(YamlNode node) {
        YamlNode.Fields dfu = node.fields(
                "protocol",
                "version",
                "bootloaderVersion",
                "hardwareVersion",
                "softDevice",
                "slotSize",
                "preventDowngrade",
                "bonded",
                "setName",
                "replyOnEntry",
                "startInBootloader",
                "repeatedExecute",
                "inactivityTimeout",
                "eraseTime",
                "bootTime");
        return new NordicDfuSpec(
                dfu.number("version", 0, Integer.MAX_VALUE).orElse(1),
                dfu.number("bootloaderVersion", 0, Integer.MAX_VALUE).orElse(1),
                dfu.number("hardwareVersion", 0, Integer.MAX_VALUE).orElse(null),
                dfu.number("softDevice", 1, 0xffff).orElse(null),
                FirmwareParser.slotSize(dfu),
                dfu.get("preventDowngrade", Text::parseBoolean).orElse(true),
                dfu.get("bonded", Text::parseBoolean).orElse(false),
                dfu.get("setName", Text::parseBoolean).orElse(true),
                dfu.get("replyOnEntry", Text::parseBoolean).orElse(true),
                dfu.get("startInBootloader", Text::parseBoolean).orElse(false),
                dfu.get("repeatedExecute", Text::parseBoolean).orElse(false),
                dfu.get("inactivityTimeout", DeviceFileParser::period).orElse(ofMinutes(2)),
                dfu.get("eraseTime", Text::parseDuration).orElse(ofMillis(85)),
                FirmwareParser.bootTime(dfu));
    }

    @Override
    public BleUuid entry() {
        return characteristic(bonded ? 4 : 3);
    }

    /** The same device while its bootloader runs. */
    public DeviceFile bootloaderOf(DeviceFile application, String name) {
        long bits = application.address().bits();
        var address = bonded ? application.address() : new DeviceAddress((bits & ~0xffL) | ((bits + 1) & 0xff));
        var services = new ServicesParser(FirmwareParser.services(
                """
                - uuid: 1800
                  characteristics: [{uuid: 2a00, properties: [read], hex: '%s'}]
                - uuid: %s
                  characteristics:
                    - {uuid: %s, properties: [write-without-response], encrypted: %s}
                    - {uuid: %s, properties: [write, notify], encrypted: %s}
                """.formatted(Bytes.ofText(name), SERVICE, PACKET, bonded, CONTROL_POINT, bonded)));
        // It agrees only to an MTU whose packets are whole words of flash.
        int mtu = Math.min(MAX_MTU, (application.mtu() - 3) / 4 * 4 + 3);
        return new DeviceFile(
                application.source(),
                address,
                new Advertisement(name, application.advertisement().rssi(), null, List.of(SERVICE), Map.of(), Map.of()),
                INTERVAL,
                true,
                mtu,
                application.latency(),
                application.dropLinkAfter(),
                bonded ? application.pairing() : PairingSpec.JUST_WORKS,
                AttributeTable.of(address, services.declarations()),
                services.behaviours(),
                Hosting.DEFAULT);
    }

    private static BleUuid characteristic(int number) {
        return BleUuid.parse("8ec9000" + number + "-f315-4f60-9fb8-838830daea50");
    }
}
