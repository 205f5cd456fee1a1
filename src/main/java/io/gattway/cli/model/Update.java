package io.gattway.cli.model;

import java.util.Optional;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A firmware update, as the API gives it alone or in an event. */
public record Update(JsonNode json) {

    /** The last update in a device's firmware status. */
    public static Optional<Update> in(JsonNode status) {
        return Optional.of(status.path("update")).filter(JsonNode::isObject).map(Update::new);
    }

    public String id() {
        return JsonTrees.text(json, "id");
    }

    public String state() {
        return JsonTrees.text(json, "state");
    }

    public boolean isDone() {
        return state().equals("done");
    }

    public boolean isRunning() {
        return !isDone() && !state().equals("failed");
    }

    public boolean isUploading() {
        return state().equals("uploading");
    }

    public long bytesSent() {
        return json.path("bytesSent").asLong(0);
    }

    public long bytesTotal() {
        return json.path("bytesTotal").asLong(0);
    }

    public long percent() {
        return 100 * bytesSent() / Math.max(1, bytesTotal());
    }

    public String detail() {
        return JsonTrees.text(json, "detail");
    }

    /** Why it has failed, with the update itself for a script. */
    public Failure failure() {
        ObjectNode problem = json.path("problem") instanceof ObjectNode given
                ? given.deepCopy()
                : JsonTrees.object().put("code", "update-failed").put("detail", "The update has failed.");
        return Failure.ofProblem(problem.set("update", json));
    }
}
