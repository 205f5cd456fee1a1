/** Describes the calls to springdoc, which serves the description and Swagger UI. Its public types are not offered to users. */
package io.gattway.web.openapi;
