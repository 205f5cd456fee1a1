/** Encrypted broadcasts: their ciphers, keys and counters. Its public types are not offered to users. */
package io.gattway.codec.cipher;
