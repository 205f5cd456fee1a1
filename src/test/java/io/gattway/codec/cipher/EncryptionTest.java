package io.gattway.codec.cipher;

import static io.gattway.codec.cipher.Sample.SENDER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.EnumSource.Mode.EXCLUDE;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_ANY;
import static org.junit.jupiter.params.provider.EnumSource.Mode.MATCH_NONE;

import io.gattway.codec.cipher.Keyring.Freshness;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class EncryptionTest {

    private static final String REFUSAL = "The \\w+ data (is too short to be encrypted"
            + "|needs a key of 1[26] bytes, but the device's key has \\d+"
            + "|does not match (the device's key|its checksum))\\.";

    @ParameterizedTest
    @EnumSource
    void aPacketOpensToItsHeaderAndItsSecret(Sample sample) {
        assertThat(sample.open(sample.key, sample.sealed)).isEqualTo(sample.opened);
    }

    @Test
    void onlyGoveeNeedsNoKey() {
        assertThat(Encryption.values()).filteredOn(cipher -> !cipher.needsKey()).containsExactly(Encryption.GOVEE);
        assertThat(new Keyring()
                        .open(Encryption.GOVEE, SENDER, Sample.GOVEE.sealed)
                        .packet())
                .isEqualTo(Sample.GOVEE.opened);
    }

    @ParameterizedTest
    @EnumSource(names = "GOVEE", mode = EXCLUDE)
    void aWrongKeyIsRefused(Sample sample) {
        assertThatThrownBy(() -> sample.open(flip(sample.key, 0), sample.sealed))
                .hasMessageMatching("The \\w+ data does not match the device's key\\.");
    }

    @ParameterizedTest
    @EnumSource(names = "GOVEE", mode = EXCLUDE)
    void aKeyOfAnotherLengthIsRefusedWithBothLengths(Sample sample) {
        IntStream.of(0, 12, 15, 16, 17, 32)
                .filter(length -> length != sample.key.length())
                .forEach(length -> {
                    Bytes key = Bytes.of(Arrays.copyOf(sample.key.toArray(), length));
                    assertThatThrownBy(() -> sample.open(key, sample.sealed))
                            .hasMessageEndingWith(
                                    "needs a key of %s bytes, but the device's key has %s.",
                                    sample.key.length(), length);
                });
    }

    @ParameterizedTest
    @CsvSource({
        "BTHOME, 9",
        "BTHOME_WITH_ADDRESS, 15",
        "BTHOME_V1, 8",
        "MIBEACON, 15",
        "MIBEACON_WITH_CAPABILITIES, 22",
        "MIBEACON_WITH_IO_CAPABILITIES, 17",
        "MIBEACON_LEGACY, 18",
        "PVVX, 8",
        "VICTRON, 9",
        "GOVEE, 24"
    })
    void aShortPacketIsRefused(Sample sample, int shortest) {
        IntStream.range(0, shortest)
                .forEach(length -> assertThatThrownBy(() -> sample.open(sample.key, sample.sealed.slice(0, length)))
                        .hasMessageEndingWith("data is too short to be encrypted."));
    }

    @ParameterizedTest
    @CsvSource({
        "BTHOME, 41124335000400002fdf1637, 4113aa39e70300000acdaf41",
        "MIBEACON, 48585b05008afe5094ac0400001f540cb4, 48585b05e7cf9c71d2e103000077a9fee7"
    })
    void aCounterTellsRepeatsAndReplays(Sample sample, String at1024, String at999) {
        Keyring keyring = Sample.keyring(sample.key);

        assertThat(List.of(sample.sealed, sample.sealed, Bytes.parseHex(at1024)))
                .map(packet -> keyring.open(sample.cipher, SENDER, packet).freshness())
                .containsExactly(Freshness.NEW, Freshness.REPEAT, Freshness.NEW);
        assertThatThrownBy(() -> keyring.open(sample.cipher, SENDER, Bytes.parseHex(at999)))
                .hasMessageContaining("replay");
    }

    @ParameterizedTest
    @EnumSource(
            names = {"BTHOME_V1.*", ".*LEGACY.*", "PVVX.*", "VICTRON", "GOVEE"},
            mode = MATCH_ANY)
    void aCounterThatCannotBeTrustedDropsNothing(Sample sample) {
        Keyring keyring = Sample.keyring(sample.key);

        assertThat(List.of(sample.sealed, sample.sealed))
                .map(packet -> keyring.open(sample.cipher, SENDER, packet).freshness())
                .containsExactly(Freshness.UNCOUNTED, Freshness.UNCOUNTED);
    }

    @ParameterizedTest
    @EnumSource(names = {"BTHOME", "BTHOME_V1", "MIBEACON", "MIBEACON_LEGACY_WITHOUT_ADDRESS", "PVVX"})
    void aPacketDoesNotOpenForAnotherDeviceWithTheSameKey(Sample sample) {
        var other = DeviceAddress.parse("C0:FF:EE:12:34:57");
        var keyring = new Keyring();
        keyring.use(other, sample.key);

        assertThatThrownBy(() -> keyring.open(sample.cipher, other, sample.sealed))
                .hasMessageContaining("does not match");
    }

    @Test
    void claimingAnOldVersionDoesNotGetRoundMiBeaconsTag() {
        byte[] packet = Sample.MIBEACON.sealed.toArray();
        packet[1] = 0x38;

        assertThatThrownBy(() -> Sample.MIBEACON.open(Sample.MIBEACON.key, Bytes.of(packet)))
                .hasMessageContaining("needs a key of 12 bytes");
    }

    @ParameterizedTest
    @EnumSource(
            names = {"BTHOME.*", "PVVX.*"},
            mode = MATCH_ANY)
    void noFlippedBitPassesATag(Sample sample) {
        assertThat(bytesThatCanChange(sample)).isEmpty();
    }

    @Test
    void theTagOfMiBeaconLeavesOutOnlyItsFlagsAndCapabilities() {
        assertThat(bytesThatCanChange(Sample.MIBEACON)).containsExactly(0, 1);
        assertThat(bytesThatCanChange(Sample.MIBEACON_WITH_CAPABILITIES)).containsExactly(0, 1, 11);
    }

    @Test
    void theChecksumOfGoveeLeavesOutOnlyItsHeader() {
        assertThat(bytesThatCanChange(Sample.GOVEE)).containsExactly(0, 1, 2, 3, 4, 5);
    }

    @ParameterizedTest
    @EnumSource(
            names = {".*LEGACY.*", "VICTRON", "GOVEE"},
            mode = MATCH_NONE)
    void noFlippedBitOfTheKeyPassesATag(Sample sample) {
        assertThat(IntStream.range(0, Byte.SIZE * sample.key.length()))
                .allSatisfy(bit -> assertThat(tryOpen(sample, flip(sample.key, bit), sample.sealed))
                        .isEmpty());
    }

    @Test
    void fewWrongKeysPassForLegacyMiBeacon() {
        var random = new Random(18);
        Sample sample = Sample.MIBEACON_LEGACY;

        long passed = IntStream.range(0, 2560)
                .filter(round ->
                        tryOpen(sample, bytes(random, 12), sample.sealed).isPresent())
                .count();

        assertThat(passed).as("about 1 in 256").isLessThan(25);
    }

    @ParameterizedTest
    @EnumSource
    void arbitraryBytesAreOpenedOrRefusedWithAReason(Sample sample) {
        var random = new Random(18);
        for (int round = 0; round < 2000; round++) {
            Bytes start = sample.sealed.slice(0, random.nextInt(sample.sealed.length()));
            Bytes packet = start.concat(bytes(random, random.nextInt(round % 10 == 0 ? 1650 : 24)));
            Bytes key = random.nextBoolean() ? sample.key : bytes(random, random.nextInt(33));

            tryOpen(sample, key, packet)
                    .ifPresent(opened -> assertThat(opened.length()).isLessThanOrEqualTo(packet.length()));
        }
    }

    /** The offsets at which some flipped bit goes unnoticed. */
    private static List<Integer> bytesThatCanChange(Sample sample) {
        return IntStream.range(0, Byte.SIZE * sample.sealed.length())
                .filter(bit ->
                        tryOpen(sample, sample.key, flip(sample.sealed, bit)).isPresent())
                .mapToObj(bit -> bit / Byte.SIZE)
                .distinct()
                .toList();
    }

    /** Checks that a refusal is one of the known sentences, which have no room for a key. */
    private static Optional<Bytes> tryOpen(Sample sample, Bytes key, Bytes packet) {
        try {
            return Optional.of(sample.open(key, packet));
        } catch (GattException refusal) {
            assertThat(refusal.detail()).matches(REFUSAL);
            return Optional.empty();
        }
    }

    private static Bytes flip(Bytes bytes, int bit) {
        byte[] changed = bytes.toArray();
        changed[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
        return Bytes.of(changed);
    }

    private static Bytes bytes(Random random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return Bytes.of(bytes);
    }
}
