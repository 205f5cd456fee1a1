package io.gattway.firmware.smp;

/** How much a device takes at once. It starts from what the device says, and falls if that turns out to be too much. */
final class Pace {

    /** With the window, this bounds what waits in the stack, and so how long a reply can take on a slow link. */
    private static final int MAX_PACKETS = 16;

    private static final int MAX_WINDOW = 6;

    /** The first request with an image's header has this length, so no device that takes firmware has less. */
    private static final int MIN_REQUEST = 128;

    private int bufferSize;
    private int buffers;

    /** Telling a buffer's size does not mean that the device joins packets. That is known once it has done so. */
    private boolean joinsPackets;

    private boolean isSinglePacket;
    private boolean isOneAtATime;

    /** Both are 0 if the device does not tell. */
    void useBuffers(int size, int count) {
        bufferSize = size;
        buffers = count;
    }

    int requestLength(int payload) {
        return isSinglePacket || bufferSize < MIN_REQUEST
                ? shortestRequest(payload)
                : Math.min(bufferSize, MAX_PACKETS * payload);
    }

    /** One packet, where that will do. */
    int shortestRequest(int payload) {
        return Math.max(MIN_REQUEST, bufferSize < MIN_REQUEST ? payload : Math.min(payload, bufferSize));
    }

    /** One buffer stays free for the reply. */
    int window(int payload) {
        return isOneAtATime || isUnproven(payload) ? 1 : Math.max(1, Math.min(buffers - 1, MAX_WINDOW));
    }

    boolean isUnproven(int payload) {
        return !joinsPackets && requestLength(payload) > shortestRequest(payload);
    }

    void proven() {
        joinsPackets = !isSinglePacket;
    }

    /** False if it cannot get any slower. */
    boolean slowDown(int payload) {
        if (window(payload) > 1) {
            isOneAtATime = true;
        } else if (requestLength(payload) > shortestRequest(payload)) {
            isSinglePacket = true;
        } else {
            return false;
        }
        return true;
    }
}
