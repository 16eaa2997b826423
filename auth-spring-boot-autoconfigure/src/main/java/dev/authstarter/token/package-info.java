/** Management of the signing keys. */
@NullMarked
package dev.authstarter.token;

import org.jspecify.annotations.NullMarked;
