/**
 * Publishes Spring Security's authentication events. Not part of the public API.
 */
@NullMarked
package dev.authstarter.securityevents.internal;

import org.jspecify.annotations.NullMarked;
