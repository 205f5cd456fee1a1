package io.gattway.cli.command.firmware;

import io.gattway.cli.model.DeviceReference;
import io.gattway.cli.model.Failure;
import io.gattway.gatt.AttributePath;
import io.gattway.gatt.DeviceAddress;
import io.gattway.gatt.Text;
import java.io.File;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells the devices from the file. An alias can look like a file's name, so a word in doubt is refused. */
record FirmwareArguments(
        List<DeviceReference> devices, @Nullable String file) {

    private static final Pattern FILE_NAME = Pattern.compile("(?is).*(/.*|\\.(bin|zip|hex|img|dat|uf2|elf))");

    static FirmwareArguments parse(List<String> words) {
        if (words.size() == 1) {
            return new FirmwareArguments(List.of(device(words.get(0))), null);
        }
        List<DeviceReference> devices = words.subList(0, words.size() - 1).stream()
                .map(FirmwareArguments::device)
                .distinct()
                .toList();
        return new FirmwareArguments(devices, file(words.get(words.size() - 1)));
    }

    private static DeviceReference device(String word) {
        if (!isSurelyDevice(word) && (FILE_NAME.matcher(word).matches() || new File(word).isFile())) {
            throw Failure.usage(Text.quote(word) + " looks like a file, where a device is expected."
                    + " Give the devices first, and then one file. If it is an alias, give the address.");
        }
        return DeviceReference.parse(word);
    }

    private static String file(String word) {
        if (isSurelyDevice(word) || !(word.contains(".") || word.contains("/"))) {
            throw Failure.usage("The file is missing: it comes last, and " + Text.quote(word)
                    + " looks like a device. If it is a file, put ./ before it.");
        }
        return word;
    }

    private static boolean isSurelyDevice(String word) {
        return word.startsWith(AttributePath.DEVICES)
                || word.startsWith(DeviceReference.NAME_PREFIX)
                || DeviceAddress.tryParse(word).isPresent();
    }
}
