package io.gattway.gatt;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Locale;

/** The physical layers of Bluetooth LE. 2M is twice as quick as 1M, and the coded one reaches furthest. */
@Schema(name = "Phy")
public enum Phy {
    LE_1M,
    LE_2M,
    LE_CODED;

    /** It also takes the names without "le-", as data sheets have them. */
    public static Phy parse(String text) {
        return Text.findConstant(Phy.class, "le-" + text.toLowerCase(Locale.ROOT))
                .orElseGet(() -> Text.parseConstant(Phy.class, text));
    }
}
