/**
 * The administrator's pages for enterprise connections.
 */
@NullMarked
package dev.authstarter.sample.connections;

import org.jspecify.annotations.NullMarked;
