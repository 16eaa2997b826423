/** Imports OpenAuth's passwords, refresh tokens and keys. */
@NullMarked
package dev.authstarter.migration.internal;

import org.jspecify.annotations.NullMarked;
