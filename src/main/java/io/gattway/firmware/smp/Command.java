package io.gattway.firmware.smp;

/** The requests that an update needs. */
enum Command {
    RESET(0, 5, true, "the restart"),
    PARAMETERS(0, 6, false, "the question for its buffers"),
    BOOTLOADER_INFO(0, 8, false, "the question for its bootloader"),
    LIST_IMAGES(1, 0, false, "the question for its images"),
    MARK_IMAGE(1, 0, true, "the marking of the image"),
    UPLOAD(1, 1, true, "the upload");

    final int group;
    final int id;
    final boolean writes;

    /** For messages. */
    final String title;

    Command(int group, int id, boolean writes, String title) {
        this.group = group;
        this.id = id;
        this.writes = writes;
        this.title = title;
    }
}
