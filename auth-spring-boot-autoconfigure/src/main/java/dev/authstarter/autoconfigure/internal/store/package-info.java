/** Configuration of the store and the keys. */
@NullMarked
package dev.authstarter.autoconfigure.internal.store;

import org.jspecify.annotations.NullMarked;
