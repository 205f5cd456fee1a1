package io.gattway.devicefile;

import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Text;
import io.gattway.yaml.YamlNode;
import java.time.Duration;

/**
 * A device with Zephyr's MCUmgr and MCUboot.
 *
 * @param version of the images that it starts with
 * @param networkCore whether its last image is for another core, whose primary slot it cannot read
 * @param confirmAnyImage whether a running image other than the first may be confirmed
 * @param parameters whether it tells the size and count of its buffers
 * @param imageCheck whether it compares an upload with its {@code sha}
 * @param alignment it takes only a multiple of this from each chunk but the last
 * @param eraseTime what the first chunk takes
 * @param writeTime what each 1024 bytes take
 */
public record SmpSpec(
        ImageVersion version,
        Mode mode,
        int images,
        boolean networkCore,
        boolean confirmAnyImage,
        int slotSize,
        boolean preventDowngrade,
        int smpVersion,
        int bufferSize,
        int bufferCount,
        boolean reassembly,
        boolean parameters,
        boolean bootloaderInfo,
        boolean imageCheck,
        int alignment,
        Duration eraseTime,
        Duration writeTime,
        Duration bootTime)
        implements FirmwareSpec {

    public static final BleUuid SERVICE = BleUuid.parse("8d53dc1d-1db7-4cd3-868b-8a527460aa84");
    public static final BleUuid CHARACTERISTIC = BleUuid.parse("da2e7828-fbce-4e01-ae9e-261174997c48");

    /** How MCUboot gets a new image to run. */
    public enum Mode {
        SWAP,
        OVERWRITE,
        DIRECT_XIP
    }

    static SmpSpec parse(YamlNode node) {
        YamlNode.Fields smp = node.fields(
                "protocol",
                "version",
                "mode",
                "images",
                "networkCore",
                "confirmAnyImage",
                "slotSize",
                "preventDowngrade",
                "smpVersion",
                "bufferSize",
                "bufferCount",
                "reassembly",
                "parameters",
                "bootloaderInfo",
                "imageCheck",
                "alignment",
                "eraseTime",
                "writeTime",
                "bootTime");
        boolean networkCore = smp.get("networkCore", Text::parseBoolean).orElse(false);
        var spec = new SmpSpec(
                smp.get("version", ImageVersion::parse).orElse(new ImageVersion(1, 0, 0, 0)),
                smp.get("mode", text -> Text.parseConstant(Mode.class, text)).orElse(Mode.SWAP),
                smp.number("images", networkCore ? 2 : 1, 3).orElse(networkCore ? 2 : 1),
                networkCore,
                smp.get("confirmAnyImage", Text::parseBoolean).orElse(false),
                FirmwareParser.slotSize(smp),
                smp.get("preventDowngrade", Text::parseBoolean).orElse(false),
                smp.number("smpVersion", 1, 2).orElse(2),
                smp.number("bufferSize", 128, 0xffff).orElse(2475),
                smp.number("bufferCount", 2, 32).orElse(4),
                smp.get("reassembly", Text::parseBoolean).orElse(true),
                smp.get("parameters", Text::parseBoolean).orElse(true),
                smp.get("bootloaderInfo", Text::parseBoolean).orElse(true),
                smp.get("imageCheck", Text::parseBoolean).orElse(true),
                smp.number("alignment", 1, 32).orElse(1),
                smp.get("eraseTime", Text::parseDuration).orElse(ofSeconds(3)),
                smp.get("writeTime", Text::parseDuration).orElse(ofMillis(10)),
                FirmwareParser.bootTime(smp));
        if (spec.mode == Mode.DIRECT_XIP && spec.images > 1) {
            throw smp.require("mode").error("A device with direct-xip has only one image.");
        }
        return spec;
    }

    @Override
    public BleUuid entry() {
        return CHARACTERISTIC;
    }
}
