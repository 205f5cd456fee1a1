/** What the gateway's connections to other servers have in common. It is not offered to users. */
package io.gattway.upstream;
