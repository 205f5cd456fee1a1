/** The dashboard, the browser client and the API's description. Its public types are not offered to users. */
package io.gattway.web.pages;
