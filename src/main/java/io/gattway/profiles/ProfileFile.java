package io.gattway.profiles;

import io.gattway.codec.Profile;
import io.gattway.codec.ProfileCheck;
import io.gattway.gatt.GattException;
import io.gattway.yaml.UserFiles;
import java.nio.file.Path;
import java.util.List;

/** Reads one profile with everything in it checked, as both the gateway and the command line do. */
public final class ProfileFile {

    /**
     * How a file has fared.
     *
     * @param problems each with the file and the line. Only a file with none is used.
     */
    public record Report(String file, int examples, List<String> problems) {}

    private ProfileFile() {}

    /** Each location is a file or a directory. Fails if one has no profile. */
    public static List<Report> check(List<String> locations) {
        return UserFiles.at("profile check", locations, UserFiles.YAML).stream()
                .map(ProfileFile::check)
                .toList();
    }

    private static Report check(Path file) {
        try {
            ProfileCheck check = ProfileCheck.of(file.toString(), UserFiles.read(file));
            return new Report(file.toString(), check.examples(), check.misses());
        } catch (GattException e) {
            return new Report(file.toString(), 0, List.of(e.detail()));
        }
    }

    /** Fails with the first problem. */
    static Profile load(Path file) {
        return Profile.parse(file.toString(), UserFiles.read(file));
    }
}
