/** Getting and keeping a link and its attribute table. Its public types are not offered to users. */
package io.gattway.device.link;
