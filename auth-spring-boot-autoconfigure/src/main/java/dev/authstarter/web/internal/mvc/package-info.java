/** Spring MVC support for the application's controllers. */
@NullMarked
package dev.authstarter.web.internal.mvc;

import org.jspecify.annotations.NullMarked;
