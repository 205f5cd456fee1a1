package io.gattway.mqtt.state;

/** Which of the published devices this gateway speaks for. It keeps the states of all. */
public enum Voice {
    NONE,
    /** Those that its own radio hears, while another gateway may be speaking for all. */
    OWN,
    ALL
}
