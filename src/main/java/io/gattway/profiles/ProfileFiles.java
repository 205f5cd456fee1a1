package io.gattway.profiles;

import static java.time.Duration.ofSeconds;
import static java.util.function.Predicate.not;

import io.gattway.codec.Profile;
import io.gattway.gatt.Bytes;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Text;
import io.gattway.yaml.UserFiles;
import io.swagger.v3.oas.annotations.media.Schema;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/**
 * The files of {@code gattway.profiles}. It looks at them each second, as file events do not come from network file
 * systems, nor through the links by which Kubernetes swaps a ConfigMap.
 */
public final class ProfileFiles {

    /** The state of one file. */
    @Schema(name = "ProfileFile")
    public record Status(
            String file,

            @Schema(description = "Whether a version of it is in force. With a `problem`, that is an older one.")
            boolean loaded,

            @Schema(description = "Why the file, as it stands, cannot be used.") @Nullable
            String problem) {}

    /** What changes when a file is written, replaced, or made readable. */
    private record Stamp(@Nullable Object inode, FileTime modified, long size, boolean readable) {
        static final Stamp ABSENT = new Stamp(null, FileTime.fromMillis(0), -1, false);
    }

    /** A file's last good content, by its digest. */
    private record Version(Bytes digest, Profile profile) {}

    private record Loaded(
            Stamp stamp,
            @Nullable Version version,
            @Nullable String problem) {}

    private static final Logger log = LoggerFactory.getLogger(ProfileFiles.class);

    private static final String SETTING = "gattway.profiles";
    private static final Duration INTERVAL = ofSeconds(1);

    private final List<String> locations;
    private final List<Profile> fixed;
    private final Map<String, List<Path>> listings = new HashMap<>();
    private Map<Path, Stamp> lastSeen;
    private volatile Map<Path, Loaded> files = Map.of();

    /**
     * Fails if a location is missing or a file cannot be used, since at the start there is no older one to keep.
     *
     * @param fixed profiles from no file, which come last
     */
    public ProfileFiles(List<String> locations, List<Profile> fixed) {
        this.fixed = fixed;
        this.locations = locations;
        locations.forEach(location -> UserFiles.in(SETTING, location, UserFiles.YAML));
        this.lastSeen = look();
        Map<Path, Loaded> all = new LinkedHashMap<>();
        lastSeen.forEach((file, stamp) ->
                all.put(file, new Loaded(stamp, versionOf(file, UserFiles.read(file)), null)));
        this.files = all;
    }

    /** Those in force, in the order in which they win. */
    public List<Profile> profiles() {
        return Stream.concat(
                        files.values().stream()
                                .flatMap(loaded -> Stream.ofNullable(loaded.version()))
                                .map(Version::profile),
                        fixed.stream())
                .toList();
    }

    public List<Status> status() {
        return files.entrySet().stream()
                .map(file -> new Status(
                        file.getKey().toString(),
                        file.getValue().version() != null,
                        file.getValue().problem()))
                .toList();
    }

    /** The profiles after each change. The scheduler must allow blocking. It takes one subscriber. */
    public Flux<List<Profile>> changes(Scheduler scheduler) {
        return locations.isEmpty()
                ? Flux.empty()
                : Flux.interval(INTERVAL, scheduler)
                        .onBackpressureDrop()
                        .filter(tick -> reload())
                        .map(tick -> profiles());
    }

    /** Returns whether other profiles are now in force. */
    private boolean reload() {
        Map<Path, Stamp> seen = look();
        // An editor may remove a file for a moment as it saves it.
        if (files.keySet().stream().anyMatch(file -> !seen.containsKey(file) && lastSeen.containsKey(file))) {
            lastSeen = seen;
            return false;
        }
        List<Profile> before = profiles();
        Map<Path, Loaded> next = new LinkedHashMap<>();
        seen.forEach((file, stamp) -> {
            Loaded old = files.get(file);
            // A file that is still being written could be taken for a shorter profile.
            if (stamp.equals(lastSeen.get(file)) && (old == null || !old.stamp().equals(stamp))) {
                next.put(file, load(file, stamp, old == null ? null : old.version()));
            } else if (old != null) {
                next.put(file, old);
            }
        });
        files.keySet().stream()
                .filter(not(seen::containsKey))
                .forEach(file -> log.info("The profile {} is gone", nameOf(file)));
        lastSeen = seen;
        files = next;
        return !profiles().equals(before);
    }

    private static Version versionOf(Path file, byte[] content) {
        return new Version(Bytes.of(content).sha256(), ProfileFile.load(file, content));
    }

    private static Loaded load(Path file, Stamp stamp, @Nullable Version old) {
        try {
            byte[] content = UserFiles.read(file);
            if (old != null && old.digest().equals(Bytes.of(content).sha256())) {
                return new Loaded(stamp, old, null);
            }
            ProfileFile.requireReloadable(file, content);
            Version version = versionOf(file, content);
            log.info("Loaded the profile {}", nameOf(file));
            return new Loaded(stamp, version, null);
        } catch (RuntimeException | StackOverflowError e) {
            String problem = e instanceof GattException known
                    ? known.detail()
                    : file + " cannot be parsed (" + e.getClass().getSimpleName() + ").";
            log.warn(
                    "{} {}",
                    Text.printable(problem),
                    old == null ? "It is not used." : "Its last good version stays in force.");
            return new Loaded(stamp, old, problem);
        }
    }

    /** A location that cannot be listed counts as having its old files, which then cannot be read and so stay in force. */
    private Map<Path, Stamp> look() {
        Map<Path, Stamp> seen = new LinkedHashMap<>();
        for (String location : locations) {
            List<Path> found;
            try {
                found = UserFiles.in(SETTING, location, UserFiles.YAML);
            } catch (GattException gone) {
                found = listings.getOrDefault(location, List.of());
            }
            listings.put(location, found);
            found.forEach(file -> seen.put(file, stampOf(file)));
        }
        return seen;
    }

    private static Stamp stampOf(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return new Stamp(
                    attributes.fileKey(), attributes.lastModifiedTime(), attributes.size(), Files.isReadable(file));
        } catch (IOException e) {
            return Stamp.ABSENT;
        }
    }

    private static String nameOf(Path file) {
        return Text.printable(file.toString());
    }
}
