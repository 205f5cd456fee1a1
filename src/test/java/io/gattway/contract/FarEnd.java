package io.gattway.contract;

import java.util.List;

/**
 * A device of {@link LinkControlContract}, as it sees itself. It has a writable fff1, and echoes packets of up to 512
 * bytes on the PSM 0x80.
 */
interface FarEnd {

    String address();

    default String path() {
        return "/devices/" + address();
    }

    void setSignal(int rssi);

    boolean isLinked();

    void dropLink();

    void closeChannels();

    /** Of its link, in ms and from the first to the present one. */
    List<Double> intervals();

    /** What it can tell of its link's parameters and PHY, as JSON with the API's names. */
    String parameters();
}
