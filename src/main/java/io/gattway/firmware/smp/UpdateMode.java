package io.gattway.firmware.smp;

/** When a new image becomes the one that the device keeps. */
public enum UpdateMode {
    /** Once it has been seen to run. */
    TEST_AND_CONFIRM,
    /** Never: the device's next restart goes back, unless the image confirms itself. */
    TEST_ONLY,
    /** Before the restart, for a device that cannot go back. */
    CONFIRM_FIRST
}
