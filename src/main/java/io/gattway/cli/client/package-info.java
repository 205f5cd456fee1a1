/** The HTTP client of a gateway's API and its event streams. Its public types are not offered to users. */
package io.gattway.cli.client;
