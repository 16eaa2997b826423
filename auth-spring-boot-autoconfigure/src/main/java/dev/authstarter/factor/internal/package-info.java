/** Factor storage, shared by MFA, passkeys and the account page. */
@NullMarked
package dev.authstarter.factor.internal;

import org.jspecify.annotations.NullMarked;
