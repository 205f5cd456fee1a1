package io.gattway.store;

import io.gattway.gatt.Att;
import io.gattway.gatt.AttributeTable;
import io.gattway.gatt.BleUuid;
import io.gattway.gatt.Declaration;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.GattException;
import io.gattway.gatt.Property;
import io.gattway.gatt.Text;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The format of the files under {@code tables/}: one declaration a line, as {@link Declaration#format} prints it. */
final class TableFormat {

    private static final String KEY = "declarations";

    private TableFormat() {}

    static byte[] write(List<Declaration> declarations) {
        return Documents.of(KEY, declarations.stream().map(Declaration::format).toList());
    }

    static List<Declaration> read(DeviceAddress device, byte[] file) {
        List<Declaration> declarations = Documents.items(Documents.open(file, KEY), KEY)
                .map(line -> parse(Documents.text(line, "A declaration")))
                .toList();
        try {
            return AttributeTable.of(device, declarations).declarations();
        } catch (IllegalArgumentException | IllegalStateException e) {
            throw GattException.invalid("The declarations do not make a table.");
        }
    }

    private static Declaration parse(String line) {
        List<String> words = List.of(line.split(" ", -1));
        if (words.size() < 3) {
            throw notADeclaration(line);
        }
        int handle = handle(words.get(0));
        BleUuid uuid = BleUuid.parse(words.get(2));
        Stream<String> details = words.stream().skip(3);
        return switch (words.get(1)) {
            case "primary", "secondary" ->
                new Declaration.OfService(
                        handle,
                        uuid,
                        words.get(1).equals("primary"),
                        details.map(TableFormat::handle).toList());
            case "characteristic" ->
                new Declaration.OfCharacteristic(
                        handle,
                        uuid,
                        details.map(word -> Text.parseConstant(Property.class, word))
                                .collect(Collectors.toSet()));
            case "descriptor" -> new Declaration.OfDescriptor(handle, uuid);
            default -> throw notADeclaration(line);
        };
    }

    private static int handle(String text) {
        return Text.parseInt(text, 1, Att.MAX_HANDLE);
    }

    private static GattException notADeclaration(String line) {
        return GattException.invalid(Text.quote(line) + " is not a declaration.");
    }
}
