/**
 * Single sign-on and logout at the issuer, and the confirmation of native apps.
 */
@NullMarked
package dev.authstarter.issuer.sso.internal;

import org.jspecify.annotations.NullMarked;
