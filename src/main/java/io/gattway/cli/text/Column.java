package io.gattway.cli.text;

/** A column of a {@link Table}, with what becomes of its text where a terminal is too narrow. */
public record Column(String heading, Fit fit) {

    enum Fit {
        WHOLE,
        WRAPPED,
        CUT
    }

    /** For what is typed into another command, such as an address, and for what is short anyway. */
    public static Column whole(String heading) {
        return new Column(heading, Fit.WHOLE);
    }

    public static Column wrapped(String heading) {
        return new Column(heading, Fit.WRAPPED);
    }

    /** For a long list, where one line to a row matters more than the end of the text. */
    public static Column cut(String heading) {
        return new Column(heading, Fit.CUT);
    }
}
