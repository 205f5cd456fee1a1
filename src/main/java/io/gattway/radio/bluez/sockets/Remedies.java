package io.gattway.radio.bluez.sockets;

import io.gattway.gatt.Text;

/** Why an ability is missing, and what to do about it. */
final class Remedies {

    private static final String SEE = " See docs/deployment.md#link-control.";

    static final String NO_SOCKETS =
            "Bluetooth sockets exist only in the host's network namespace, and the gateway is in another or on another machine. Give its container host networking."
                    + SEE;
    static final String FORBIDDEN =
            "The gateway may not open Bluetooth sockets. Under systemd, install the drop-in sockets.conf, or link-control.conf for all abilities."
                    + SEE;
    static final String NO_CAPABILITY =
            "The gateway lacks the capability CAP_NET_RAW. Under systemd, install the drop-in link-control.conf." + SEE;
    static final String ELSEWHERE =
            "This machine does not have the adapter that BlueZ shows. Run the gateway on the machine that has it.";
    static final String ONE_PHY =
            "The adapter has only the 1M PHY. Use one with Bluetooth 5 and the 2M or the coded PHY.";
    static final String SILENT = "The adapter is off, or does not answer. Switch it on.";
    static final String FIXED_PSM =
            "Listening on a PSM below 128 needs the capability CAP_NET_BIND_SERVICE. Use one from 128 to 255.";

    private Remedies() {}

    static String noLibrary(Throwable cause) {
        return "JNA's native library cannot be loaded (%s). Name a directory that the gateway may write to and run programs from, with -Djna.tmpdir in JAVA_OPTS."
                .formatted(Text.shorten(String.valueOf(cause.getMessage())));
    }
}
