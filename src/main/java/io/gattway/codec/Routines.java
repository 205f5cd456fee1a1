package io.gattway.codec;

import io.gattway.yaml.YamlNode;
import java.util.List;

/**
 * The unattended work that a profile brings, as it stands in the file. The device manager reads the steps. It is not
 * offered to users.
 *
 * @param setup the items of the profile's {@code setup}
 * @param watch the items of its {@code watch}
 */
public record Routines(List<YamlNode> setup, List<YamlNode> watch) {

    public static final Routines NONE = new Routines(List.of(), List.of());
}
