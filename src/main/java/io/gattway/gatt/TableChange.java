package io.gattway.gatt;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** What became of a device's attributes between two of its tables. */
public record TableChange(AttributeTable before, AttributeTable after) {

    /**
     * Whether some twins are gone while nothing that remains has moved. New firmware seldom looks
     * like this. A discovery that was cut short does, and its ranks would name the wrong twins.
     */
    public boolean looksPartial() {
        Set<String> known =
                before.declarations().stream().map(TableChange::place).collect(Collectors.toSet());
        if (!after.declarations().stream().map(TableChange::place).allMatch(known::contains)) {
            return false;
        }
        // Descriptors are left out: a missing service takes its 2902s along, and those have no twins.
        Set<BleUuid> remaining =
                after.declarations().stream().map(Declaration::uuid).collect(Collectors.toSet());
        return before.declarations().stream()
                .filter(gone -> after.at(gone.handle()).isEmpty() && remaining.contains(gone.uuid()))
                .anyMatch(gone -> !(gone instanceof Declaration.OfDescriptor) || parentRemains(gone));
    }

    private boolean parentRemains(Declaration descriptor) {
        return before.services().stream()
                .flatMap(service -> service.characteristics().stream())
                .filter(parent ->
                        parent.descriptors().stream().anyMatch(child -> child.handle() == descriptor.handle()))
                .anyMatch(parent -> after.at(parent.handle()).isPresent());
    }

    private static String place(Declaration declaration) {
        return declaration.handle() + " " + declaration.uuid();
    }

    /** The same characteristic in the new table, unless it is gone or could be taken for a twin. */
    public Optional<Characteristic> successorOf(Characteristic characteristic) {
        Service service = before.serviceOf(characteristic);
        return successor(service, before.services(), after.services())
                .flatMap(moved -> successor(characteristic, service.characteristics(), moved.characteristics()));
    }

    private static <A extends Attribute> Optional<A> successor(A attribute, List<A> oldSiblings, List<A> newSiblings) {
        List<A> oldTwins = twins(attribute, oldSiblings);
        List<A> newTwins = twins(attribute, newSiblings);
        if (oldTwins.size() != newTwins.size()) {
            return Optional.empty();
        }
        A candidate = newTwins.get(attribute.index());
        boolean tookAnothersPlace = oldTwins.stream()
                .anyMatch(twin -> twin.handle() == candidate.handle() && twin.index() != attribute.index());
        return tookAnothersPlace ? Optional.empty() : Optional.of(candidate);
    }

    private static <A extends Attribute> List<A> twins(A attribute, List<A> siblings) {
        return siblings.stream()
                .filter(sibling -> sibling.uuid().equals(attribute.uuid()))
                .toList();
    }
}
