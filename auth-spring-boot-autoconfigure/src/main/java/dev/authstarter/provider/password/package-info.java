/**
 * Where password hashes are kept, and which passwords are good enough.
 */
@NullMarked
package dev.authstarter.provider.password;

import org.jspecify.annotations.NullMarked;
