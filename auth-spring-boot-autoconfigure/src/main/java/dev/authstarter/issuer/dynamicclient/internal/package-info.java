/**
 * The issuer's controllers.
 */
@NullMarked
package dev.authstarter.issuer.dynamicclient.internal;

import org.jspecify.annotations.NullMarked;
