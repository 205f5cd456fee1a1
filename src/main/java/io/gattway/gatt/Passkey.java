package io.gattway.gatt;

import java.util.Locale;

/** Six digits. It prints as stars, so that it cannot slip into a log. */
public record Passkey(int number) {

    public Passkey {
        if (number < 0 || number > 999_999) {
            throw new IllegalArgumentException("A passkey has six digits");
        }
    }

    public static Passkey parse(String digits) {
        if (!digits.matches("\\d{1,6}")) {
            throw GattException.invalid("A passkey has up to six digits.");
        }
        return new Passkey(Integer.parseInt(digits));
    }

    public String digits() {
        return String.format(Locale.ROOT, "%06d", number);
    }

    @Override
    public String toString() {
        return "******";
    }
}
