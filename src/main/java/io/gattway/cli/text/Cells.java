package io.gattway.cli.text;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Measures text in the cells of a terminal, and cuts or wraps it there. */
final class Cells {

    /** Unicode's wide and full-width characters. All pictographs count as wide, as too much room does no harm. */
    private static final Pattern WIDE = anyOf("""
            1100-115f 231a-231b 2329-232a 23e9-23ec 23f0 23f3 25fd-25fe 2614-2615 2648-2653 267f 2693
            26a1 26aa-26ab 26bd-26be 26c4-26c5 26ce 26d4 26ea 26f2-26f3 26f5 26fa 26fd 2705 270a-270b
            2728 274c 274e 2753-2755 2757 2795-2797 27b0 27bf 2b1b-2b1c 2b50 2b55 2e80-303e 3041-a4cf
            a960-a97f ac00-d7a3 f900-faff fe10-fe19 fe30-fe6f ff01-ff60 ffe0-ffe6 16fe0-1b2ff 1f004
            1f0cf 1f18e 1f191-1f19a 1f200-1faff 20000-3ffff""");

    private static final int FIRST_WIDE = 0x1100;
    /** It makes the symbol before it an emoji, which some terminals draw wide. */
    private static final int EMOJI_STYLE = 0xfe0f;

    private Cells() {}

    static int widthOf(String text) {
        return text.codePoints().map(Cells::widthOf).sum();
    }

    static int widestWordOf(String text) {
        return Stream.of(text.split(" ")).mapToInt(Cells::widthOf).max().orElse(0);
    }

    /** Ends it with the mark if it is too wide. */
    static String cut(String text, int width, String mark) {
        return widthOf(text) <= width
                ? text
                : text.substring(0, endWithin(text, width - widthOf(mark))).stripTrailing() + mark;
    }

    /** Breaks it at spaces, and within a word only if that is wider than a line. The width is 2 or more. */
    static List<String> wrap(String text, int width) {
        List<String> lines = new ArrayList<>();
        String rest = text;
        for (int end = endWithin(rest, width); end < rest.length(); end = endWithin(rest, width)) {
            int space = rest.lastIndexOf(' ', end);
            int at = space > 0 ? space : end;
            lines.add(rest.substring(0, at).stripTrailing());
            rest = rest.substring(at).stripLeading();
        }
        if (!rest.isEmpty() || lines.isEmpty()) {
            lines.add(rest);
        }
        return lines;
    }

    /** The length of its longest start that fits. */
    private static int endWithin(String text, int width) {
        int end = 0;
        for (int used = 0; end < text.length(); end = text.offsetByCodePoints(end, 1)) {
            used += widthOf(text.codePointAt(end));
            if (used > width) {
                break;
            }
        }
        return end;
    }

    private static int widthOf(int character) {
        int type = Character.getType(character);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK) {
            return character == EMOJI_STYLE ? 1 : 0;
        }
        return character >= FIRST_WIDE
                        && WIDE.matcher(Character.toString(character)).matches()
                ? 2
                : 1;
    }

    private static Pattern anyOf(String hexRanges) {
        return Pattern.compile("[" + hexRanges.replaceAll("(\\w+)\\s*", "\\\\x{$1}") + "]");
    }
}
