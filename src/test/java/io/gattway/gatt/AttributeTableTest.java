package io.gattway.gatt;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gattway.gatt.Declaration.OfCharacteristic;
import io.gattway.gatt.Declaration.OfDescriptor;
import io.gattway.gatt.Declaration.OfService;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class AttributeTableTest {

    private static final DeviceAddress DEVICE = DeviceAddress.parse("AA:BB:CC:DD:EE:FF");

    @Test
    void everySpellingOfEveryAttributeReachesItAndNoTwin() {
        for (int seed = 0; seed < 200; seed++) {
            var random = new Random(seed);
            List<Declaration> declarations = randomDeclarations(random);
            Collections.shuffle(declarations, random);
            AttributeTable table = AttributeTable.of(DEVICE, declarations);

            Map<BleUuid, Integer> deviceWideRanks = new HashMap<>();
            for (Service service : table.services()) {
                assertReachable(table, service);
                for (Characteristic characteristic : service.characteristics()) {
                    assertReachable(table, characteristic);
                    characteristic.descriptors().forEach(descriptor -> assertReachable(table, descriptor));
                    int rank = deviceWideRanks.merge(characteristic.uuid(), 1, Integer::sum) - 1;
                    assertThat(table.resolve(AttributePath.of(null, characteristic.uuid() + ":" + rank, null)))
                            .isEqualTo(characteristic);
                    assertThat(table.resolve(AttributePath.of(
                                    null, characteristic.uuid() + "@" + characteristic.handle(), null)))
                            .isEqualTo(characteristic);
                }
            }
            assertThat(table.services()).extracting(Service::handle).isSorted();
        }
    }

    @Test
    void firmwareThatAddsOtherAttributesKeepsPathsAndChangesTheLayout() {
        AttributeTable before = table(service(1, 0xa), characteristic(2, 0xc), characteristic(4, 0xc));
        AttributeTable after = table(
                service(1, 0xb),
                service(2, 0xa),
                characteristic(3, 0xc),
                characteristic(5, 0xd),
                characteristic(7, 0xc));

        Characteristic second = before.resolveCharacteristic(AttributePath.parse("characteristics/000c:1"));
        assertThat(new TableChange(before, after).successorOf(second))
                .get()
                .matches(moved -> moved.handle() == 7 && moved.path().equals(second.path()));
        assertThat(after.layout()).isNotEqualTo(before.layout());
    }

    @Test
    void theLayoutOfAGivenTableNeverChanges() {
        // The first 8 bytes of the SHA-256 of "1 primary 000a\n2 characteristic 000c read\n".
        assertThat(table(service(1, 0xa), characteristic(2, 0xc)).layout()).isEqualTo("e8d890e163984abe");
    }

    @Test
    void aPinnedHandleMustHaveTheUuid() {
        AttributeTable table = table(service(1, 0xa), characteristic(2, 0xc), characteristic(4, 0xd));
        assertThatThrownBy(() -> table.resolve(AttributePath.parse("characteristics/000c@4")))
                .isInstanceOfSatisfying(
                        GattException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.ATTRIBUTE_NOT_FOUND));
    }

    @Test
    void aTwinThatTakesAnothersRankHasNoSuccessor() {
        AttributeTable before = table(service(1, 0xa), characteristic(2, 0xc), service(4, 0xa), characteristic(5, 0xc));
        AttributeTable firstGoneAndOneAdded =
                table(service(4, 0xa), characteristic(5, 0xc), service(7, 0xa), characteristic(8, 0xc));
        Characteristic first = before.resolveCharacteristic(AttributePath.parse("characteristics/000c:0"));
        assertThat(new TableChange(before, firstGoneAndOneAdded).successorOf(first))
                .isEmpty();
    }

    @Test
    void onlyVanishedTwinsLookPartial() {
        AttributeTable full = table(service(1, 0xa), service(2, 0xa), service(3, 0xb));
        assertThat(new TableChange(full, table(service(2, 0xa), service(3, 0xb))).looksPartial())
                .isTrue();
        assertThat(new TableChange(full, table(service(1, 0xa), service(2, 0xa))).looksPartial())
                .isFalse();
        assertThat(new TableChange(full, table(service(1, 0xa), service(2, 0xb))).looksPartial())
                .isFalse();
    }

    private static void assertReachable(AttributeTable table, Attribute attribute) {
        String canonical = attribute.path().substring(DEVICE.path().length());
        assertThat(table.resolve(AttributePath.parse(canonical))).isEqualTo(attribute);
        assertThat(table.resolve(AttributePath.parse(canonical.replaceFirst(":\\d+$", "@" + attribute.handle()))))
                .isEqualTo(attribute);
        try {
            assertThat(table.resolve(AttributePath.parse(canonical.replaceFirst(":\\d+$", ""))))
                    .isEqualTo(attribute);
        } catch (GattException e) {
            assertThat(e.code()).isEqualTo(ErrorCode.AMBIGUOUS_ATTRIBUTE);
            assertThat(e.facts().get("candidates").toString()).contains(attribute.path());
        }
    }

    private static List<Declaration> randomDeclarations(Random random) {
        List<Declaration> declarations = new ArrayList<>();
        int handle = 0;
        for (int s = random.nextInt(5); s >= 0; s--) {
            handle += 1 + random.nextInt(9);
            declarations.add(service(handle, random.nextInt(2)));
            for (int c = random.nextInt(4); c > 0; c--) {
                handle += 2;
                declarations.add(characteristic(handle, random.nextInt(2)));
                for (int d = random.nextInt(4); d > 0; d--) {
                    handle += 2;
                    declarations.add(new OfDescriptor(handle, BleUuid.of(random.nextInt(2))));
                }
            }
        }
        return declarations;
    }

    private static AttributeTable table(Declaration... declarations) {
        return AttributeTable.of(DEVICE, List.of(declarations));
    }

    private static Declaration service(int handle, int uuid) {
        return new OfService(handle, BleUuid.of(uuid), true, List.of());
    }

    private static Declaration characteristic(int handle, int uuid) {
        return new OfCharacteristic(handle, BleUuid.of(uuid), Set.of(Property.READ));
    }
}
