package io.gattway.access;

import org.springframework.web.server.WebFilter;

/** Marks a filter of the gateway's own that no route of the API needs, so that those are spared it. It is not offered to users. */
public interface OutsideApi extends WebFilter {}
