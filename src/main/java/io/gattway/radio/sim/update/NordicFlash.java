package io.gattway.radio.sim.update;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.gattway.devicefile.NordicDfuSpec;
import io.gattway.gatt.Bytes;
import java.nio.ByteBuffer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is installed on a Nordic device, and the bootloader's rules for replacing it. */
final class NordicFlash {

    private static final long NO_SOFTDEVICE = 0;
    private static final long ANY_SOFTDEVICE = 0xfffe;

    /** Where a SoftDevice describes itself: its magic number at 4, its id at 12, and its version at 20. */
    private static final int INFO = 0x2000;

    private static final int INFO_LENGTH = 24;
    private static final int SOFTDEVICE_MAGIC = 0x51b1e5db;
    private static final int PER_MAJOR_VERSION = 1_000_000;

    private final NordicDfuSpec spec;
    private Bytes application;
    private Bytes softDevice = Bytes.ofText("SoftDevice");
    private Bytes bootloader = Bytes.ofText("bootloader");
    private long version;
    private long bootloaderVersion;
    private @Nullable Integer softDeviceId;
    private int softDeviceMajor = 7;

    NordicFlash(NordicDfuSpec spec) {
        this.spec = spec;
        this.application = spec.startInBootloader() ? Bytes.EMPTY : Bytes.ofText("application");
        this.version = spec.version();
        this.bootloaderVersion = spec.bootloaderVersion();
        this.softDeviceId = spec.softDevice();
    }

    /** Empty if there is none. */
    Bytes application() {
        return application;
    }

    long version() {
        return version;
    }

    List<Bytes> parts() {
        return List.of(application, softDevice, bootloader);
    }

    /** In the bootloader's order, which decides the code when several things are wrong. */
    DfuResult check(InitCommand init) {
        if (!init.hasKnownType()) {
            return DfuResult.INIT_COMMAND_INVALID;
        }
        if (!init.hasSha256()) {
            return DfuResult.WRONG_HASH_TYPE;
        }
        if (init.hardwareVersion().isEmpty()) {
            return DfuResult.INIT_COMMAND_INVALID;
        }
        Integer hardware = spec.hardwareVersion();
        if (hardware != null && hardware.longValue() != init.hardwareVersion().get()) {
            return DfuResult.HARDWARE_VERSION_FAILURE;
        }
        if (!suitsSoftDevice(init)) {
            return DfuResult.SOFTDEVICE_VERSION_FAILURE;
        }
        if (init.version().filter(offered -> isTooOld(init, offered)).isPresent()) {
            return DfuResult.FIRMWARE_VERSION_FAILURE;
        }
        boolean needsVersion = init.hasBootloader() || (init.isApplication() && spec.preventDowngrade());
        if ((needsVersion && init.version().isEmpty()) || init.size() == 0) {
            return DfuResult.INIT_COMMAND_INVALID;
        }
        return init.size() > spec.slotSize() ? DfuResult.INSUFFICIENT_RESOURCES : DfuResult.SUCCESS;
    }

    private boolean suitsSoftDevice(InitCommand init) {
        List<Long> listed = init.softDevices();
        if (softDeviceId == null || listed.contains(softDeviceId.longValue()) || listed.contains(ANY_SOFTDEVICE)) {
            return true;
        }
        boolean needsNone = listed.isEmpty() || listed.equals(List.of(NO_SOFTDEVICE));
        return needsNone && (init.isApplication() || init.hasBootloader());
    }

    /** An application may be installed again, but a bootloader must be newer. */
    private boolean isTooOld(InitCommand init, long offered) {
        return init.hasBootloader() ? offered <= bootloaderVersion : spec.preventDowngrade() && offered < version;
    }

    DfuResult install(InitCommand init, Bytes firmware) {
        if (!init.describes(firmware)) {
            return DfuResult.VERIFICATION_FAILED;
        }
        if (init.isApplication()) {
            application = firmware;
            version = init.version().orElse(0L);
            return DfuResult.SUCCESS;
        }
        int split = init.hasSoftDevice() ? (int) init.softDeviceSize() : 0;
        if (init.hasSoftDevice() && !installSoftDevice(firmware.slice(0, split), init.hasBootloader())) {
            return DfuResult.INVALID_OBJECT;
        }
        if (init.hasBootloader()) {
            bootloader = firmware.from(split);
            bootloaderVersion = init.version().orElseThrow();
        }
        return DfuResult.SUCCESS;
    }

    private boolean installSoftDevice(Bytes next, boolean withBootloader) {
        ByteBuffer fields = ByteBuffer.wrap(next.toArray()).order(LITTLE_ENDIAN);
        if (next.length() < INFO + INFO_LENGTH || fields.getInt(INFO + 4) != SOFTDEVICE_MAGIC) {
            return false;
        }
        int major = fields.getInt(INFO + 20) / PER_MAJOR_VERSION;
        if (major != softDeviceMajor) {
            // Neither the old bootloader nor the old application would run on it.
            if (!withBootloader) {
                return false;
            }
            application = Bytes.EMPTY;
        }
        softDevice = next;
        softDeviceMajor = major;
        if (softDeviceId != null) {
            softDeviceId = (int) fields.getChar(INFO + 12);
        }
        return true;
    }
}
