/**
 * HTTP calls and profile mapping shared by the OAuth 1 and OAuth 2 providers.
 */
@NullMarked
package dev.authstarter.signin.internal.remote;

import org.jspecify.annotations.NullMarked;
