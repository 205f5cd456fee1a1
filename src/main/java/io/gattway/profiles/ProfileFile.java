package io.gattway.profiles;

import io.gattway.codec.Profile;
import io.gattway.codec.ProfileCheck;
import io.gattway.codec.Routines;
import io.gattway.codec.profile.Definition;
import io.gattway.device.ProfileRoutines;
import io.gattway.device.Routine;
import io.gattway.device.Step;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.UserFiles;
import io.gattway.yaml.YamlNode;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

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
            byte[] content = UserFiles.read(file);
            requireReloadable(file, content);
            ProfileCheck check = ProfileCheck.of(file.toString(), content);
            checkRoutines(check.definition());
            return new Report(file.toString(), check.examples(), check.misses());
        } catch (GattException e) {
            return new Report(file.toString(), 0, List.of(e.detail()));
        }
    }

    /** A gateway at work has less memory to spare for parsing than one that is starting. */
    static void requireReloadable(Path file, byte[] content) {
        YamlNode.requireBounded(file.toString(), content);
    }

    /** Fails with the first problem. */
    static Profile load(Path file, byte[] content) {
        Profile profile = Profile.parse(file.toString(), content);
        checkRoutines(profile.definition());
        return profile;
    }

    /** Each item is read alone too, so that a name which the profile lacks gets its line. */
    private static void checkRoutines(Definition profile) {
        Routines routines = profile.routines();
        ProfileRoutines.parse(routines);
        for (YamlNode step : routines.setup()) {
            checkNames(
                    profile,
                    step,
                    ProfileRoutines.parse(new Routines(List.of(step), List.of()))
                            .setup());
        }
        for (YamlNode watch : routines.watch()) {
            checkNames(
                    profile,
                    watch,
                    ProfileRoutines.parse(new Routines(List.of(), List.of(watch)))
                            .watches()
                            .get(0)
                            .steps());
        }
    }

    private static void checkNames(Definition profile, YamlNode place, @Nullable Routine routine) {
        for (Step step : routine == null ? List.<Step>of() : routine.steps()) {
            try {
                if (step instanceof Step.Command call) {
                    own(profile.commands(), call.name(), "command").encode(call.arguments());
                } else if (step instanceof Step.SetField set) {
                    own(profile.setters(), set.field(), "writable field").encode(set.value());
                }
            } catch (GattException e) {
                throw place.error(e.detail());
            }
        }
    }

    private static <T> T own(Map<String, T> byName, String name, String kind) {
        return Optional.ofNullable(byName.get(name))
                .orElseThrow(
                        () -> GattException.invalid("The profile has no %s %s.".formatted(kind, Text.quote(name))));
    }
}
