/** The store in an SQL table. */
@NullMarked
package dev.authstarter.store.internal.jdbc;

import org.jspecify.annotations.NullMarked;
