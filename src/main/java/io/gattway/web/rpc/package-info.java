/** Carries the calls as JSON-RPC on a WebSocket. Its public types are not offered to users. */
package io.gattway.web.rpc;
