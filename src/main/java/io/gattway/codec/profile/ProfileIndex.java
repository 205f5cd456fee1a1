package io.gattway.codec.profile;

import io.gattway.codec.Subject;
import io.gattway.codec.layout.Layout;
import io.gattway.gatt.Attribute;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Characteristic;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Some profiles, in the order in which they win. A packet finds its layouts by key, however many profiles there are. */
public final class ProfileIndex {

    public static final ProfileIndex EMPTY = new ProfileIndex(List.of());

    /** One item of a profile's {@code advertisements}, and its place among those of all profiles. */
    public record Candidate(Definition profile, Layout layout, int rank) {}

    private final List<Definition> all;
    private final Set<Definition> members = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<Definition> linkProfiles;
    private final Map<PartKey, List<Candidate>> byPart = new HashMap<>();
    private final Map<BleUuid, List<Definition>> byCharacteristic = new HashMap<>();

    public ProfileIndex(List<Definition> profiles) {
        this.all = List.copyOf(profiles);
        members.addAll(profiles);
        this.linkProfiles = profiles.stream().filter(Definition::describesLink).toList();
        int rank = 0;
        for (Definition profile : profiles) {
            for (Definition.Broadcast broadcast : profile.advertisements()) {
                var candidate = new Candidate(profile, broadcast.layout(), rank++);
                broadcast
                        .keys()
                        .forEach(key -> byPart.computeIfAbsent(key, first -> new ArrayList<>())
                                .add(candidate));
            }
            profile.characteristics().stream()
                    .map(entry -> entry.selector().uuid())
                    .distinct()
                    .forEach(uuid -> byCharacteristic
                            .computeIfAbsent(uuid, first -> new ArrayList<>())
                            .add(profile));
        }
    }

    public List<Definition> all() {
        return all;
    }

    public boolean contains(Definition profile) {
        return members.contains(profile);
    }

    public List<Candidate> candidatesFor(PartKey key) {
        return byPart.getOrDefault(key, List.of());
    }

    /** Those that match the device and say more than how to decode its broadcasts. */
    public Stream<Definition> matching(Subject device) {
        return linkProfiles.stream().filter(profile -> profile.match().holds(device));
    }

    /** What the profiles that match the device say of the attribute. Each value asks, so it builds no stream. */
    public List<Definition.Entry> entriesFor(Subject device, Attribute attribute) {
        List<Definition> profiles = attribute instanceof Characteristic ? byCharacteristic.get(attribute.uuid()) : null;
        if (profiles == null) {
            return List.of();
        }
        List<Definition.Entry> entries = new ArrayList<>();
        for (Definition profile : profiles) {
            if (profile.match().holds(device)) {
                profile.entryFor(device, attribute).ifPresent(entries::add);
            }
        }
        return entries;
    }
}
