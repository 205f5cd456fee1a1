/** Server-Sent Events and WebSockets. Its public types are not offered to users. */
package io.gattway.web.stream;
