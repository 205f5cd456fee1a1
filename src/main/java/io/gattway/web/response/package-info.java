/** Sends responses: whole ones, problems, and those that go out as the client takes them. Its public types are not offered to users. */
package io.gattway.web.response;
