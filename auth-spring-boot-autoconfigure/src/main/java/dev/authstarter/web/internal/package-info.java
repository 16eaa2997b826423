/**
 * Filters, routes, the argument resolver and pages. Not part of the public API.
 */
@NullMarked
package dev.authstarter.web.internal;

import org.jspecify.annotations.NullMarked;
