package io.gattway.firmware;

import static io.gattway.testing.FirmwareFiles.damaged;
import static io.gattway.testing.FirmwareFiles.nordicZip;
import static io.gattway.testing.FirmwareFiles.zip;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;

import io.gattway.firmware.file.FirmwareFile;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.testing.FirmwareFiles;
import io.gattway.testing.FirmwareFiles.Part;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import reactor.core.publisher.Mono;

class FirmwareFileTest {

    private static final FirmwareFiles.Image IMAGE = FirmwareFiles.mcuboot("1.1.0", 300, 1);
    private static final Part PART = FirmwareFiles.application(2, 300, 1);

    private final Workshop shop = Workshop.smp("", "firmware.max-size=100KB");

    static Stream<Arguments> wrongFiles() {
        Bytes image = IMAGE.bytes();
        return Stream.of(
                argumentSet("empty", Bytes.EMPTY, "The body is empty"),
                argumentSet("unsigned", FirmwareFiles.random(300, 1), "no MCUboot header"),
                argumentSet("hex", Bytes.ofText(":020000040000FA\r\n"), "Intel HEX"),
                argumentSet("ELF", Bytes.parseHex("7f454c46010101"), "ELF"),
                argumentSet("form", Bytes.ofText("--boundary\r\n").concat(image), "The body is a form"),
                argumentSet("cut image", image.slice(0, image.length() - 1), "cut short"),
                argumentSet("changed image", damaged(image, 600), "does not have the digest"),
                argumentSet("cut zip", nordicZip(PART).slice(0, 200), "cut short"),
                argumentSet("no manifest", zip(Map.of("app.bin", image)), "no manifest.json"),
                argumentSet("not JSON", withManifest("{"), "manifest.json"),
                argumentSet("no firmware", withManifest("{}"), "lists no firmware"),
                argumentSet("absent entry", withManifest("{'files':[{'file':'../b'}]}"), "lacks '../b'"),
                argumentSet("one image twice", withManifest("{'files':[{'file':'a'},{'file':'a'}]}"), "image 0 too"),
                argumentSet("wrong index", withManifest("{'files':[{'file':'a','image_index':-1}]}"), "image_index"),
                argumentSet("legacy", FirmwareFiles.legacyZip(300, 1), "Legacy DFU"),
                argumentSet("changed application", withFirmware(damaged(PART.firmware(), 7)), "digest"),
                argumentSet("longer application", withFirmware(PART.firmware().concat(image)), "is for 300"),
                argumentSet(
                        "many entries",
                        zip(IntStream.range(0, 65).boxed().collect(Collectors.toMap(n -> "f" + n, n -> Bytes.EMPTY))),
                        "64 entries"));
    }

    private static Bytes withManifest(String json) {
        return zip(Map.of("manifest.json", Bytes.ofText(json.replace('\'', '"')), "a", IMAGE.bytes()));
    }

    private static Bytes withFirmware(Bytes firmware) {
        return nordicZip(new Part(PART.key(), PART.initPacket(), firmware));
    }

    @ParameterizedTest
    @MethodSource("wrongFiles")
    void aWrongFileIsRefusedBeforeTheDeviceIsTouched(Bytes file, String cause) {
        GattException refusal = shop.refusalOf(file);

        assertThat(refusal.detail()).contains(cause);
        assertThat(refusal.code()).isEqualTo(ErrorCode.INVALID_REQUEST);
        assertThat(shop.device.connectAttempts()).isZero();
        shop.assertAtRest();
    }

    @Test
    void theSizeIsBoundedPackedAndUnpacked() {
        Bytes zeros = Bytes.of(new byte[100 * 1024 + 1]);

        assertThat(List.of(shop.refusalOf(zeros), shop.refusalOf(zip(Map.of("a", zeros)))))
                .allSatisfy(refusal -> {
                    assertThat(refusal.code()).isEqualTo(ErrorCode.VALUE_TOO_LONG);
                    assertThat(refusal.detail()).contains("gattway.firmware.max-size");
                });
    }

    @Test
    void aPackageThatWasZippedAgainWithItsFolderIsTaken() {
        Bytes file = zip(Map.of(
                "dfu/manifest.json", Bytes.ofText("{\"files\":[{\"file\":\"a\"}]}"),
                "dfu/a", IMAGE.bytes(),
                "__MACOSX/dfu/._manifest.json", Bytes.parseHex("0005")));

        shop.assertRuns(shop.update(file), IMAGE.bytes());
    }

    @Test
    void noChangeToAFileGivesAnythingButAClearRefusalOrTheSameFirmware() {
        var random = new Random(1);
        List<Supplier<Bytes>> makers = List.of(
                () -> mutated(IMAGE.bytes(), random),
                () -> mutated(FirmwareFiles.connectSdkZip(IMAGE), random),
                () -> mutated(nordicZip(PART), random),
                () -> nordicZip(new Part(PART.key(), mutated(PART.initPacket(), random), PART.firmware())));

        for (int round = 0; round < 1000; round++) {
            Bytes file = makers.get(round % makers.size()).get();
            Mono<Boolean> isSound = shop.firmware
                    .uploading(file.toArray(), upload -> FirmwareFile.check(upload, 100_000))
                    .map(checked -> checked instanceof FirmwareFile.Mcuboot mcuboot
                            ? mcuboot.images().get(0).hash().equals(IMAGE.hash())
                            : checked.length() == PART.firmware().length())
                    .onErrorResume(
                            GattException.class, refusal -> Mono.just(refusal.code() == ErrorCode.INVALID_REQUEST));

            assertThat(shop.rig.await(isSound)).as("%s", file).isTrue();
        }
    }

    private static Bytes mutated(Bytes file, Random random) {
        byte[] bytes = file.toArray();
        int at = random.nextInt(random.nextBoolean() ? 32 : bytes.length);
        bytes[at] = (byte) (random.nextBoolean() ? 0xff : random.nextInt(256));
        return Bytes.ofRange(bytes, 0, random.nextInt(8) == 0 ? at : bytes.length);
    }
}
