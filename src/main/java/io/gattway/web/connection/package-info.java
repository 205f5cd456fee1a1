/** What stands on each client's connection, and counts its memory. Its public types are not offered to users. */
package io.gattway.web.connection;
