/**
 * Test helpers for applications that use the starter.
 */
@NullMarked
package dev.authstarter.test;

import org.jspecify.annotations.NullMarked;
