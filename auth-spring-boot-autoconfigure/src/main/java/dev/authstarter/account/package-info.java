/**
 * Operations on everything that is stored about one subject.
 */
@NullMarked
package dev.authstarter.account;

import org.jspecify.annotations.NullMarked;
