package io.gattway.devicefile;

import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The version in an MCUboot image's header. */
public record ImageVersion(int major, int minor, int revision, long build) {

    private static final Pattern FORM = Pattern.compile("(\\d{1,3})\\.(\\d{1,3})\\.(\\d{1,5})(?:[+.](\\d{1,10}))?");

    /** MCUboot leaves the build number out by default. */
    private static final Comparator<ImageVersion> AGE = Comparator.comparingInt(ImageVersion::major)
            .thenComparingInt(ImageVersion::minor)
            .thenComparingInt(ImageVersion::revision);

    public static ImageVersion parse(String text) {
        Matcher parts = FORM.matcher(text);
        if (parts.matches()) {
            var version = new ImageVersion(
                    Integer.parseInt(parts.group(1)),
                    Integer.parseInt(parts.group(2)),
                    Integer.parseInt(parts.group(3)),
                    parts.group(4) == null ? 0 : Long.parseLong(parts.group(4)));
            if (version.major <= 0xff
                    && version.minor <= 0xff
                    && version.revision <= 0xffff
                    && version.build <= 0xffff_ffffL) {
                return version;
            }
        }
        throw GattException.invalid(Text.quote(text)
                + " is not an image's version. Write it like 1.2.3 or 1.2.3+4, up to 255.255.65535+4294967295.");
    }

    public boolean isNewerThan(ImageVersion other) {
        return AGE.compare(this, other) > 0;
    }

    /** As Zephyr prints it. */
    @Override
    public String toString() {
        return major + "." + minor + "." + revision + (build == 0 ? "" : "." + build);
    }
}
