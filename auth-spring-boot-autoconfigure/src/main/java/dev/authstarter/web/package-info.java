/**
 * Joining Spring Security's filter chain.
 */
@NullMarked
package dev.authstarter.web;

import org.jspecify.annotations.NullMarked;
