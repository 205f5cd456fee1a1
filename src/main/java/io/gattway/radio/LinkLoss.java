package io.gattway.radio;

/** What the stack says of a link's end. BlueZ says it from 5.83. */
public enum LinkLoss {
    /** The stack does not say. */
    UNTOLD("Check its range and battery."),
    /** The stack gives reasons, and this was none of the others. */
    OTHER("Check its range and battery."),
    TIMEOUT("It stopped answering. Check its range and battery."),
    REMOTE("The device ended it."),
    LOCAL("This machine ended it, perhaps for another program."),
    SUSPEND("This machine was suspended."),
    AUTHENTICATION("It could not be encrypted.");

    private final String explanation;

    LinkLoss(String explanation) {
        this.explanation = explanation;
    }

    /** What follows a sentence that says that the link ended. */
    public String explanation() {
        return explanation;
    }
}
