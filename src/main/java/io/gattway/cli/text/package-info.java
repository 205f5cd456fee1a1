/** The API's answers as text for people. Its public types are not offered to users. */
package io.gattway.cli.text;
