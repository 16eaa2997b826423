/**
 * Stores and refreshes providers' tokens behind Spring's authorized client manager.
 */
@NullMarked
package dev.authstarter.authorizedclient.internal;

import org.jspecify.annotations.NullMarked;
