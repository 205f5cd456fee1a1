package io.gattway.firmware.nordic;

import static java.time.Duration.ofMillis;

import io.gattway.firmware.file.NordicPart;
import io.gattway.firmware.file.Region;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.ErrorCode;
import io.gattway.gatt.GattException;
import io.gattway.loop.Loop;
import java.time.Duration;
import java.util.zip.CRC32;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Sends one part on one link, from where the bootloader stands. No object is executed before its CRC has matched. */
final class PartTransfer {

    /** Is told how the transfer goes. */
    interface Listener {

        void sent(int bytes);

        /** The last object is about to be executed, after which the device restarts. */
        void activating();
    }

    /** A bootloader prepares its flash at the first object, and drops what comes meanwhile. */
    private static final Duration FIRST_OBJECT_PAUSE = ofMillis(400);

    private static final int MAX_TRIES = 6;

    /** So many packets can wait in a bootloader for its flash. Of the longest kind, they make one object. */
    private static final int MAX_BURST = 17;

    private final Loop loop;
    private final ControlPoint bootloader;
    private final NordicPart part;
    private final Listener listener;
    private int maxObject;
    private int offset;
    private int tries;
    private boolean hasCreated;
    private boolean hasLostBytes;
    private CRC32 crc = new CRC32();

    PartTransfer(Loop loop, ControlPoint bootloader, NordicPart part, Listener listener) {
        this.loop = loop;
        this.bootloader = bootloader;
        this.part = part;
        this.listener = listener;
    }

    /** Whether the bootloader has got this part's init packet, and so is in the middle of it. */
    Mono<Boolean> isUnderWay() {
        return bootloader
                .select(ControlPoint.ObjectType.INIT_PACKET)
                .flatMap(selection -> holdsAllOf(part.initPacket(), selection.held()));
    }

    Mono<Void> run() {
        Mono<Void> afresh = sendInitPacket().then(sendFirmware());
        Mono<Void> resumed = executeAgain()
                .then(sendFirmware())
                // What it holds may be damaged, and only a new init packet makes it forget that.
                .onErrorResume(failure -> tries >= MAX_TRIES || DfuError.isNotPermitted(failure), failure -> afresh);
        return isUnderWay().flatMap(underWay -> underWay ? resumed : afresh);
    }

    private Mono<Void> sendInitPacket() {
        Region packet = part.initPacket();
        Mono<Boolean> once = bootloader
                .create(ControlPoint.ObjectType.INIT_PACKET, packet.length())
                .then(onLoop(packet.load(0, packet.length())))
                .flatMap(data -> bootloader.send(data, false))
                .flatMap(held -> holdsAllOf(packet, held));
        return bootloader
                .setReceipts(0)
                .thenMany(once.repeat(MAX_TRIES - 1))
                .any(Boolean::booleanValue)
                .flatMap(arrived -> arrived ? bootloader.execute() : Mono.error(keepsLosing()));
    }

    private Mono<Void> sendFirmware() {
        return bootloader
                .select(ControlPoint.ObjectType.FIRMWARE)
                .flatMap(this::resume)
                .then(Mono.defer(() -> offset == part.firmware().length()
                        ? Mono.empty()
                        : rewind().then(Mono.defer(this::sendObject)
                                .repeat(() -> offset < part.firmware().length())
                                .then())));
    }

    /** An object that is whole may not have been executed. Any other is sent again. */
    private Mono<Void> resume(ControlPoint.Selection selection) {
        int held = selection.held().offset();
        int length = part.firmware().length();
        maxObject = selection.maxObject();
        tries = 0;
        offset = held <= 0 || held > length ? 0 : (held - 1) / maxObject * maxObject;
        boolean isWhole = held > 0 && held == Math.min(offset + maxObject, length);
        listener.sent(offset);
        return !isWhole
                ? Mono.empty()
                : onLoop(part.firmware().crcOf(held))
                        .filter(expected -> selection.held().matches(held, expected))
                        .flatMap(matching -> commit(held, executeAgain()));
    }

    private Mono<Void> rewind() {
        return onLoop(part.firmware().crcOf(offset))
                .doOnNext(prefix -> crc = prefix)
                .then(bootloader.setReceipts(packetsPerReceipt()));
    }

    /** A receipt at the end of each object spares the question for its CRC. After a loss, each packet waits for one. */
    private int packetsPerReceipt() {
        return hasLostBytes ? 1 : Math.min(packetsFor(maxObject), MAX_BURST);
    }

    private int packetsFor(int bytes) {
        return (bytes + bootloader.packetLength() - 1) / bootloader.packetLength();
    }

    private Mono<Void> sendObject() {
        if (tries++ == MAX_TRIES) {
            return Mono.error(keepsLosing());
        }
        int length = Math.min(maxObject, part.firmware().length() - offset);
        Duration pause = hasCreated ? Duration.ZERO : FIRST_OBJECT_PAUSE;
        hasCreated = true;
        return bootloader
                .create(ControlPoint.ObjectType.FIRMWARE, length)
                .then(loop.delay(pause))
                .then(onLoop(part.firmware().load(offset, length)))
                .flatMap(this::arrivesWhole)
                .flatMap(arrived -> {
                    hasLostBytes |= !arrived;
                    return arrived ? commit(offset + length, bootloader.execute()) : rewind();
                });
    }

    private Mono<Boolean> arrivesWhole(Bytes object) {
        int burst = packetsPerReceipt() * bootloader.packetLength();
        return Flux.fromIterable(object.split(burst))
                .index()
                .concatMap(
                        numbered -> {
                            Bytes data = numbered.getT2();
                            int end = offset + numbered.getT1().intValue() * burst + data.length();
                            crc.update(data.toArray());
                            return bootloader
                                    .send(data, packetsFor(data.length()) == packetsPerReceipt())
                                    .map(held -> held.matches(end, crc));
                        },
                        0)
                .all(Boolean::booleanValue);
    }

    private Mono<Void> commit(int end, Mono<Void> execution) {
        if (end == part.firmware().length()) {
            listener.activating();
        }
        return execution.doOnSuccess(executed -> {
            offset = end;
            tries = 0;
            listener.sent(end);
        });
    }

    private Mono<Void> executeAgain() {
        return bootloader.execute().onErrorComplete(DfuError::isNotPermitted);
    }

    private Mono<Boolean> holdsAllOf(Region content, ControlPoint.Held held) {
        return onLoop(content.crcOf(content.length())).map(expected -> held.matches(content.length(), expected));
    }

    private <T> Mono<T> onLoop(Mono<T> fromDisk) {
        return fromDisk.publishOn(loop.scheduler());
    }

    private static GattException keepsLosing() {
        return ErrorCode.UPDATE_FAILED.because(
                "The bootloader's CRC has been wrong %d times in a row.".formatted(MAX_TRIES));
    }
}
