/**
 * The pages and the API. Those that need the user table are off in the client profile.
 */
@NullMarked
package dev.authstarter.sample.web;

import org.jspecify.annotations.NullMarked;
