/**
 * What the providers that talk to another server share: bounded calls and reading
 * profiles.
 */
@NullMarked
package dev.authstarter.signin.internal.remote;

import org.jspecify.annotations.NullMarked;
