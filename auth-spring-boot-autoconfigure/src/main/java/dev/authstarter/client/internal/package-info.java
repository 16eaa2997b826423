/**
 * The client role's keys, cookies and routes. Not public API.
 */
@NullMarked
package dev.authstarter.client.internal;

import org.jspecify.annotations.NullMarked;
