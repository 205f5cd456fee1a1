/** Takes in requests' bodies, within their limits. Its public types are not offered to users. */
package io.gattway.web.request;
