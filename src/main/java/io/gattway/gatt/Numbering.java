package io.gattway.gatt;

import io.gattway.gatt.Declaration.OfCharacteristic;
import io.gattway.gatt.Declaration.OfDescriptor;
import io.gattway.gatt.Declaration.OfService;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Turns declarations, in handle order, into attributes with ranks and canonical paths. */
final class Numbering {

    private record Ranked<D>(D declaration, int index, String path, List<Declaration> children) {}

    private Numbering() {}

    static List<Service> services(String root, List<Declaration> declarations) {
        List<Ranked<OfService>> ranked = rank(OfService.class, declarations, root + "/services/");
        Map<Integer, String> paths = ranked.stream()
                .collect(Collectors.toMap(service -> service.declaration().handle(), Ranked::path));
        return ranked.stream().map(service -> service(service, paths)).toList();
    }

    private static Service service(Ranked<OfService> ranked, Map<Integer, String> servicePaths) {
        OfService declared = ranked.declaration();
        return new Service(
                declared.uuid(),
                ranked.index(),
                declared.handle(),
                ranked.path(),
                declared.primary(),
                declared.includes().stream()
                        .map(servicePaths::get)
                        .filter(Objects::nonNull)
                        .toList(),
                rank(OfCharacteristic.class, ranked.children(), ranked.path() + "/characteristics/").stream()
                        .map(Numbering::characteristic)
                        .toList());
    }

    private static Characteristic characteristic(Ranked<OfCharacteristic> ranked) {
        OfCharacteristic declared = ranked.declaration();
        return new Characteristic(
                declared.uuid(),
                ranked.index(),
                declared.handle(),
                ranked.path(),
                declared.properties(),
                rank(OfDescriptor.class, ranked.children(), ranked.path() + "/descriptors/").stream()
                        .map(Numbering::descriptor)
                        .toList());
    }

    private static Descriptor descriptor(Ranked<OfDescriptor> ranked) {
        return new Descriptor(
                ranked.declaration().uuid(),
                ranked.index(),
                ranked.declaration().handle(),
                ranked.path());
    }

    private static <D extends Declaration> List<Ranked<D>> rank(
            Class<D> level, List<Declaration> declarations, String prefix) {
        List<Ranked<D>> ranked = new ArrayList<>();
        Map<BleUuid, Integer> counts = new HashMap<>();
        for (Declaration declaration : declarations) {
            if (level.isInstance(declaration)) {
                int index = counts.merge(declaration.uuid(), 1, Integer::sum) - 1;
                String path = prefix + new Selector.Ranked(declaration.uuid(), index);
                ranked.add(new Ranked<>(level.cast(declaration), index, path, new ArrayList<>()));
            } else if (ranked.isEmpty()) {
                throw new IllegalArgumentException("No parent before " + declaration.format());
            } else {
                ranked.get(ranked.size() - 1).children().add(declaration);
            }
        }
        return ranked;
    }
}
