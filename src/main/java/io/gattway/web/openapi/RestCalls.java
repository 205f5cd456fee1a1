package io.gattway.web.openapi;

import io.gattway.calls.Call;
import java.util.List;

/** The calls that have routes. */
public record RestCalls(List<Call> calls) {}
