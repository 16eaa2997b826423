/**
 * Single sign-on for customers who bring an OpenID Connect server of their own.
 */
@NullMarked
package dev.authstarter.sample.tenant;

import org.jspecify.annotations.NullMarked;
