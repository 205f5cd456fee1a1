/** The adapters that the gateway owns, their scans, and their room for links. Its public types are not offered to users. */
package io.gattway.device.adapter;
