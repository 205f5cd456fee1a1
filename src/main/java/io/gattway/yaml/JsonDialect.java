package io.gattway.yaml;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** What JSON allows and YAML 1.1 refuses or reads otherwise: tabs between tokens, {@code \/} and {@code null}. */
final class JsonDialect {

    private static final Pattern START = Pattern.compile("\\s*\\{\\s*\"");
    private static final Pattern ESCAPE_OR_MARK = Pattern.compile("\\\\.|[\"\\t]");

    private JsonDialect() {}

    static boolean isJson(String text) {
        return START.matcher(text).lookingAt();
    }

    /** Lines keep their numbers. */
    static String toYaml(String json) {
        var yaml = new StringBuilder(json.length());
        Matcher found = ESCAPE_OR_MARK.matcher(json);
        boolean inString = false;
        while (found.find()) {
            String token = found.group();
            inString ^= token.equals("\"");
            if (token.equals("\\/")) {
                found.appendReplacement(yaml, "/");
            } else if (token.equals("\t") && !inString) {
                found.appendReplacement(yaml, " ");
            }
        }
        return found.appendTail(yaml).toString();
    }

    /** A field that is null is one that is absent. */
    static void dropNulls(Node node) {
        // JSON has no anchors, and with them a tree could be endless.
        if (node.getAnchor() != null) {
            return;
        }
        if (node instanceof MappingNode mapping) {
            mapping.getValue()
                    .removeIf(field -> field.getValueNode() instanceof ScalarNode scalar
                            && scalar.isPlain()
                            && scalar.getValue().equals("null"));
            mapping.getValue().forEach(field -> dropNulls(field.getValueNode()));
        } else if (node instanceof SequenceNode sequence) {
            sequence.getValue().forEach(JsonDialect::dropNulls);
        }
    }
}
