package io.gattway.device.adapter;

/** An attempt to connect, as an adapter sees it. */
public interface Contender {

    /** Whether a caller is waiting, rather than a held link coming back. */
    boolean isUrgent();
}
