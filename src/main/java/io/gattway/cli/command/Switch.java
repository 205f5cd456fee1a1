package io.gattway.cli.command;

/** The value of an option that turns something on or off. */
public enum Switch {
    ON,
    OFF;

    public boolean isOn() {
        return this == ON;
    }
}
