package io.gattway.codec.cipher;

import io.gattway.gatt.Bytes;
import io.gattway.gatt.DeviceAddress;

/** Made-up packets, sealed with Python's cryptography package. Those with a wide counter have it at 1000. */
@SuppressWarnings("ImmutableEnumChecker") // Bytes is immutable.
enum Sample {
    BTHOME(Encryption.BTHOME, Sample.KEY, "41b74c2b315c4ae8030000da88ee64", "41 023408 039411"),
    BTHOME_WITH_ADDRESS(
            Encryption.BTHOME, Sample.KEY, "430a0b0c0d0ec068aa97e80300000a701e8e", "43 0a0b0c0d0ec0 023408"),
    BTHOME_V1(Encryption.BTHOME_V1, Sample.KEY, "c094813699f7dec93cea24e8030000c90b537f", "23023408 03039411 020150"),
    BTHOME_V1_OF_TWO_BLOCKS(
            Encryption.BTHOME_V1,
            Sample.KEY,
            "e196b21d98c042db3d7f65b92a231401aa96a9e80300004967e00b",
            "020007 23023408 03039411 0404a08601 020150"),
    MIBEACON(Encryption.MIBEACON, Sample.KEY, "48585b05e8e4ac82cebb030000d2419572", "4858 5b05 e8 041002d200"),
    MIBEACON_WITH_ADDRESS(
            Encryption.MIBEACON,
            Sample.KEY,
            "58585b05e8563412eeffc0e6ac82deba030000cb28f44c",
            "5858 5b05 e8 563412eeffc0 061002c201"),
    MIBEACON_WITH_CAPABILITIES(
            Encryption.MIBEACON,
            Sample.KEY,
            "78405b05e8563412eeffc008eaac814c0300001babd4d3",
            "7840 5b05 e8 563412eeffc0 08 0a100150"),
    MIBEACON_WITH_IO_CAPABILITIES(
            Encryption.MIBEACON, Sample.KEY, "68585b05e82801ecf28003000072b09140", "6858 5b05 e8 2801 0c4e00"),
    MIBEACON_LEGACY(
            Encryption.MIBEACON,
            Sample.LEGACY_KEY,
            "5830b603e8563412eeffc0bfa721c9d5ed0300001b",
            "5830 b603 e8 563412eeffc0 011003000204"),
    MIBEACON_LEGACY_WITHOUT_ADDRESS(
            Encryption.MIBEACON, Sample.LEGACY_KEY, "48205301e8918cbf2471c90300002b", "4820 5301 e8 011003010000"),
    PVVX(Encryption.PVVX, Sample.KEY, "c893d495bc86ed76b64b48", "c8 340894115005"),
    PVVX_SHORT(Encryption.PVVX, Sample.KEY, "c8640c935ee7968a", "c8 7a5a50"),
    VICTRON(
            Encryption.VICTRON,
            Sample.KEY,
            "100260a001e8038f805dd3ac8addd5c468d0508a",
            "100260a001e8038f 0300280532007800410000fe"),
    GOVEE(
            Encryption.GOVEE,
            "",
            "123400015f90510762838288e6fe56f3c1a6bbdc0856d005",
            "123400015f90 01050202500200000000000000000000");

    static final DeviceAddress SENDER = DeviceAddress.parse("C0:FF:EE:12:34:56");

    private static final String KEY = "8f1e2d3c4b5a69788796a5b4c3d2e1f0";
    private static final String LEGACY_KEY = "8f1e2d3c4b5a69788796a5b4";

    final Encryption cipher;
    final Bytes key;
    final Bytes sealed;
    final Bytes opened;

    Sample(Encryption cipher, String key, String sealed, String opened) {
        this.cipher = cipher;
        this.key = Bytes.parseHex(key);
        this.sealed = Bytes.parseHex(sealed);
        this.opened = Bytes.parseHex(opened);
    }

    /** Opens it as the first that a gateway hears. */
    Bytes open(Bytes withKey, Bytes packet) {
        return keyring(withKey).open(cipher, SENDER, packet).packet();
    }

    static Keyring keyring(Bytes key) {
        var keyring = new Keyring();
        keyring.use(SENDER, key);
        return keyring;
    }
}
