package io.gattway.contract;

import tools.jackson.databind.JsonNode;

/** One device of a {@link Fleet}, as it sees itself. */
record Sensor(Script fleet, int number) {

    String address() {
        return "C0:00:00:00:%02X:%02X".formatted(number >> 8, number & 255);
    }

    String path() {
        return "/devices/" + address();
    }

    String characteristic(String uuid) {
        return path() + "/characteristics/" + uuid;
    }

    /** What fff1 holds at first. */
    String hex() {
        return "%04x".formatted(number);
    }

    void order(String order) {
        fleet.expect(number + " " + order);
    }

    JsonNode show() {
        return fleet.json(number + " show");
    }

    JsonNode show(String field) {
        return show().required(field);
    }

    boolean isLinked() {
        return !show("adapter").isNull();
    }

    boolean isLinkedTo(Fleet.Adapter adapter) {
        return show("adapter").asInt(0) == adapter.number;
    }

    /** How many links it has had. */
    int links() {
        return show("links").asInt();
    }

    @Override
    public String toString() {
        return address();
    }
}
