/** REST, Server-Sent Events and JSON-RPC: thin layers over the same calls. */
package io.gattway.web;
