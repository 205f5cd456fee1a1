package io.gattway.cli.terminal;

import io.gattway.gatt.Text;
import java.nio.charset.Charset;
import java.nio.charset.CharsetEncoder;
import java.util.HexFormat;

/** Spells out the characters that could steer a terminal, or that it could not show. */
final class Escapes {

    private Escapes() {}

    /** It uses JSON's escapes, so compact JSON keeps its meaning. */
    static String safe(String text, Charset charset) {
        CharsetEncoder encoder = charset.newEncoder();
        var safe = new StringBuilder();
        text.codePoints().mapToObj(Character::toString).forEach(character -> {
            if (Text.printable(character).equals(character) && encoder.canEncode(character)) {
                safe.append(character);
            } else {
                character
                        .chars()
                        .forEach(
                                unit -> safe.append("\\u").append(HexFormat.of().toHexDigits((char) unit)));
            }
        });
        return safe.toString();
    }
}
