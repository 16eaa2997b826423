/** The controllers of the auth routes, and their dispatching. */
@NullMarked
package dev.authstarter.web.internal.route;

import org.jspecify.annotations.NullMarked;
