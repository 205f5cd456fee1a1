package io.gattway.firmware;

import io.gattway.gatt.Bytes;
import io.gattway.testing.FirmwareFiles;
import io.gattway.testing.FirmwareFiles.Part;
import java.util.List;

/** A kind of device, a file for it, and the application that the file holds. */
record Sample(String lines, Bytes file, Bytes application) {

    private static final Bytes IMAGE = FirmwareFiles.mcuboot("1.1.0", 30_001, 1).bytes();
    private static final Part APPLICATION = FirmwareFiles.application(2, 30_001, 1);
    private static final Part SOFTDEVICE = FirmwareFiles.softDeviceAndBootloader(
            2, FirmwareFiles.softDevice(8, 12_000, 2), FirmwareFiles.random(5000, 3));

    static final Sample SMP = smp("");
    static final Sample NORDIC = nordic("", APPLICATION);

    static List<Sample> all() {
        return List.of(
                SMP,
                smp("bufferSize: 384, alignment: 4, imageCheck: false"),
                NORDIC,
                nordic("setName: false, replyOnEntry: false", APPLICATION),
                nordic("bonded: true", APPLICATION),
                nordic("softDevice: 0x101", APPLICATION, SOFTDEVICE));
    }

    private static Sample smp(String options) {
        return new Sample(Workshop.firmware("smp", options), IMAGE, IMAGE);
    }

    private static Sample nordic(String options, Part... parts) {
        return new Sample(
                Workshop.firmware("nordic-dfu", options), FirmwareFiles.nordicZip(parts), APPLICATION.firmware());
    }

    Workshop workshop(long seed, String... settings) {
        var shop = new Workshop(seed, lines, settings);
        if (lines.contains("bonded: true")) {
            shop.pair();
        }
        return shop;
    }

    @Override
    public String toString() {
        return lines.strip();
    }
}
