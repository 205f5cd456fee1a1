/** Carries the calls as JSON-RPC on a WebSocket, or for another transport. Its public types are not offered to users. */
package io.gattway.web.rpc;
