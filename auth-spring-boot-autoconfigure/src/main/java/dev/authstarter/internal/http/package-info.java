/**
 * Request classification, cookies, CSRF and redirect checks.
 */
@NullMarked
package dev.authstarter.internal.http;

import org.jspecify.annotations.NullMarked;
